package org.qweft.qir;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.service.Importer;

/** Reads QIR, as LLVM text or bitcode. */
@Component
public final class QirImporter implements Importer {
  private static final Property<String> ENTRY_POINT =
      Property.text("qweft.qir.entry-point", "", "the function to run, where a module has several");
  private static final Pattern OPENING =
      Pattern.compile(
          "(;|source_filename\\b|target (datalayout|triple)|(define|declare) [^;\\n]*@|attributes #|[%@!][-\\w.$\"]+ *=)");

  @Override
  public String name() {
    return "qir";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(ENTRY_POINT, Program.MAX_STEPS);
  }

  @Override
  public int confidence(Source source) {
    return Bitstream.isBitcode(source)
        ? 100
        : OPENING.matcher(source.text().stripLeading()).lookingAt() ? 60 : 0;
  }

  @Override
  public Program read(Source source, Settings settings) {
    LlvmModule module =
        Bitstream.isBitcode(source)
            ? new BitcodeReader(source).read()
            : new TextReader(source).read();
    LlvmModule.Definition entry = entryPoint(source, module, settings.get(ENTRY_POINT));
    List<List<Expr>> arguments =
        IntStream.range(0, entry.parameters().size())
            .mapToObj(i -> argument(entry, i, settings))
            .toList();
    return Emitter.read(
        settings.get(Program.MAX_STEPS),
        emitter -> new Execution(module, entry, emitter).run(arguments));
  }

  private static LlvmModule.Definition entryPoint(Source source, LlvmModule module, String chosen) {
    List<Predicate<LlvmModule.Definition>> rules =
        !chosen.isEmpty()
            ? List.of(function -> function.name().equals(chosen))
            : List.of(
                function ->
                    function.attributes().containsKey("entry_point")
                        || function.attributes().containsKey("EntryPoint"),
                function -> function.attributes().containsKey("InteropFriendly"),
                function -> function.name().equals("main"),
                function -> true);
    for (Predicate<LlvmModule.Definition> rule : rules) {
      List<LlvmModule.Definition> found =
          module.functions().values().stream()
              .filter(function -> !function.blocks().isEmpty())
              .filter(rule)
              .toList();
      if (found.size() > 1) {
        throw found
            .get(1)
            .at()
            .error(
                "both @"
                    + found.get(0).name()
                    + " and @"
                    + found.get(1).name()
                    + " could be the entry point: set "
                    + ENTRY_POINT.key());
      }
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    throw new InputException(
        source.name(),
        1,
        1,
        "the module defines no function" + (chosen.isEmpty() ? "" : " @" + chosen));
  }

  /** Bitcode may have lost the parameters' names, so they go by position. */
  private static List<Expr> argument(LlvmModule.Definition entry, int position, Settings settings) {
    Type type = entry.parameters().get(position).type();
    String key = "qweft.input." + position;
    if (type.kind() != Type.Kind.INTEGER && type.kind() != Type.Kind.REAL) {
      // CUDA-Q keeps a parameter for each kernel that it has inlined.
      if (entry.blocks().values().stream()
          .flatMap(List::stream)
          .flatMap(instruction -> instruction.operands().stream())
          .noneMatch(
              operand ->
                  operand instanceof Operand.Local local
                      && local.name().equals(entry.parameters().get(position).name()))) {
        return type.leaves().stream().map(leaf -> Operations.zero(leaf.type())).toList();
      }
      throw entry.at().error("an entry point may take only numbers");
    }
    if (!settings.values().containsKey(key)) {
      throw entry
          .at()
          .error(
              "parameter "
                  + position
                  + " of @"
                  + entry.name()
                  + " has no value: give --input "
                  + position
                  + "=VALUE");
    }
    boolean real = type.kind() == Type.Kind.REAL;
    double value =
        settings.get(
            Property.number(
                key,
                "",
                "",
                "",
                x -> real || (x == Math.rint(x) && Math.abs(x) < 0x1p53),
                real ? "a number" : "a whole number"));
    return List.of(real ? Expr.real(value) : Operations.wrap(Expr.integer((long) value), type));
  }
}
