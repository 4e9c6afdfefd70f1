package org.qweft.compiler.placement;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.compiler.layout.Layout;

/** How often each pair of qubits meets in a gate. A loop's gates count once for each pass. */
final class Partners {
  /** Beyond this many passes, all loops weigh the same. */
  private static final double MOST_PASSES = 1e12;

  /**
   * A qubit with more partners than this reaches most of them through copies, so its own place
   * matters far less.
   */
  private static final int HUB = 24;

  /** A prime above every qubit's number, so that pairs seldom share a hash code. */
  private static final long BASE = 15_485_863;

  private final IdentityHashMap<Subroutine, Map<Long, Double>> routines = new IdentityHashMap<>();

  /** The calls of a subroutine with more pairs than this are added up before its pairs are. */
  private static final int FEW_PAIRS = 100;

  private record WideCall(Subroutine subroutine, List<Integer> operands) {}

  /** How often each such call runs in the body that is being read. */
  private Map<WideCall, Double> wideCalls = new LinkedHashMap<>();

  /** For each qubit, its partners and their weights. */
  final int[][] others;

  final double[][] weights;

  /** The qubits are numbered by their cells in the layout. */
  Partners(Program program, Layout layout) {
    Map<Long, Double> pairs = new LinkedHashMap<>();
    int[] cells = IntStream.range(0, program.qubits()).map(layout::home).toArray();
    for (Statement statement : program.body()) {
      // The compiler makes such a SWAP by renaming.
      if (statement instanceof Statement.Apply apply && apply.gate() == Gate.SWAP) {
        int first = cells[apply.qubits().get(0)];
        cells[apply.qubits().get(0)] = cells[apply.qubits().get(1)];
        cells[apply.qubits().get(1)] = first;
      } else {
        add(statement, qubit -> cells[qubit], 1, pairs);
      }
    }
    addWideCalls(pairs);
    int[] degrees = new int[layout.cells()];
    pairs
        .keySet()
        .forEach(
            pair -> {
              degrees[low(pair)]++;
              degrees[high(pair)]++;
            });
    pairs.replaceAll(
        (pair, weight) ->
            weight
                * Math.pow(
                    Math.min(1, (double) HUB / Math.max(degrees[low(pair)], degrees[high(pair)])),
                    2));
    others = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
    weights = Arrays.stream(degrees).mapToObj(double[]::new).toArray(double[][]::new);
    Arrays.fill(degrees, 0);
    pairs.forEach(
        (pair, weight) -> {
          link(low(pair), degrees[low(pair)]++, high(pair), weight);
          link(high(pair), degrees[high(pair)]++, low(pair), weight);
        });
  }

  private void link(int qubit, int place, int other, double weight) {
    others[qubit][place] = other;
    weights[qubit][place] = weight;
  }

  private void add(
      Statement statement, IntUnaryOperator name, double times, Map<Long, Double> pairs) {
    if (statement instanceof Statement.Apply apply) {
      List<Integer> on = apply.qubits();
      for (int i = 1; i < on.size(); i++) {
        for (int j = 0; j < i; j++) {
          pairs.merge(
              pair(name.applyAsInt(on.get(i)), name.applyAsInt(on.get(j))), times, Double::sum);
        }
      }
    } else if (statement instanceof Statement.Call call) {
      List<Integer> operands = Statements.mapped(call.qubits(), name);
      if (of(call.subroutine()).size() <= FEW_PAIRS) {
        add(call.subroutine(), operands, times, pairs);
      } else {
        wideCalls.merge(new WideCall(call.subroutine(), operands), times, Double::sum);
      }
    } else if (statement instanceof Statement.Repeat loop) {
      loop.body()
          .forEach(
              inner ->
                  add(
                      inner,
                      name,
                      Math.min(MOST_PASSES, times * loop.passes().doubleValue()),
                      pairs));
    } else if (statement instanceof Statement.While loop) {
      loop.body().forEach(inner -> add(inner, name, times, pairs));
    } else if (statement instanceof Statement.Branch branch) {
      Stream.concat(branch.then().stream(), branch.otherwise().stream())
          .forEach(inner -> add(inner, name, times, pairs));
    }
  }

  private void add(
      Subroutine subroutine, List<Integer> operands, double times, Map<Long, Double> pairs) {
    of(subroutine)
        .forEach(
            (pair, weight) ->
                pairs.merge(
                    pair(operands.get(low(pair)), operands.get(high(pair))),
                    Math.min(MOST_PASSES, times * weight),
                    Double::sum));
  }

  private void addWideCalls(Map<Long, Double> pairs) {
    wideCalls.forEach((call, times) -> add(call.subroutine(), call.operands(), times, pairs));
  }

  private Map<Long, Double> of(Subroutine subroutine) {
    Map<Long, Double> pairs = routines.get(subroutine);
    if (pairs == null) {
      Map<WideCall, Double> outer = wideCalls;
      wideCalls = new LinkedHashMap<>();
      pairs = new LinkedHashMap<>();
      for (Statement statement : subroutine.body()) {
        add(statement, qubit -> qubit, 1, pairs);
      }
      addWideCalls(pairs);
      wideCalls = outer;
      routines.put(subroutine, pairs);
    }
    return pairs;
  }

  /** One number for two qubits, in either order. */
  private static long pair(int a, int b) {
    return (long) Math.max(a, b) * BASE + Math.min(a, b);
  }

  private static int low(long pair) {
    return (int) (pair % BASE);
  }

  private static int high(long pair) {
    return (int) (pair / BASE);
  }

  /** All qubits, each followed by the one that is most tied to those so far. */
  int[] order() {
    record Candidate(int qubit, double tie, int age) {}

    PriorityQueue<Candidate> open =
        new PriorityQueue<>(
            Comparator.comparingDouble((Candidate own) -> -own.tie())
                .thenComparingInt(Candidate::age));
    double[] ties = new double[others.length];
    BitSet taken = new BitSet();
    int[] order = new int[others.length];
    int firstFree = 0;
    int age = 0;
    for (int count = 0; count < order.length; ) {
      firstFree = taken.nextClearBit(firstFree);
      int qubit = open.isEmpty() ? firstFree : open.remove().qubit();
      if (!taken.get(qubit)) {
        taken.set(qubit);
        order[count++] = qubit;
        for (int i = 0; i < others[qubit].length; i++) {
          int other = others[qubit][i];
          if (!taken.get(other)) {
            ties[other] += weights[qubit][i];
            open.add(new Candidate(other, ties[other], age++));
          }
        }
      }
    }
    return order;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Partners own
        && Arrays.deepEquals(others, own.others)
        && Arrays.deepEquals(weights, own.weights);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(weights);
  }
}
