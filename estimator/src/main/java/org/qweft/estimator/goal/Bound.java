package org.qweft.estimator.goal;

/**
 * What every design in a set needs at least. For a single design that is timed, it is its cost.
 * Times are in nanoseconds.
 *
 * @param fixedQubits those that do not depend on how many machines there are
 * @param volume the machines' work, in atoms x time: a run of time T has volume / T qubits more
 * @param longest the longest run that idle errors leave within the budget
 */
public record Bound(
    double qubits, double fixedQubits, double volume, double time, double longest, double aods) {
  /** No work is done in less than a microsecond, and over no time it would take endless qubits. */
  private static final double SHORTEST = 1e3;

  /** Of a set about which nothing is known. */
  public static final Bound NOTHING = of(0, 0, 0);

  /** Of a set with no design. */
  public static final Bound EMPTY = new Bound(0, 0, 0, 1, 0, 0);

  public static Bound of(double qubits, double time, double aods) {
    return new Bound(qubits, qubits, 0, time, Double.POSITIVE_INFINITY, aods);
  }

  /** A weaker bound, for designs that may be quicker by that factor and may fail less often. */
  public Bound loosened(double factor) {
    return new Bound(
        qubits, fixedQubits, volume * factor, time * factor, Double.POSITIVE_INFINITY, aods);
  }

  /** The least score of a design within the limits, or infinity if there can be none. */
  public double score(Objective objective, Limits limits) {
    double shortest =
        volume == 0
            ? time
            : Math.max(Math.max(SHORTEST, time), volume / (limits.qubits() - fixedQubits));
    double most = Math.min(longest, limits.longest());
    if (qubits > limits.qubits() || aods > limits.aods() || shortest > most) {
      return Double.POSITIVE_INFINITY;
    }
    if (volume == 0) {
      return objective.score(qubits, time);
    }
    // The score is convex in log T, and falls until the machines' share of the qubits is the
    // weight of time over that of qubits, or until there is only one machine of each kind.
    double turning =
        volume * (objective.qubitWeight() / objective.timeWeight() - 1) / Math.max(1, fixedQubits);
    double best =
        Math.max(
            shortest,
            Math.min(Math.min(turning, most), volume / Math.max(1, qubits - fixedQubits)));
    return objective.score(Math.max(qubits, fixedQubits + volume / best), best);
  }

  /** Whether a design can be within the goal's limits. */
  public boolean isOpen(Goal goal) {
    return score(goal.objective(), goal.limits()) < Double.POSITIVE_INFINITY;
  }

  /**
   * For a design's cost on a whole program: it keeps the rank that a sample gave it, unless it
   * misses the goal.
   */
  public Bound rankedAs(Bound sample, Goal goal) {
    return isOpen(goal)
        ? of(Math.min(qubits, sample.qubits), Math.min(time, sample.time), aods)
        : this;
  }

  /** The least factor by which a design is beyond the limits. */
  public double excess(Limits limits) {
    return time > longest ? Double.POSITIVE_INFINITY : limits.excess(qubits, time, aods);
  }
}
