package org.qweft.estimator.goal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;

/**
 * A set of designs, as a tree that is grown only where the best may lie: branch and bound. The set
 * does not depend on the objective or on the limits, so all questions get their answers from it.
 */
public abstract class Designs<D> {
  /** Of two that score alike, the one that was reached first is taken. */
  private record Open<D>(Designs<D> set, double score, long order) implements Comparable<Open<D>> {
    @Override
    public int compareTo(Open<D> other) {
      int byScore = Double.compare(score, other.score);
      return byScore != 0 ? byScore : Long.compare(order, other.order);
    }
  }

  /** Fastest first, and of those the smallest. */
  private static final Objective QUICKEST = new Objective(1e-9, 1);

  /** Neighbours on a frontier differ by at least this factor in qubits. */
  private static final double FRONTIER_STEP = 1.12;

  /** No time that the search guesses is taken to be too long by more than this factor. */
  private static final double OVERSTATED = 1.3;

  private @Nullable List<Designs<D>> parts;

  /** It may rise as the search learns more. */
  public abstract Bound bound();

  /** Divides the set, or looks at it more closely. It is asked once. */
  protected abstract List<Designs<D>> divide();

  /** The one design of a set that needs no closer look. */
  protected Optional<D> design() {
    return Optional.empty();
  }

  /** A set that is divided when the search reaches it. */
  public static <D> Designs<D> of(Bound bound, Supplier<List<Designs<D>>> parts) {
    return new Designs<>() {
      @Override
      public Bound bound() {
        return bound;
      }

      @Override
      protected List<Designs<D>> divide() {
        return parts.get();
      }
    };
  }

  /** A single design, with its cost. */
  public static <D> Designs<D> one(Bound cost, D design) {
    return new Designs<>() {
      @Override
      public Bound bound() {
        return cost;
      }

      @Override
      protected List<Designs<D>> divide() {
        return List.of();
      }

      @Override
      protected Optional<D> design() {
        return Optional.of(design);
      }
    };
  }

  /**
   * An excerpt may overstate a time, and list scheduling can make a design a little quicker than
   * its bound. So before the limits are called unreachable, all that comes near is timed in full.
   */
  public Optional<D> best(Objective objective, Limits limits) {
    Limits lenient = limits.slower(OVERSTATED);
    Optional<Designs<D>> found = least(bound -> bound.score(objective, limits));
    if (found.isEmpty() && limits.any()) {
      found =
          leastSet(
              set -> set.bound().score(objective, set.design().isPresent() ? limits : lenient),
              Double.POSITIVE_INFINITY);
    }
    return found.flatMap(Designs::design);
  }

  /**
   * The best design for the goal. Where excerpts of a schedule ranked the designs, {@code resized}
   * gives the winner with other numbers of machines, on the whole schedule, and the best of those
   * is taken.
   */
  public Optional<D> best(Goal goal, Function<D, Optional<Designs<D>>> resized) {
    Optional<D> ranked = best(goal.objective(), goal.limits());
    return ranked
        .or(() -> goal.limits().any() ? nearest(goal.limits()) : Optional.empty())
        .flatMap(resized)
        .flatMap(others -> others.best(goal.objective(), goal.limits()))
        .or(() -> ranked);
  }

  /** The design that is least beyond the limits. */
  public Optional<D> nearest(Limits limits) {
    return least(bound -> bound.excess(limits)).flatMap(Designs::design);
  }

  /**
   * From the quickest design within the limits down to the smallest, each the quickest of its size.
   */
  public List<D> frontier(Limits limits) {
    List<D> all = new ArrayList<>();
    for (double most = limits.qubits(); ; ) {
      Limits within = limits.withQubits(most);
      Optional<Designs<D>> next = least(bound -> bound.score(QUICKEST, within));
      if (next.isEmpty()) {
        best(new Objective(1, 1e-9), limits).ifPresent(all::add);
        return all;
      }
      all.add(next.get().design().orElseThrow());
      most = next.get().bound().qubits() / FRONTIER_STEP;
    }
  }

  /** The bound after looking more closely, if that does not divide the set. */
  public Bound closestBound() {
    return design().isEmpty() && parts().size() == 1 ? parts().get(0).bound() : bound();
  }

  /** Every design, with no help from the bounds. It is the yardstick for the search. */
  public Stream<D> all() {
    return design().map(Stream::of).orElseGet(() -> parts().stream().flatMap(Designs::all));
  }

  private List<Designs<D>> parts() {
    if (parts == null) {
      parts = divide();
    }
    return parts;
  }

  private Optional<Designs<D>> least(ToDoubleFunction<Bound> rank) {
    return leastBelow(rank, Double.POSITIVE_INFINITY);
  }

  Optional<Designs<D>> leastBelow(ToDoubleFunction<Bound> rank, double ceiling) {
    return leastSet(set -> rank.applyAsDouble(set.bound()), ceiling);
  }

  /** Always opens the set whose bound is least. When that is one design, no other can be better. */
  private Optional<Designs<D>> leastSet(ToDoubleFunction<Designs<D>> rank, double ceiling) {
    PriorityQueue<Open<D>> open =
        new PriorityQueue<>(List.of(new Open<>(this, rank.applyAsDouble(this), 0)));
    long order = 0;
    while (!open.isEmpty() && open.element().score() < ceiling) {
      Cancellation.check();
      Open<D> first = open.remove();
      Designs<D> set = first.set();
      double now = rank.applyAsDouble(set);
      if (now > first.score()) {
        open.add(new Open<>(set, now, first.order()));
      } else if (set.design().isPresent()) {
        return Optional.of(set);
      } else {
        for (Designs<D> part : set.parts()) {
          open.add(new Open<>(part, rank.applyAsDouble(part), ++order));
        }
      }
    }
    return Optional.empty();
  }
}
