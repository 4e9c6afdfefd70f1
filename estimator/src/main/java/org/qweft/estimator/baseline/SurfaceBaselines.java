package org.qweft.estimator.baseline;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Producers;
import org.qweft.machine.context.SurfaceErrors;

/**
 * The same program on surface codes, from its counts, after Beverland et al. (arXiv:2211.07629).
 */
public final class SurfaceBaselines {
  static final int MAX_DISTANCE = 199;

  /** Each design that is tried has this part of the last one's factories. */
  private static final double FEWER = 0.8;

  private record Sized(int d, BigInteger cycles, long copies) {}

  private final double errorRate;
  private final SurfaceErrors errors;
  private final Goal goal;
  private final Budget budget;
  private final List<MagicStateSource.Cultivated> cultivated;
  private final long qubits;
  private final BigInteger steps;
  private final double states;

  public SurfaceBaselines(
      Goal goal,
      double errorRate,
      List<MagicStateSource.Cultivated> cultivated,
      Budget budget,
      int tPerRotation) {
    this.errorRate = errorRate;
    this.cultivated = cultivated;
    this.budget = budget;
    this.goal = goal;
    errors = goal.surface();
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
    return best("latticeSurgery", "lattice surgery", patches, d -> d, round);
  }

  /**
   * Each step is one round and a reaction, in the factories too, and atoms move instead of routing.
   */
  public Optional<Baseline> transversal(double roundAndReaction) {
    return best("transversal", "transversal gates", qubits, d -> 1, roundAndReaction);
  }

  /**
   * The factory of least volume, as the QDK chooses it, and the smallest. Where cultivated states
   * are distilled further, the baseline gets them free.
   */
  private List<SurfaceFactory> factories(double wanted, IntUnaryOperator roundsPerStep) {
    DoubleFunction<List<SurfaceFactory>> from =
        input -> SurfaceFactory.search(input, wanted, this::failurePerStep, roundsPerStep);
    List<SurfaceFactory> all =
        Stream.concat(
                from.apply(errorRate).stream(),
                cultivated.stream()
                    .flatMap(
                        way ->
                            way.error() <= wanted
                                ? Stream.of(
                                    new SurfaceFactory(
                                        way.qubits(), (long) Math.ceil(way.rounds())))
                                : from.apply(way.error()).stream()))
            .toList();
    return Stream.concat(
            all.stream()
                .min(
                    Comparator.comparingDouble(
                        factory -> (double) factory.qubits() * factory.rounds()))
                .stream(),
            all.stream().min(Comparator.comparingLong(SurfaceFactory::qubits)).stream())
        .distinct()
        .toList();
  }

  /** A step is charged a whole cycle's error either way. */
  private double failurePerStep(int distance) {
    return errors.perCycle(1, distance, errorRate);
  }

  /**
   * The best under the objective, within the limits if it can be. Fewer factories make a longer
   * run.
   */
  private Optional<Baseline> best(
      String key, String label, long patches, IntUnaryOperator roundsPerStep, double round) {
    List<Baseline> all = new ArrayList<>();
    for (SurfaceFactory factory :
        states == 0
            ? List.of(new SurfaceFactory(0, 0))
            : factories(budget.part() / states, roundsPerStep)) {
      for (double most = Double.POSITIVE_INFINITY; most >= 1; ) {
        double allowed = most;
        Optional<Sized> sized =
            IntStream.iterate(3, d -> d <= MAX_DISTANCE, d -> d + 2)
                .mapToObj(d -> sized(factory, allowed, d, roundsPerStep.applyAsInt(d)))
                .filter(
                    own ->
                        patches * own.cycles().doubleValue() * failurePerStep(own.d())
                            <= budget.part())
                .findFirst();
        sized.ifPresent(
            own ->
                all.add(
                    new Baseline(
                        key,
                        label,
                        patches * 2 * own.d() * own.d() + own.copies() * factory.qubits(),
                        Quantities.whole(
                            own.cycles().doubleValue() * roundsPerStep.applyAsInt(own.d()) * round),
                        own.d(),
                        patches,
                        own.cycles())));
        most = Math.floor(FEWER * Math.min(most, sized.map(Sized::copies).orElse(0L)));
      }
    }
    return all.stream()
        .min(
            Comparator.comparing(
                    (Baseline own) ->
                        !goal.limits()
                            .allow((double) own.physicalQubits(), own.runtime().doubleValue()))
                .thenComparingDouble(
                    own ->
                        goal.objective()
                            .score((double) own.physicalQubits(), own.runtime().doubleValue())));
  }

  private Sized sized(SurfaceFactory factory, double mostCopies, int d, int rounds) {
    // The program waits for as many runs of a factory as its states take.
    double runs = Math.max(1, Math.ceil(states / mostCopies));
    BigInteger cycles = steps.max(Quantities.whole(Math.ceil(runs * factory.rounds() / rounds)));
    double done = Math.max(runs, Math.floor(cycles.doubleValue() * rounds / factory.rounds()));
    return new Sized(d, cycles, states == 0 ? 0 : (long) Math.ceil(states / done));
  }

  /** Both baselines, with their spare atoms, as far as they meet the budget. */
  public static List<Baseline> of(Context context, Schedule schedule) {
    Budget budget = context.budget();
    HardwareModel.Machine machine = context.hardware();
    SurfaceBaselines surface =
        new SurfaceBaselines(
            context.goal(),
            context.surfaceErrorRate(),
            new Producers(context).modelled().stream().map(StateProducer.Model::cost).toList(),
            budget,
            schedule
                .synthesis()
                .map(Synthesis::tCount)
                .orElseGet(() -> budget.tPerRotation(context.goal().synthesis())));
    return Stream.of(
            surface.latticeSurgery(machine.surfaceRound()),
            surface.transversal(machine.surfaceRound() + machine.surfaceDecoding()))
        .flatMap(Optional::stream)
        .map(
            plain ->
                new Baseline(
                    plain.key(),
                    plain.label(),
                    plain.physicalQubits()
                        + (long)
                            Math.ceil(
                                plain.physicalQubits() * machine.spares(machine.surfaceRound())),
                    plain.runtime(),
                    plain.distance(),
                    plain.patches(),
                    plain.cycles()))
        .toList();
  }
}
