package org.qweft.compiler;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;
import org.qweft.qasm.QasmImporter;
import org.qweft.simulator.TableauSimulator;

/** Small programs for the compiler's tests, with the results that they must give. */
public final class Programs {
  /** A program whose every shot gives the same result. */
  public record Case(String qasm, String result) {}

  private Programs() {}

  public static Program read(String qasm) {
    return new QasmImporter().read(Source.of("test.qasm", qasm), Settings.DEFAULTS);
  }

  public static Schedule compile(Strategy strategy, String qasm, int side) {
    return strategy.compile(
        read(qasm), new Strategy.Target(side, 1e-3, 2, true, false, false), Settings.DEFAULTS);
  }

  public static Set<String> results(Schedule schedule) {
    return new TableauSimulator().run(schedule, 6, 1, Settings.DEFAULTS).keySet();
  }

  /** The top-level steps of a kind. */
  public static long count(Schedule schedule, InstructionKind kind) {
    return schedule.steps().stream().filter(step -> step.kind() == kind).count();
  }

  /** Random classical gates, whose result is worked out on plain bits. */
  public static Case reversible(long seed, int width, int gates) {
    Random random = new Random(seed);
    BitSet bits = new BitSet();
    StringBuilder text = new StringBuilder("qreg q[%d]; creg c[%<d];".formatted(width));
    for (int i = 0; i < gates; i++) {
      int[] on = random.ints(0, width).distinct().limit(1 + random.nextInt(3)).toArray();
      text.append("c".repeat(on.length - 1)).append("x ").append(operands(on));
      if (Arrays.stream(on, 0, on.length - 1).allMatch(bits::get)) {
        bits.flip(on[on.length - 1]);
      }
    }
    return new Case(
        text + "measure q -> c;",
        IntStream.range(0, width)
            .mapToObj(i -> bits.get(width - 1 - i) ? "1" : "0")
            .collect(Collectors.joining()));
  }

  /** Random gates, a barrier so that nothing cancels, and their inverses. */
  public static Case mirror(long seed, int width, int gates) {
    Random random = new Random(seed);
    List<String> names = List.of("h", "x", "s", "t", "cx", "cz", "swap");
    StringBuilder there = new StringBuilder();
    StringBuilder back = new StringBuilder();
    for (int i = 0; i < gates; i++) {
      String name = names.get(random.nextInt(names.size()));
      String on =
          operands(random.ints(0, width).distinct().limit(Math.min(2, name.length())).toArray());
      there.append(name).append(' ').append(on);
      back.insert(0, name + (name.matches("[st]") ? "dg " : " ") + on);
    }
    return new Case(
        "qreg q[%d]; creg c[%<d]; %s barrier q; %s measure q -> c;".formatted(width, there, back),
        "0".repeat(width));
  }

  private static String operands(int[] qubits) {
    return Arrays.stream(qubits)
        .mapToObj(qubit -> "q[" + qubit + "]")
        .collect(Collectors.joining(",", "", ";"));
  }
}
