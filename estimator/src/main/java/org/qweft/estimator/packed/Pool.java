package org.qweft.estimator.packed;

import java.util.Arrays;
import org.qweft.api.schedule.MagicState;

/** Identical machines that take turns: a heap of the times at which each is free. */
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
    if (free.length == 0) {
      return;
    }
    int at = 0;
    for (int child = 1; child < free.length; child = 2 * at + 1) {
      if (child + 1 < free.length && free[child + 1] < free[child]) {
        child++;
      }
      if (free[child] >= until) {
        break;
      }
      free[at] = free[child];
      at = child;
    }
    free[at] = until;
  }

  /** The heap's own array, in rising order. */
  public double[] sorted() {
    Arrays.sort(free);
    return free;
  }
}
