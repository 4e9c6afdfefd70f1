package org.qweft.estimator.patches;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.estimator.beats.BeatClock;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;

/**
 * The designs for one workload, by the copies of their factories. Each has the copies that keep up
 * with some run time, and those times rise in small steps. A range of them is halved only where its
 * quickest design, on the atoms of its smallest, could still be the best.
 */
final class Copies {
  /** The first run time, as a part of the critical path. */
  private static final double FASTEST = 1.0 / 64;

  /** Copies for this part of the critical path hardly ever wait, so their time bounds nothing. */
  private static final double AMPLE = 0.25;

  private static final double STEP = 1.03;
  private static final int MAX_COPIES = 10_000_000;

  private final PatchWorkload work;
  private final double rotationError;
  private final double allowed;
  private final Timing timing;

  /** The runs that have been timed. A state that has no feed in one is always at hand. */
  private final Map<List<BeatClock.Source>, BeatClock.Span> runs = new HashMap<>();

  /** Designs whose error is above {@code allowed} are left out. */
  Copies(PatchWorkload work, double rotationError, double allowed, Timing timing) {
    this.work = work;
    this.rotationError = rotationError;
    this.allowed = allowed;
    this.timing = timing;
  }

  /** The designs with those factories, in each proportion that differs. */
  Designs<PatchDesign> of(List<PatchFactory> factories) {
    double fixed = (double) (work.dataAtoms() + work.ancillaAtoms());
    double atoms = fixed;
    for (PatchFactory factory : factories) {
      atoms += (double) factory.atoms();
    }
    double volume = FactoryChoices.total(work.packed, factories, PatchFactory::volume);
    return Designs.of(
        new Bound(atoms, fixed, volume, work.critical(), Double.POSITIVE_INFINITY, 0),
        () ->
            (factories.size() < 2 ? Stream.of(0.0) : Stream.of(0.0, 0.5, 1.0))
                .map(phased -> new Ladder(factories, volume, phased).designs())
                .toList());
  }

  private double time(int step) {
    return Math.max(1, FASTEST * work.critical()) * Math.pow(STEP, step);
  }

  /** The design with the time that those of its feeds would give it. */
  private PatchDesign timed(PatchDesign design, List<PatchFactory.Feed> feeds) {
    BeatClock.Span run =
        runs.computeIfAbsent(
            PatchFactory.sources(feeds),
            key -> timing.time(PatchDesign.bound(work, feeds, rotationError)).running());
    return feeds.size() < design.feeds().size() && run.total() < design.running().total()
        ? design
        : design.lasting(run);
  }

  /** One choice of factories in one proportion. */
  private final class Ladder {
    private final List<PatchFactory> factories;
    private final double volume;

    /**
     * The states that each kind of factory would make in the run, at the rate that it must have.
     */
    private final List<Double> demands;

    /**
     * A {@code phased} of 0 suits a run that takes each kind of state throughout. One of 1 suits a
     * run that takes one kind after the other, and so needs each at the same rate.
     */
    Ladder(List<PatchFactory> factories, double volume, double phased) {
      this.factories = factories;
      this.volume = volume;
      double most = factories.stream().mapToDouble(this::count).max().orElse(1);
      demands =
          factories.stream()
              .map(own -> Math.pow(most, phased) * Math.pow(count(own), 1 - phased))
              .toList();
    }

    private double count(PatchFactory factory) {
      return work.packed.count(factory.state());
    }

    Designs<PatchDesign> designs() {
      double slowest =
          IntStream.range(0, demands.size())
              .mapToDouble(i -> demands.get(i) * factories.get(i).period())
              .max()
              .orElse(0);
      int last = (int) Math.ceil(Math.log(Math.max(1, slowest / time(0))) / Math.log(STEP));
      // With a power of two, all ladders are halved at the same steps, and share their runs.
      return range(0, 2 * Integer.highestOneBit(Math.max(1, last)) - 1);
    }

    /** With the least time that its rates allow. */
    private PatchDesign untimed(int step) {
      double time = time(step);
      PatchFactory.Feed[] feeds = new PatchFactory.Feed[factories.size()];
      Arrays.setAll(
          feeds,
          i -> {
            PatchFactory factory = factories.get(i);
            double wanted =
                Math.min(count(factory), demands.get(i) / (1 + time / factory.period()));
            return new PatchFactory.Feed(
                factory, (int) Math.max(1, Math.min(MAX_COPIES, Math.round(wanted))));
          });
      return PatchDesign.bound(work, List.of(feeds), rotationError);
    }

    private Designs<PatchDesign> range(int first, int last) {
      PatchDesign most = untimed(first);
      PatchDesign lean = untimed(last);
      boolean single = most.atoms() == lean.atoms();
      if (!single && time(first) < AMPLE * work.critical()) {
        return Designs.of(bound(most, lean), () -> halves(first, last));
      }
      Supplier<List<Designs<PatchDesign>>> withAll =
          () -> {
            PatchDesign quickest = timed(most, most.feeds());
            return List.of(
                single
                    ? timing.finish(quickest, allowed)
                    : Designs.of(bound(quickest, lean), () -> halves(first, last)));
          };
      return Designs.of(
          bound(most, lean),
          factories.size() < 2
              ? withAll
              : () -> List.of(Designs.of(bound(withLargest(most), lean), withAll)));
    }

    /** Many designs differ only in their smaller factories, and this bounds the time of all. */
    private PatchDesign withLargest(PatchDesign design) {
      PatchFactory.Feed largest =
          Collections.max(
              design.feeds(),
              Comparator.comparingDouble(feed -> count(feed.factory()) * feed.factory().volume()));
      return timed(design, List.of(largest));
    }

    private List<Designs<PatchDesign>> halves(int first, int last) {
      int middle = (first + last) / 2;
      return List.of(range(first, middle), range(middle + 1, last));
    }

    private Bound bound(PatchDesign quickest, PatchDesign lean) {
      if (quickest.error() > allowed) {
        return Bound.EMPTY;
      }
      return new Bound(
          (double) lean.atoms(),
          (double) (lean.atoms() - lean.magicAtoms()),
          volume,
          lean.startUp() + quickest.running().total(),
          Double.POSITIVE_INFINITY,
          lean.aods());
    }
  }
}
