package org.qweft.estimator.search;

import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Limits;
import org.qweft.machine.context.Objective;

/**
 * What one search wants. It scores every design, so that a search which begins beyond the budget or
 * the limits is led back within them, or else ends at the nearest miss.
 *
 * @param budget the most error
 */
record Aim(Objective objective, Limits limits, double budget) {
  /**
   * Any design beyond the limits scores worse than all within them, and likewise for the budget.
   */
  private static final double BEYOND_LIMITS = 1e4;

  private static final double BEYOND_BUDGET = 1e7;

  /** Beyond either, the excess counts this many times as much as the objective. */
  private static final double EXCESS = 200;

  /** A guess may overstate a time by this factor, and an error by that one. */
  private static final double TIME_DOUBT = 1.15;

  private static final double ERROR_DOUBT = 1.03;

  /** An error of up to so many budgets may be mended by a larger code or other factories. */
  private static final double MENDABLE = 2;

  /** The cost then grows about as this power of the excess. */
  private static final double MENDING = 0.3;

  Aim within(Limits other) {
    return new Aim(objective, other, budget);
  }

  Aim withBudget(double other) {
    return new Aim(objective, limits, other);
  }

  Aim withoutBudget() {
    return withBudget(Double.POSITIVE_INFINITY);
  }

  /** The least time, within all other limits. */
  Aim quickest() {
    return new Aim(Objective.TIME, limits.with(limits.qubits(), Double.POSITIVE_INFINITY), budget);
  }

  boolean isJustTooSlow(Figures design) {
    return !isMet(score(design)) && isMet(lenient().score(design));
  }

  /** For a guess, which may put a design beyond the budget or a limit that it really keeps. */
  Aim lenient() {
    return new Aim(
        objective, limits.with(limits.qubits(), TIME_DOUBT * limits.nanos()), ERROR_DOUBT * budget);
  }

  /** Lower is better. Within the budget and the limits, it is the logarithm of the cost. */
  double score(Figures design) {
    double cost = cost(design);
    if (design.error() > budget) {
      return BEYOND_BUDGET + EXCESS * Math.log(design.error() / budget) + cost;
    }
    return limits.allow(design)
        ? cost
        : BEYOND_LIMITS + EXCESS * Math.log(limits.excess(design)) + cost;
  }

  /**
   * The score that a design promises: its own, or that of a mended one if it just misses the
   * budget.
   */
  double promise(Figures design) {
    double excess = design.error() / budget;
    return excess > 1 && excess < MENDABLE
        ? withoutBudget().score(design) + MENDING * Math.log(excess)
        : score(design);
  }

  /** The logarithm of the design's cost, whatever its error and its limits. */
  double cost(Figures design) {
    return objective.score(design.atoms(), design.runtime());
  }

  /** Whether a design with that score keeps to the budget and the limits. */
  static boolean isMet(double score) {
    return score < BEYOND_LIMITS;
  }

  static boolean meetsBudget(double score) {
    return score < BEYOND_BUDGET;
  }
}
