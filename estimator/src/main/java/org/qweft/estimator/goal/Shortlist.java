package org.qweft.estimator.goal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Chooses the few ways in which a long program is compiled in whole, by the designs for a sample of
 * it. A sample lacks the program's widest layer and has only about its errors, so it never chooses
 * the design itself. All machines keep to these rules.
 */
public final class Shortlist<D> {
  /** What the whole program gives, at the cost of compiling so many gates. */
  public record Whole<T>(Supplier<T> compile, double gates) {
    public <U> Whole<U> map(Function<T, U> next) {
      return new Whole<>(() -> next.apply(compile.get()), gates);
    }
  }

  /**
   * A sample may be out by this factor. So a schedule is in doubt if its sample comes this near to
   * the best sample, to the best whole schedule or to the limits.
   */
  private static final double DOUBT = 1.3;

  /** Once a design is found, no more schedules, nor gates in all, than these are compiled. */
  private static final int MOST_SCHEDULES = 8;

  private static final double MOST_GATES = 3_000_000;

  /**
   * Beyond so many gates in all, doubt is not enough: a sample must promise to gain this factor.
   */
  private static final double FEW_GATES = 250_000;

  private static final double PROMISE = 1.05;

  /** A schedule's designs for the sample, which leave the search once it is taken. */
  private final class Offer extends Designs<D> {
    private final Designs<D> sample;
    private final Whole<Designs<D>> whole;

    Offer(Designs<D> sample, Whole<Designs<D>> whole) {
      this.sample = sample;
      this.whole = whole;
    }

    @Override
    public Bound bound() {
      return taken.contains(this) ? Bound.EMPTY : sample.bound();
    }

    @Override
    public Bound closestBound() {
      return sample.closestBound();
    }

    @Override
    protected List<Designs<D>> divide() {
      return List.of(sample);
    }
  }

  private final Goal goal;
  private final Function<D, Object> scheduleOf;
  private final Map<Object, Offer> offers = Collections.synchronizedMap(new IdentityHashMap<>());
  private final List<Offer> taken = new ArrayList<>();
  private final List<Designs<D>> wholes = new ArrayList<>();

  public Shortlist(Goal goal, Function<D, Object> scheduleOf) {
    this.goal = goal;
    this.scheduleOf = scheduleOf;
  }

  /**
   * Enters a schedule, and returns the set that stands for its designs. With no {@code whole}, it
   * is the whole program's already.
   */
  public Designs<D> offer(Object schedule, Designs<D> designs, Optional<Whole<Designs<D>>> whole) {
    return offers.computeIfAbsent(
        schedule, key -> new Offer(designs, whole.orElseGet(() -> new Whole<>(() -> designs, 0))));
  }

  /** Given the sets that were offered, the designs of the whole schedules that may be wanted. */
  public Designs<D> choose(Designs<D> offered) {
    if (offers.values().stream().allMatch(offer -> offer.whole.gates() == 0)) {
      return offered;
    }
    List<D> frontier = goal.frontier() ? offered.frontier(goal.limits()) : List.of();
    takeTheBest(offered);
    takeTheNearest(offered);
    frontier.forEach(design -> take(offerOf(design)));
    return chosen();
  }

  private void takeTheBest(Designs<D> offered) {
    double first = Double.POSITIVE_INFINITY;
    for (double ceiling = first; ; ceiling = ceiling(first, best())) {
      Optional<Designs<D>> next = offered.leastBelow(this::score, ceiling);
      if (next.isEmpty()) {
        return;
      }
      first = Math.min(first, score(next.get().bound()));
      take(offerOf(next.get().design().orElseThrow()));
    }
  }

  /**
   * A sample may miss limits that its program meets. One is taken anyway, to say how near, and each
   * that is taken shows how far the others may overstate their costs.
   */
  private void takeTheNearest(Designs<D> offered) {
    double overstated = 1;
    while (goal.limits().any() && best() == Double.POSITIVE_INFINITY) {
      Optional<Designs<D>> next =
          offered.leastBelow(
              this::excess, taken.isEmpty() ? Double.POSITIVE_INFINITY : DOUBT * overstated);
      if (next.isEmpty()) {
        return;
      }
      take(offerOf(next.get().design().orElseThrow()));
      double sample = excess(next.get().bound());
      Optional<Designs<D>> whole = wholes.get(wholes.size() - 1).leastBelow(this::excess, sample);
      overstated = Math.max(overstated, whole.map(own -> sample / excess(own.bound())).orElse(1.0));
    }
  }

  /** What the next sample must beat, given the scores of the best sample and of the best whole. */
  private double ceiling(double sample, double whole) {
    // The next schedule is taken to be as long as the last.
    double gates =
        taken.stream().mapToDouble(offer -> offer.whole.gates()).sum()
            + taken.get(taken.size() - 1).whole.gates();
    if (whole == Double.POSITIVE_INFINITY) {
      return whole;
    } else if (taken.size() >= MOST_SCHEDULES || gates > MOST_GATES) {
      return Double.NEGATIVE_INFINITY;
    }
    return gates <= FEW_GATES
        ? Math.max(sample, whole) + Math.log(DOUBT)
        : whole - Math.log(PROMISE);
  }

  private Offer offerOf(D design) {
    return requireNonNull(offers.get(scheduleOf.apply(design)));
  }

  private void take(Offer offer) {
    if (!taken.contains(offer)) {
      taken.add(offer);
      wholes.add(offer.whole.compile().get());
    }
  }

  private Designs<D> chosen() {
    List<Designs<D>> all = List.copyOf(wholes);
    return Designs.of(Bound.NOTHING, () -> all);
  }

  /** The score of the best whole design so far, or infinity. */
  private double best() {
    return chosen()
        .leastBelow(this::score, Double.POSITIVE_INFINITY)
        .map(design -> score(design.bound()))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double excess(Bound bound) {
    return bound.excess(goal.limits());
  }

  private double score(Bound bound) {
    return bound.score(goal.objective(), goal.limits());
  }
}
