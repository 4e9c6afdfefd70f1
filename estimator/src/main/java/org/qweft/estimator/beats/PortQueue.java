package org.qweft.estimator.beats;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.qweft.api.schedule.Step;

/**
 * Times the transfers of one pass of a body. The ports take them in turn, and each begins its next
 * fetch as soon as it is free and the column has been written back: ahead of need.
 */
final class PortQueue {
  private final BeatClock.Ports ports;
  private final double[] free;
  private final Map<Integer, Double> written = new HashMap<>();
  private int turn;

  PortQueue(BeatClock.Ports ports) {
    this.ports = ports;
    free = new double[ports.count()];
  }

  /** Returns how long the patches wait for a transfer that is due now. */
  double take(Step.Transfer.Mode mode, int column, double now) {
    int port = turn++ % free.length;
    if (mode == Step.Transfer.Mode.WRITE_BACK) {
      double start = Math.max(now, free[port]);
      free[port] = start + ports.plain();
      written.put(column, free[port]);
      return start - now;
    }
    // The port keeps the fetched patches until they are wanted.
    free[port] = Math.max(now, Math.max(free[port], written.getOrDefault(column, 0.0)) + (mode == Step.Transfer.Mode.MOVE ? ports.moving() : ports.plain()));
    return free[port] - now;
  }

  /** How long it takes from now until all ports are free. */
  double drain(double now) { return Math.max(0, Arrays.stream(free).max().orElse(0) - now); }

  /** Other transfers have had the ports until now. */
  void resume(double now) { Arrays.fill(free, now); }
}
