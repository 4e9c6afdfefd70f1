package org.qweft.estimator.baseline;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.service.MagicStateSource;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.SurfaceErrors;
import org.qweft.estimator.goal.Words;

/**
 * The same program on surface codes, from its counts, after Beverland et al. (arXiv:2211.07629).
 */
public final class SurfaceBaselines {
  static final int MAX_DISTANCE = 199;

  private final double errorRate;
  private final SurfaceErrors errors;
  private final Budget budget;
  private final List<MagicStateSource.Cultivated> cultivated;
  private final long qubits;
  private final BigInteger steps;
  private final double states;

  public SurfaceBaselines(
      SurfaceErrors errors,
      double errorRate,
      List<MagicStateSource.Cultivated> cultivated,
      Budget budget,
      int tPerRotation) {
    this.errorRate = errorRate;
    this.cultivated = cultivated;
    this.budget = budget;
    this.errors = errors;
    LogicalCounts counts = budget.counts();
    BigInteger t = BigInteger.valueOf(tPerRotation);
    qubits = counts.numQubits();
    steps =
        counts
            .measurementCount()
            .add(counts.rotationCount())
            .add(counts.tCount())
            .add(counts.cczCount().multiply(BigInteger.valueOf(3)))
            .add(counts.rotationDepth().multiply(t))
            .max(BigInteger.valueOf(Math.min(1, qubits)));
    states =
        counts
            .tCount()
            .add(counts.cczCount().shiftLeft(2))
            .add(counts.rotationCount().multiply(t))
            .doubleValue();
  }

  /** Each step is a cycle of d rounds, and half the patches are there to route. */
  public Optional<Baseline> latticeSurgery(double round) {
    long patches = qubits == 0 ? 0 : 2 * qubits + (long) Math.ceil(Math.sqrt(8.0 * qubits)) + 1;
    return smallest("latticeSurgery", "lattice surgery", patches, d -> d, round);
  }

  /**
   * Each step is one round and a reaction, in the factories too, and atoms move instead of routing.
   */
  public Optional<Baseline> transversal(double roundAndReaction) {
    return smallest("transversal", "transversal gates", qubits, d -> 1, roundAndReaction);
  }

  /** Where cultivated states are distilled further, the baseline gets them free. */
  private Optional<SurfaceFactory> factory(double wanted, IntUnaryOperator roundsPerStep) {
    DoubleFunction<Optional<SurfaceFactory>> from =
        input -> SurfaceFactory.search(input, wanted, this::failurePerStep, roundsPerStep);
    return Stream.concat(
            from.apply(errorRate).stream(),
            cultivated.stream()
                .flatMap(
                    way ->
                        way.error() <= wanted
                            ? Stream.of(
                                new SurfaceFactory(way.qubits(), (long) Math.ceil(way.rounds())))
                            : from.apply(way.error()).stream()))
        .min(Comparator.comparingDouble(factory -> (double) factory.qubits() * factory.rounds()));
  }

  /** A step is charged a whole cycle's error either way. */
  private double failurePerStep(int distance) {
    return errors.perCycle(1, distance, errorRate);
  }

  private Optional<Baseline> smallest(
      String key, String label, long patches, IntUnaryOperator roundsPerStep, double round) {
    Optional<SurfaceFactory> found =
        states == 0
            ? Optional.of(new SurfaceFactory(0, 0))
            : factory(budget.part() / states, roundsPerStep);
    for (int d = 3; found.isPresent() && d <= MAX_DISTANCE; d += 2) {
      SurfaceFactory factory = found.get();
      int rounds = roundsPerStep.applyAsInt(d);
      // A program shorter than one run of the factory waits for it.
      BigInteger run = steps.max(BigInteger.valueOf((factory.rounds() + rounds - 1) / rounds));
      if (patches * run.doubleValue() * failurePerStep(d) <= budget.part()) {
        long copies =
            states == 0
                ? 0
                : (long)
                    Math.ceil(states / Math.floor(run.doubleValue() * rounds / factory.rounds()));
        return Optional.of(
            new Baseline(
                key,
                label,
                patches * 2 * d * d + copies * factory.qubits(),
                Words.whole(run.doubleValue() * rounds * round),
                d,
                patches,
                run));
      }
    }
    return Optional.empty();
  }
}
