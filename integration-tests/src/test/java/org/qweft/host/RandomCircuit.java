package org.qweft.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A seeded Clifford+T+Toffoli circuit, as OpenQASM and as a plain state-vector simulation. */
final class RandomCircuit {
  private static final List<String> NAMES =
      List.of(
          "h", "h", "h", "s", "sdg", "t", "tdg", "t", "x", "y", "z", "cx", "cx", "cz", "swap",
          "ccx", "measure", "reset");
  private static final int FLAGS = 2;

  /** Long bodies are mostly of these, so that their results stay far from uniform. */
  private static final List<String> PERMUTATIONS =
      List.of("x", "z", "s", "cx", "cx", "cx", "cz", "swap");

  private static final List<String> RARE = List.of("h", "t", "measure", "y", "sdg");

  /** The condition of a gate that runs if the bit {@code flag} of its def's argument is set. */
  private static final int GUARDED = -2;

  /** The condition is the value that the flags must have, or -1. */
  private record Op(String name, List<Integer> qubits, int flag, int condition) {}

  private final int width;
  private String nestedText;
  private final List<Op> ops = new ArrayList<>();

  /** Where each qubit lies among 20, so that the circuit spans blocks. */
  private final List<Integer> places = new ArrayList<>(IntStream.range(0, 20).boxed().toList());

  RandomCircuit(long seed, int width, int length) {
    this(seed, width, length, NAMES, 4);
  }

  /** One gate in {@code rarity} has a condition. */
  RandomCircuit(long seed, int width, int length, List<String> names, int rarity) {
    this.width = width;
    Random random = new Random(seed);
    Collections.shuffle(places, random);
    for (int i = 0; i < length; i++) {
      String name = names.get(random.nextInt(names.size()));
      List<Integer> qubits = shuffled(width, random);
      int arity = name.equals("ccx") ? 3 : Set.of("cx", "cz", "swap").contains(name) ? 2 : 1;
      ops.add(
          new Op(
              name,
              qubits.subList(0, arity),
              random.nextInt(FLAGS),
              random.nextInt(rarity) == 0 ? random.nextInt(2) : -1));
    }
  }

  /**
   * Three defs, of which each later one calls the earlier ones, on operands and data that change.
   * Each is too long to be written out for its shortness alone. They measure, and branch on the
   * outcomes.
   */
  static RandomCircuit nested(long seed) {
    RandomCircuit circuit = new RandomCircuit(seed, 5, 0);
    Random random = new Random(seed);
    List<List<Op>> bodies = new ArrayList<>();
    StringBuilder text = new StringBuilder("OPENQASM 3;\nqubit[20] q;\nbit[5] c;\nbit[2] f;\n");
    for (int level = 0; level < 3; level++) {
      List<Op> body = new ArrayList<>();
      text.append("def level" + level + "(qubit a0, qubit a1, qubit a2, qubit a3, int k) {\n");
      for (Op op : new RandomCircuit(random.nextLong(), 4, 290, PERMUTATIONS, 12).ops) {
        int kind = random.nextInt(290);
        Op own = kind < 5 ? new Op(RARE.get(kind), op.qubits.subList(0, 1), op.flag, -1) : op;
        own = kind == 5 ? new Op("ccx", shuffled(4, random).subList(0, 3), 0, op.condition) : own;
        boolean isGuarded = kind > 250 && own.condition < 0 && !own.name.equals("swap");
        body.add(isGuarded ? new Op(own.name, own.qubits, kind % 3, GUARDED) : own);
        text.append(isGuarded ? "if (((k >> " + kind % 3 + ") & 1) == 1) " : "")
            .append(line(own, qubit -> "a" + qubit));
        if (level > 0 && body.size() % 250 == 0) {
          call(
              random.nextInt(level),
              bodies,
              shuffled(4, random),
              qubit -> "a" + qubit,
              random,
              body,
              text);
        }
      }
      text.append("}\n");
      bodies.add(body);
    }
    IntFunction<String> names = qubit -> "q[" + circuit.places.get(qubit) + "]";
    // Once the flags are unknown, all calls of a def read alike.
    for (int flag = 0; flag < FLAGS; flag++) {
      circuit.ops.add(new Op("measure", List.of(0), flag, -1));
      text.append(line(circuit.ops.get(flag), names));
    }
    for (int level : List.of(0, 2, 1, 2)) {
      call(level, bodies, shuffled(5, random).subList(0, 4), names, random, circuit.ops, text);
    }
    text.append(SubroutinesIT.LONG.formatted("q"));
    IntStream.range(0, 5)
        .forEach(i -> text.append("c[" + i + "] = measure " + names.apply(i) + ";\n"));
    circuit.nestedText = text.toString();
    return circuit;
  }

  /** Writes the call, and appends the gates that it runs. */
  private static void call(
      int level,
      List<List<Op>> bodies,
      List<Integer> operands,
      IntFunction<String> names,
      Random random,
      List<Op> run,
      StringBuilder text) {
    int data = random.nextInt(8);
    text.append(
        "level"
            + level
            + "("
            + operands.stream().map(names::apply).collect(Collectors.joining(", "))
            + ", "
            + data
            + ");\n");
    for (Op op : bodies.get(level)) {
      if (op.condition != GUARDED || (data >> op.flag & 1) == 1) {
        run.add(
            new Op(
                op.name,
                op.qubits.stream().map(operands::get).toList(),
                op.flag,
                Math.max(-1, op.condition)));
      }
    }
  }

  private static List<Integer> shuffled(int count, Random random) {
    List<Integer> qubits = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(qubits, random);
    return qubits;
  }

  private static String line(Op op, IntFunction<String> names) {
    return (op.condition < 0 ? "" : "if (f == " + op.condition + ") ")
        + op.name
        + " "
        + op.qubits.stream().map(names::apply).collect(Collectors.joining(", "))
        + (op.name.equals("measure") ? " -> f[" + op.flag + "];\n" : ";\n");
  }

  String qasm() {
    if (nestedText != null) {
      return nestedText;
    }
    StringBuilder text =
        new StringBuilder(
            "OPENQASM 2.0;\nqreg q[20];\ncreg c[" + width + "];\ncreg f[" + FLAGS + "];\n");
    ops.forEach(op -> text.append(line(op, qubit -> "q[" + places.get(qubit) + "]")));
    IntStream.range(0, width)
        .forEach(i -> text.append("measure q[" + places.get(i) + "] -> c[" + i + "];\n"));
    return text.toString();
  }

  /** The exact distribution, over every outcome of every measurement. */
  Map<String, Double> distribution() {
    Map<String, Double> result = new TreeMap<>();
    double[][] state = new double[1 << width][2];
    state[0][0] = 1;
    follow(0, state, 0, result);
    return result;
  }

  private void follow(int first, double[][] start, int flags, Map<String, Double> result) {
    double[][] state = start;
    if (Arrays.stream(state).allMatch(a -> Math.hypot(a[0], a[1]) < 1e-9)) {
      return;
    }
    for (int next = first; next < ops.size(); next++) {
      Op op = ops.get(next);
      int last = 1 << op.qubits.get(op.qubits.size() - 1);
      if (op.condition >= 0 && op.condition != flags) {
        continue;
      } else if (!op.name.equals("measure") && !op.name.equals("reset")) {
        state = apply(op, last, state);
        continue;
      }
      for (int bit = 0; bit < 2; bit++) {
        double[][] part = new double[state.length][2];
        for (int i = 0; i < state.length; i++) {
          if ((i & last) == bit * last) {
            part[op.name.equals("reset") ? i & ~last : i] = state[i];
          }
        }
        follow(
            next + 1,
            part,
            op.name.equals("reset") ? flags : flags & ~(1 << op.flag) | bit << op.flag,
            result);
      }
      return;
    }
    for (int i = 0; i < state.length; i++) {
      result.merge(
          bits(flags, FLAGS) + " " + bits(i, width),
          state[i][0] * state[i][0] + state[i][1] * state[i][1],
          Double::sum);
    }
  }

  private static double[][] apply(Op op, int last, double[][] state) {
    int all = op.qubits.stream().mapToInt(qubit -> 1 << qubit).sum();
    double[][] out = new double[state.length][2];
    for (int i = 0; i < state.length; i++) {
      int set = (i & all) == all ? 1 : 0;
      switch (op.name) {
        case "h" -> {
          add(out[i & ~last], state[i], Math.sqrt(0.5), 0);
          add(out[i | last], state[i], Math.sqrt(0.5), 4 * set);
        }
        case "x", "cx", "ccx" -> add(out[((i | last) & all) == all ? i ^ last : i], state[i], 1, 0);
        case "y" -> add(out[i ^ last], state[i], 1, 2 + 4 * set);
        case "swap" -> add(out[Integer.bitCount(i & all) == 1 ? i ^ all : i], state[i], 1, 0);
        default ->
            add(
                out[i],
                state[i],
                1,
                set * Map.of("t", 1, "s", 2, "sdg", 6, "tdg", 7).getOrDefault(op.name, 4));
      }
    }
    return out;
  }

  private static void add(double[] sum, double[] amplitude, double size, int eighths) {
    double cos = size * Math.cos(eighths * Math.PI / 4);
    double sin = size * Math.sin(eighths * Math.PI / 4);
    sum[0] += amplitude[0] * cos - amplitude[1] * sin;
    sum[1] += amplitude[0] * sin + amplitude[1] * cos;
  }

  private static String bits(int value, int count) {
    return Integer.toBinaryString(value | 1 << count).substring(1);
  }
}
