package org.qweft.estimator.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The baselines' T factory: levels of 15-to-1 units that reuse one area, after Beverland et al.
 *
 * @param rounds the syndrome rounds that one state takes
 */
record SurfaceFactory(long qubits, long rounds) {
  private static final int MAX_LEVELS = 4;

  /** The chance that a whole run of the factory may come up short of states. */
  private static final double SHORTFALL = 0.01;

  /** The space-efficient unit and the Reed-Muller unit, as patches and steps. */
  private static final int[][] UNITS = {{20, 13}, {31, 11}};

  /**
   * How many of a unit's Clifford faults reach its output, and how many make it reject (Beverland
   * et al.).
   */
  private static final double OUTPUT_FAULTS = 7.1;

  private static final double REJECTING_FAULTS = 356;

  private record Level(int distance, double rejection) {}

  /** The factories whose states have at most the wanted error. Both functions take a distance. */
  static List<SurfaceFactory> search(
      double inputError,
      double wanted,
      IntFunction<Double> failurePerStep,
      IntUnaryOperator roundsPerStep) {
    if (inputError <= wanted) {
      return List.of(new SurfaceFactory(0, 1));
    }
    List<List<Level>> found = new ArrayList<>();
    for (int levels = 1; levels <= MAX_LEVELS && found.isEmpty(); levels++) {
      extend(List.of(), levels, inputError, wanted, failurePerStep, found);
    }
    return found.stream().flatMap(levels -> sizes(levels, roundsPerStep)).toList();
  }

  private static void extend(
      List<Level> levels,
      int wantedLevels,
      double input,
      double wanted,
      IntFunction<Double> failurePerStep,
      List<List<Level>> found) {
    double floor = 35 * Math.pow(input, 3);
    double best = floor;
    for (int later = levels.size() + 1; later < wantedLevels; later++) {
      best = 35 * Math.pow(best, 3);
    }
    int least = levels.isEmpty() ? 3 : levels.get(levels.size() - 1).distance();
    for (int d = least; best <= wanted && d <= SurfaceBaselines.MAX_DISTANCE; d += 2) {
      double clifford = failurePerStep.apply(d);
      double output = floor + OUTPUT_FAULTS * clifford;
      double rejection = 15 * input + REJECTING_FAULTS * clifford;
      boolean last = levels.size() + 1 == wantedLevels;
      if (rejection < 0.9 && (!last || output <= wanted)) {
        List<Level> more = new ArrayList<>(levels);
        more.add(new Level(d, rejection));
        if (last) {
          found.add(more);
          return;
        }
        extend(more, wantedLevels, output, wanted, failurePerStep, found);
        if (OUTPUT_FAULTS * clifford < floor / 100) {
          return;
        }
      }
    }
  }

  /** One factory for each way to choose the levels' units. */
  private static Stream<SurfaceFactory> sizes(List<Level> levels, IntUnaryOperator roundsPerStep) {
    long[] units = new long[levels.size()];
    for (int i = units.length - 1; i >= 0; i--) {
      units[i] =
          unitsFor(
              i == units.length - 1 ? 1 : 15 * units[i + 1],
              levels.get(i).rejection(),
              SHORTFALL / units.length);
    }
    return IntStream.range(0, 1 << units.length)
        .mapToObj(
            kinds -> {
              long qubits = 0;
              long rounds = 0;
              for (int i = 0; i < units.length; i++) {
                int[] unit = UNITS[kinds >> i & 1];
                int d = levels.get(i).distance();
                qubits = Math.max(qubits, units[i] * unit[0] * 2 * d * d);
                rounds += (long) unit[1] * roundsPerStep.applyAsInt(d);
              }
              return new SurfaceFactory(qubits, rounds);
            });
  }

  /**
   * The fewest units that give the outputs but for that chance: a quantile of the negative
   * binomial.
   */
  private static long unitsFor(long outputs, double rejection, double chance) {
    double logTerm = outputs * Math.log1p(-rejection);
    double covered = Math.exp(logTerm);
    long rejected = 0;
    while (covered < 1 - chance) {
      rejected++;
      logTerm += Math.log(rejection * (outputs + rejected - 1) / rejected);
      covered += Math.exp(logTerm);
    }
    return outputs + rejected;
  }
}
