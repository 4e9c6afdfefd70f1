package org.qweft.beats;

import java.util.Arrays;
import org.qweft.api.schedule.Step;

/**
 * Times the transfers of one pass of a body. The ports take them in turn, and each begins its next
 * fetch as soon as it is free : ahead of need. A store serves its transfers one at a time, and in
 * order.
 */
final class PortQueue {
  private final BeatClock.Ports ports;
  private final double[] free;

  /** By a store's block number, when its latest transfer ends. */
  private double[] served = new double[0];

  private int turn;

  /** The port of the latest transfer, and when it begins and ends there. */
  int port;

  double start;
  double end;

  PortQueue(BeatClock.Ports ports) {
    this.ports = ports;
    free = new double[ports.count()];
  }

  /** Returns how long the patches wait for a transfer that is due now. */
  double take(Step.Transfer.Mode mode, int store, double now) {
    boolean back = mode == Step.Transfer.Mode.WRITE_BACK;
    port = turn;
    turn = turn + 1 == free.length ? 0 : turn + 1;
    if (store >= served.length) {
      served = Arrays.copyOf(served, 2 * store + 1);
    }
    start = Math.max(free[port], Math.max(back ? now : 0, served[store] - ports.making()));
    end = start + (mode == Step.Transfer.Mode.MOVE ? ports.moving() : ports.plain());
    // A port keeps the patches that it has fetched until they are wanted.
    free[port] = Math.max(now, end);
    served[store] = end;
    return (back ? start : free[port]) - now;
  }

  /** How long it takes from now until all ports are free. */
  double drain(double now) {
    double last = now;
    for (double time : free) {
      last = Math.max(last, time);
    }
    return last - now;
  }

  /** Other transfers have had the ports until now. */
  void resume(double now) {
    Arrays.fill(free, now);
  }
}
