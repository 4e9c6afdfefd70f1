package org.qweft.estimator.packed;

import org.qweft.api.schedule.MagicState;

/** Identical machines that take turns: the times at which each is free, in rising order. */
public final class Pool {
  public static final int ANCILLA = 0;
  public static final int SCRATCH = 1;

  /** The factories that have room only for a narrow GPPM's ancilla and mask. */
  public static final int NARROW = 2;

  private static final int PORTS = 3;

  /** The pools before this one work ahead of need. From it on they are magic-state factories. */
  public static final int FACTORIES = 5;

  public static final int KINDS = FACTORIES + MagicState.values().length;

  private final double[] free;

  /** Times in rising order. With none, the pool never makes anything wait. */
  public Pool(double[] free) {
    this.free = free;
  }

  /** The pool of the state's factories. */
  @SuppressWarnings("EnumOrdinal")
  public static int of(MagicState state) {
    return FACTORIES + state.ordinal();
  }

  /** The pool of the ports that take the state. */
  public static int portOf(MagicState state) {
    return PORTS + (state == MagicState.T ? 0 : 1);
  }

  public double earliest() {
    return free.length == 0 ? Double.NEGATIVE_INFINITY : free[0];
  }

  /** Keeps the earliest machine busy until then. */
  public void occupy(double until) {
    occupy(Double.NEGATIVE_INFINITY, until);
  }

  /**
   * Keeps a machine busy from one time until another. Of those that are free by then it takes the
   * last, which leaves the earlier ones to steps that can begin sooner.
   */
  public void occupy(double from, double until) {
    if (free.length == 0) {
      return;
    }
    int taken = lastBy(from, 0);
    int place = lastBy(until, taken);
    System.arraycopy(free, taken + 1, free, taken, place - taken);
    free[place] = until;
  }

  /** The last machine from {@code first} on that is free by then, or else that first one. */
  private int lastBy(double time, int first) {
    int low = first;
    for (int high = free.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (free[middle] <= time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The pool's own array. Whoever changes it must keep it in order. */
  public double[] sorted() {

    return free;
  }
}
