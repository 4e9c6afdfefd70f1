package org.qweft.estimator.blocks;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * Times one workload's designs on blocks, as late as it can: first their machines with magic states
 * always at hand, and then with each choice of factories. No design is quicker than one with more
 * of everything, so each that is timed raises the bounds of others.
 */
final class Trials {
  /** One more machine can slow a run a little, by changing which one a step takes. */
  private static final double MARGIN = 0.99;

  private final Workload work;
  private final FeedChoices feeds;
  private final CriticalPaths critical;
  private final double allowed;
  private final WholeRun whole;
  private final double sure;
  private final List<Trial> timed = new ArrayList<>();
  private final Map<List<Object>, Double> times = new HashMap<>();

  /** Designs whose error is above {@code allowed} are left out. */
  Trials(Workload work, FeedChoices feeds, CriticalPaths critical, double allowed, WholeRun whole) {
    this.work = work;
    this.feeds = feeds;
    this.critical = critical;
    this.allowed = allowed;
    this.whole = whole;
    sure = CriticalPaths.sure(work.tally());
  }

  /** For machines from the first to the second, with any factories. */
  Bound between(SizedDesign poorest, SizedDesign richest) {
    return withFactories((double) poorest.qubits(), leastTime(richest), 0);
  }

  /**
   * The designs that add factories to these machines. The {@code richer} machines are timed first,
   * in turn and while these may still win, for many others learn from them.
   */
  Designs<PricedDesign> of(SizedDesign machines, List<SizedDesign> richer) {
    Trial own = new Trial(machines, leastTime(machines), false);
    return own.after(
        Stream.concat(richer.stream(), Stream.of(machines)).toList(), () -> fed(own, richer));
  }

  private List<Designs<PricedDesign>> fed(Trial machines, List<SizedDesign> richer) {
    double running = machines.time();
    if (feeds.isEmpty()) {
      return List.of(whole.of(new PricedDesign(machines.design, running), this::cost));
    }
    return List.of(
        Designs.of(
            machines.bound(),
            () ->
                feeds.feeding(machines.design, running).stream()
                    .map(design -> timedAfter(richer, design, MARGIN * running))
                    .toList()));
  }

  /** Many designs differ only in their smaller factories, so the richer have just the largest. */
  private Designs<PricedDesign> timedAfter(
      List<SizedDesign> richer, SizedDesign design, double least) {
    Trial trial = new Trial(design, Math.max(least, leastTime(design)), true);
    return trial.after(
        richer.stream().map(machines -> withLargest(machines, design.feeds())).toList(),
        () -> List.of(whole.of(new PricedDesign(design, trial.time()), this::cost)));
  }

  private SizedDesign withLargest(SizedDesign machines, List<SizedDesign.Feed> given) {
    int largest = 0;
    for (int i = 1; i < given.size(); i++) {
      largest =
          feeds.volume(given.get(i).factory()) > feeds.volume(given.get(largest).factory())
              ? i
              : largest;
    }
    List<SizedDesign.Feed> own = new ArrayList<>(machines.feeds());
    SizedDesign.Feed feed = given.get(largest);
    own.set(largest, new SizedDesign.Feed(feed.factory(), feed.copies(), own.get(largest).ports()));
    return machines.fedBy(own);
  }

  private Bound withFactories(double qubits, double running, double aods) {
    return new Bound(
        qubits + feeds.leastAtoms,
        qubits,
        sure * feeds.leastVolume,
        feeds.leastStartUp + running,
        Double.POSITIVE_INFINITY,
        aods);
  }

  private Bound cost(PricedDesign priced) {
    return priced.error() > allowed
        ? Bound.EMPTY
        : Bound.of((double) priced.qubits(), priced.runtime(), aods(priced.design()));
  }

  private double aods(SizedDesign design) {
    return Double.isFinite(work.models().goal().limits().aods())
        ? (double) design.footprint().aods()
        : 0;
  }

  /** That of the critical path, or of the busiest kind of machine. */
  private double leastTime(SizedDesign design) {
    Workload.Ancillas ancillas = work.ancillas();
    double busiest =
        Math.max(
            each(work.scratchWork(), design.scratchBlocks()),
            design.narrowFactories() == 0
                ? each(ancillas.all().work(), design.ancillaFactories())
                : Math.max(
                    each(ancillas.wide().work(), design.ancillaFactories()),
                    each(ancillas.narrow().work(), design.narrowFactories())));
    for (SizedDesign.Feed feed : design.feeds()) {
      double batches = work.tally().of(feed.factory().state());
      busiest =
          Math.max(
              busiest,
              Math.max(
                  each(work.portLoad(feed.factory().state()).work(), feed.ports()),
                  (each(batches, feed.copies()) - 1) * feed.factory().period()));
    }
    return Math.max(sure * busiest, design.lanes() == 1 ? critical.with(1) : critical.least());
  }

  private static double each(double work, int machines) {
    return machines == 0 ? 0 : work / machines;
  }

  /** A design, and what is known of its time. */
  private final class Trial {
    private final SizedDesign design;

    /** Whether it has its factories. */
    private final boolean isFed;

    private final List<Integer> counts;
    private double running;
    private double approach;
    private boolean isTimed;

    /** How many of those that were timed it has learnt from. */
    private int compared = -1;

    private @Nullable Bound bound;

    Trial(SizedDesign design, double least, boolean isFed) {
      this.design = design;
      this.isFed = isFed;
      counts = design.counts();
      running = least;
    }

    /** A set with this design's bound, which is divided once those richer designs are timed. */
    Designs<PricedDesign> after(
        List<SizedDesign> richer, Supplier<List<Designs<PricedDesign>>> parts) {
      return new Designs<>() {
        @Override
        public Bound bound() {
          return Trial.this.bound();
        }

        @Override
        protected List<Designs<PricedDesign>> divide() {
          if (richer.isEmpty()) {
            return parts.get();
          }
          new Trial(richer.get(0), 0, isFed).teach();
          return List.of(after(richer.subList(1, richer.size()), parts));
        }
      };
    }

    double time() {
      running = isFed ? teach() : critical.unfed(design);
      isTimed = true;
      bound = priced();
      return running;
    }

    /** Gives others a bound on its time, which with its factories is the time itself. */
    private double teach() {
      List<Object> key = new ArrayList<>(counts);
      for (SizedDesign.Feed feed : design.feeds()) {
        key.addAll(List.of(feed.copies(), feed.factory().period()));
      }
      running =
          times.computeIfAbsent(
              key,
              unknown -> {
                timed.add(this);
                return isFed
                    ? CriticalPaths.roughly(design, design.timeline())
                    : critical.leastUnfed(design);
              });
      return running;
    }

    /** The first answer is a quick one: most designs are never asked again. */
    Bound bound() {
      if (bound == null) {
        double qubits = (double) design.qubits();
        bound =
            isFed
                ? Bound.of(qubits, design.startUp() + running, 0)
                : withFactories(qubits, running, 0);
      } else if (!isTimed && compared < timed.size()) {
        double before = running;
        running = Math.max(running, critical.with(Math.max(1, design.lanes())));
        for (Trial other : timed.subList(Math.max(0, compared), timed.size())) {
          if (other.running > running && isWithin(other)) {
            running =
                Math.max(
                    running, MARGIN * other.running * Math.min(1, approach() / other.approach()));
          }
        }
        bound = compared < 0 || running > before ? priced() : bound;
        compared = timed.size();
      }
      return bound;
    }

    private Bound priced() {
      PricedDesign priced = new PricedDesign(design, running);
      if (isFed) {
        return cost(priced);
      }
      return priced.error() > allowed
          ? Bound.EMPTY
          : withFactories((double) design.qubits(), running, aods(design));
    }

    /** More zones make the ways longer. */
    private double approach() {
      if (approach == 0) {
        approach = design.floor().approach(ANYWHERE, ANYWHERE);
      }
      return approach;
    }

    /** Rotations share the machines out, so only designs with as many lanes compare. */
    private boolean isWithin(Trial other) {
      boolean within =
          (isFed || !other.isFed)
              && design.lanes() == other.design.lanes()
              && (design.narrowFactories() == 0) == (other.design.narrowFactories() == 0);
      for (int i = 0; within && i < counts.size(); i++) {
        within = counts.get(i) <= other.counts.get(i);
      }
      for (int i = 0; within && other.isFed && i < design.feeds().size(); i++) {
        SizedDesign.Feed own = design.feeds().get(i);
        SizedDesign.Feed others = other.design.feeds().get(i);
        within =
            others.copies() == 0
                || (own.copies() <= others.copies()
                    && own.factory().period() >= others.factory().period());
      }
      return within;
    }
  }
}
