package org.qweft.kickmix;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Statement;
import org.qweft.api.service.Backend;

/** The program as it was written, as kickmix text. */
@Component
public final class KickmixBackend implements Backend {
  private static final Property<Integer> MAX_STEPS =
      Property.count(
          "qweft.kickmix.max-steps",
          "200000000",
          1,
          "the most steps that a program may unroll to as kickmix");

  @Override
  public String name() {
    return "kickmix";
  }

  @Override
  public String description() {
    return "reversible arithmetic with its signs, as kickmix text";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(MAX_STEPS);
  }

  static String tooLong(long maxSteps) {
    return "kickmix has no loops, and the program unrolls to more than "
        + maxSteps
        + " steps: raise "
        + MAX_STEPS.key();
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Program program =
        request
            .program()
            .get()
            .orElseThrow(
                () ->
                    new LimitException(
                        0, "a saved schedule does not hold its program: give the source"));
    write(program, request.provenance().settings(), outputs);
  }

  static void write(Program program, Settings settings, Outputs outputs) throws IOException {
    BasisMaps.requireGates(program);
    int maxSteps = settings.get(MAX_STEPS);
    if (new RunLengths().of(program.body()) > maxSteps) {
      throw new LimitException(0, tooLong(maxSteps));
    }
    Writer file = outputs.open("circuit.kmx");
    Consumer<String> out =
        line -> {
          try {
            file.append(line).append('\n');
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try {
      out.accept("# qweft-kickmix, version 1");
      List<Statement> body = BasisMaps.withoutReadout(program.body());
      if (new CircuitWriter(out, declare(program, out), maxSteps).write(body)
          || body.size() < program.body().size()) {
        outputs.warn(
            "kickmix has no opening Hadamards and no closing readout, so those are left out: give its registers their values");
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Returns the number of each register. Those of one name are one register. */
  private static Map<String, Integer> declare(Program program, Consumer<String> out) {
    Map<String, Integer> numbers = new HashMap<>();
    for (Register register : program.registers()) {
      if (register.use() != Register.Use.WORK) {
        if (numbers.putIfAbsent(register.name(), numbers.size()) == null) {
          out.accept(CircuitWriter.declaration(numbers.size() - 1, register.name()));
        }
        IntStream.range(register.first(), register.first() + register.size())
            .forEach(
                qubit ->
                    out.accept(
                        "APPEND_TO_REGISTER q" + qubit + " r" + numbers.get(register.name())));
      }
    }
    return numbers;
  }
}
