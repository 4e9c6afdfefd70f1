package org.qweft.kickmix;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.service.Importer;

/**
 * Reads a kickmix circuit, as text or binary. Its registers are inputs, and all other qubits are
 * work qubits. If any input is given a value, the others are 0 and the registers are read out at
 * the end.
 */
@Component
public final class KickmixImporter implements Importer {
  private static final String INPUT = "qweft.input.";

  @Override
  public String name() {
    return "kickmix";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Program.MAX_STEPS);
  }

  @Override
  public int confidence(Source source) {
    return BinaryReader.recognises(source) ? 100 : TextReader.recognises(source.text()) ? 70 : 0;
  }

  @Override
  public Program read(Source source, Settings settings) {
    int maxSteps = settings.get(Program.MAX_STEPS);
    Circuit circuit =
        BinaryReader.recognises(source)
            ? BinaryReader.read(source, maxSteps)
            : TextReader.read(source, maxSteps);
    Map<String, BigInteger> given = inputs(circuit, settings);
    Translation translation = new Translation(source);
    List<Register> registers = new ArrayList<>();
    for (Circuit.Group group : circuit.registers.values()) {
      int first = translation.qubits();
      fill(group, given, translation);
      if (translation.qubits() > first) {
        registers.add(
            new Register(
                group.name,
                first,
                translation.qubits() - first,
                given.containsKey(group.name) ? Register.Use.PLAIN : Register.Use.INPUT));
      }
    }
    int firstWork = translation.qubits();
    translation.run(circuit.instructions);
    if (translation.qubits() > firstWork) {
      registers.add(
          new Register("work", firstWork, translation.qubits() - firstWork, Register.Use.WORK));
    }
    List<Output> outputs =
        given.isEmpty()
            ? List.of()
            : circuit.registers.values().stream()
                .map(group -> readOut(group, translation))
                .toList();
    return new Program(
        translation.qubits(),
        registers,
        translation.slots(),
        outputs,
        translation.statements(),
        List.of(),
        Optional.empty());
  }

  private static Map<String, BigInteger> inputs(Circuit circuit, Settings settings) {
    Map<String, BigInteger> given = new HashMap<>();
    settings
        .values()
        .forEach(
            (key, text) -> {
              if (key.startsWith(INPUT)) {
                String name = key.substring(INPUT.length());
                int size =
                    circuit.registers.values().stream()
                        .filter(own -> own.name.equals(name))
                        .findFirst()
                        .orElseThrow(
                            () -> new InputException(key, "the circuit has no register " + name))
                        .members
                        .size();
                if (!text.matches("\\d+") || new BigInteger(text).bitLength() > size) {
                  throw new InputException(
                      key, "'" + text + "' is not a whole number of at most " + size + " bits");
                }
                given.put(name, new BigInteger(text));
              }
            });
    return given;
  }

  /** Registers may share members. Each belongs to the first register that has it. */
  private static void fill(
      Circuit.Group group, Map<String, BigInteger> given, Translation translation) {
    BigInteger value = given.getOrDefault(group.name, BigInteger.ZERO);
    for (int place = 0; place < group.members.size(); place++) {
      Circuit.Member member = group.members.get(place);
      if (!member.isQubit()) {
        Expr bit =
            given.isEmpty()
                ? new Expr.External(BasisMaps.INPUT + group.name + "[" + place + "]", List.of())
                : value.testBit(place) ? Expr.ONE : Expr.ZERO;
        translation.add(new Statement.Assign(translation.slot(member.number()), bit, Site.NONE));
      } else {
        int qubit = translation.qubit(member.number());
        if (value.testBit(place)) {
          translation.add(new Statement.Apply(Gate.X, List.of(qubit), Site.NONE));
        }
      }
    }
  }

  private static Output readOut(Circuit.Group group, Translation translation) {
    List<Expr> bits = new ArrayList<>();
    for (Circuit.Member member : group.members) {
      int slot = member.isQubit() ? translation.newSlot() : translation.slot(member.number());
      if (member.isQubit()) {
        translation.add(new Statement.Measure(translation.qubit(member.number()), slot, Site.NONE));
      }
      bits.add(new Expr.Slot(slot));
    }
    return new Output(group.name, bits);
  }
}
