package org.qweft.estimator.patches;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;

/**
 * The designs for one workload and one choice of factories. Each has the copies that keep up with
 * some run time, and those times rise in small steps. A range of them is halved only where its
 * quickest design, on the atoms of its smallest, could still be the best.
 */
final class Copies {
  /** The first run time, as a part of the critical path. */
  private static final double FASTEST = 1.0 / 64;

  private static final double STEP = 1.03;
  private static final int MAX_COPIES = 10_000_000;

  private final PatchWorkload work;
  private final List<PatchFactory> factories;
  private final double rotationError;
  private final double allowed;

  /** The states that each kind of factory would make in the run, at the rate that it must have. */
  private final List<Double> demands;

  private final Timing timing;
  private final Map<List<Integer>, PatchDesign> timed;

  /**
   * Designs whose error is above {@code allowed} are left out. A {@code phased} of 0 suits a run
   * that takes each kind of state throughout. One of 1 suits a run that takes one kind after the
   * other, and so needs each at the same rate.
   */
  private Copies(
      PatchWorkload work,
      List<PatchFactory> factories,
      double phased,
      Map<List<Integer>, PatchDesign> timed,
      double rotationError,
      double allowed,
      Timing timing) {
    this.work = work;
    this.factories = factories;
    this.rotationError = rotationError;
    this.allowed = allowed;
    double most =
        factories.stream().mapToDouble(own -> work.packed.count(own.state())).max().orElse(1);
    demands =
        factories.stream()
            .map(
                own ->
                    Math.pow(most, phased) * Math.pow(work.packed.count(own.state()), 1 - phased))
            .toList();
    this.timing = timing;
    this.timed = timed;
  }

  /** The designs in each proportion that differs. */
  static Designs<PatchDesign> of(
      PatchWorkload work,
      List<PatchFactory> factories,
      double rotationError,
      double allowed,
      Timing timing) {
    double fixed = (double) (work.dataAtoms() + work.ancillaAtoms());
    double atoms = fixed;
    for (PatchFactory factory : factories) {
      atoms += (double) factory.atoms();
    }
    return Designs.of(
        new Bound(
            atoms, fixed, volume(work, factories), work.critical(), Double.POSITIVE_INFINITY, 0),
        () -> {
          Map<List<Integer>, PatchDesign> timed = new HashMap<>();
          return (factories.size() < 2 ? Stream.of(0.0) : Stream.of(0.0, 0.5, 1.0))
              .map(
                  phased ->
                      new Copies(work, factories, phased, timed, rotationError, allowed, timing)
                          .designs())
              .toList();
        });
  }

  private static double volume(PatchWorkload work, List<PatchFactory> factories) {
    return FactoryChoices.total(work.packed, factories, PatchFactory::volume);
  }

  private Designs<PatchDesign> designs() {
    double slowest =
        IntStream.range(0, demands.size())
            .mapToDouble(i -> demands.get(i) * factories.get(i).period())
            .max()
            .orElse(0);
    return range(0, (int) Math.ceil(Math.log(Math.max(1, slowest / time(0))) / Math.log(STEP)));
  }

  private double time(int step) {
    return Math.max(1, FASTEST * work.critical()) * Math.pow(STEP, step);
  }

  private List<Integer> copies(int step) {
    double time = time(step);
    Integer[] copies = new Integer[factories.size()];
    for (int i = 0; i < copies.length; i++) {
      PatchFactory factory = factories.get(i);
      double wanted =
          Math.min(
              work.packed.count(factory.state()), demands.get(i) / (1 + time / factory.period()));
      copies[i] = (int) Math.max(1, Math.min(MAX_COPIES, Math.round(wanted)));
    }
    return List.of(copies);
  }

  /** With the least time that its rates allow. */
  private PatchDesign untimed(List<Integer> copies) {
    PatchFactory.Feed[] feeds = new PatchFactory.Feed[copies.size()];
    Arrays.setAll(feeds, i -> new PatchFactory.Feed(factories.get(i), copies.get(i)));
    return PatchDesign.bound(work, List.of(feeds), rotationError);
  }

  private Designs<PatchDesign> range(int first, int last) {
    List<Integer> most = copies(first);
    PatchDesign lean = untimed(copies(last));
    return Designs.of(
        bound(timed.containsKey(most) ? requireNonNull(timed.get(most)) : untimed(most), lean),
        () -> {
          PatchDesign quickest = timed.computeIfAbsent(most, key -> timing.time(untimed(key)));
          if (most.equals(copies(last))) {
            return List.of(timing.finish(quickest, allowed));
          }
          int middle = (first + last) / 2;
          return List.of(
              Designs.of(
                  bound(quickest, lean),
                  () -> List.of(range(first, middle), range(middle + 1, last))));
        });
  }

  private Bound bound(PatchDesign quickest, PatchDesign lean) {
    if (quickest.error() > allowed) {
      return Bound.EMPTY;
    }
    return new Bound(
        (double) lean.atoms(),
        (double) (lean.atoms() - lean.magicAtoms()),
        volume(work, factories),
        lean.startUp() + quickest.running().total(),
        Double.POSITIVE_INFINITY,
        lean.aods());
  }
}
