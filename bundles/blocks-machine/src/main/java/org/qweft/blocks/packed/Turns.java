package org.qweft.blocks.packed;

import java.util.Arrays;
import org.qweft.api.schedule.MagicState;

/**
 * A pool of identical units as a replay sees it: the times at which each is free, in rising order.
 */
public final class Turns {
  public static final int ANCILLA = 0;
  public static final int SCRATCH = 1;

  /** The factories that have room only for a narrow GPPM's ancilla and mask. */
  public static final int NARROW = 2;

  private static final int PORTS = 3;

  /** The pools before this one work ahead of need. From it on they are magic-state factories. */
  public static final int FACTORIES = 5;

  public static final int KINDS = FACTORIES + MagicState.values().length;

  /**
   * The times lie from {@link #head} on. They creep to the right, as early ones give way to late
   * ones.
   */
  private final double[] free;

  private final int size;
  private int head;

  /** Times in rising order. With none, the pool never makes anything wait. */
  public Turns(double[] times) {
    size = times.length;
    free = Arrays.copyOf(times, 2 * size);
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
    return size == 0 ? Double.NEGATIVE_INFINITY : free[head];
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
    if (size == 0) {
      return;
    }
    makeRoom(1);
    int end = head + size;
    int taken = after(from, head + 1, end) - 1;
    int place = after(until, taken + 1, end);
    if (place - taken <= taken - head + end - place) {
      System.arraycopy(free, taken + 1, free, taken, place - 1 - taken);
      free[place - 1] = until;
    } else {
      System.arraycopy(free, head, free, head + 1, taken - head);
      System.arraycopy(free, place, free, place + 1, end - place);
      free[place] = until;
      head++;
    }
  }

  /** When a step can begin that needs its machines so long after its start, in rising order. */
  public double ready(double[] needed) {
    double time = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < needed.length; i++) {
      double own = free[head + i] - needed[i];
      time = own > time ? own : time;
    }
    return time;
  }

  /** Keeps the earliest machines busy until so long after that time, in rising order. */
  public void keep(double time, double[] longer) {
    makeRoom(longer.length);
    int first = head + longer.length;
    int end = head + size;
    for (int i = longer.length - 1; i >= 0; i--) {
      double until = Math.max(free[head + i], time + longer[i]);
      int place = after(until, first, end);
      System.arraycopy(free, place, free, place + i + 1, end - place);
      free[place + i] = until;
      end = place;
    }
    head = first;
  }

  private void makeRoom(int more) {
    if (head + size + more > free.length) {
      System.arraycopy(free, head, free, 0, size);
      head = 0;
    }
  }

  /** The first place in a range with a later time, or else the range's end. */
  private int after(double time, int first, int end) {
    if (first == end || free[end - 1] <= time) {
      return end;
    } else if (free[first] > time) {
      return first;
    }
    int low = first + 1;
    for (int high = end; low < high; ) {
      int middle = (low + high) >>> 1;
      if (free[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** A copy of the times. */
  public double[] times() {
    return Arrays.copyOfRange(free, head, head + size);
  }
}
