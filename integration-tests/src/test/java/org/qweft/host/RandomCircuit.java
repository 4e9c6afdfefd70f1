package org.qweft.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A seeded Clifford+T+Toffoli circuit, as OpenQASM and as a plain state-vector simulation. */
final class RandomCircuit {
  private static final List<String> NAMES =
      List.of(
          "h", "h", "h", "s", "sdg", "t", "tdg", "t", "x", "y", "z", "cx", "cx", "cz", "swap",
          "ccx", "measure", "reset");
  private static final int FLAGS = 2;

  /** The condition is the value that the flags must have, or -1. */
  private record Op(String name, List<Integer> qubits, int flag, int condition) {}

  private final int width;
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
      List<Integer> qubits = new ArrayList<>(IntStream.range(0, width).boxed().toList());
      Collections.shuffle(qubits, random);
      int arity = name.equals("ccx") ? 3 : Set.of("cx", "cz", "swap").contains(name) ? 2 : 1;
      ops.add(
          new Op(
              name,
              qubits.subList(0, arity),
              random.nextInt(FLAGS),
              random.nextInt(rarity) == 0 ? random.nextInt(2) : -1));
    }
  }

  String qasm() {
    StringBuilder text =
        new StringBuilder(
            "OPENQASM 2.0;\nqreg q[20];\ncreg c[" + width + "];\ncreg f[" + FLAGS + "];\n");
    for (Op op : ops) {
      text.append(op.condition < 0 ? "" : "if (f == " + op.condition + ") ")
          .append(op.name)
          .append(' ')
          .append(
              op.qubits.stream()
                  .map(qubit -> "q[" + places.get(qubit) + "]")
                  .collect(Collectors.joining(", ")))
          .append(op.name.equals("measure") ? " -> f[" + op.flag + "];\n" : ";\n");
    }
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

  private void follow(int next, double[][] state, int flags, Map<String, Double> result) {
    if (Arrays.stream(state).allMatch(a -> Math.hypot(a[0], a[1]) < 1e-9)) {
      return;
    }
    if (next == ops.size()) {
      for (int i = 0; i < state.length; i++) {
        result.merge(
            bits(flags, FLAGS) + " " + bits(i, width),
            state[i][0] * state[i][0] + state[i][1] * state[i][1],
            Double::sum);
      }
      return;
    }
    Op op = ops.get(next);
    int last = 1 << op.qubits.get(op.qubits.size() - 1);
    if (op.condition >= 0 && op.condition != flags) {
      follow(next + 1, state, flags, result);
    } else if (op.name.equals("measure") || op.name.equals("reset")) {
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
    } else {
      follow(next + 1, apply(op, last, state), flags, result);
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
