package org.qweft.replay;

/**
 * The room that an event takes for a while: a box that goes from one place to another. It speeds up
 * evenly for the time {@code ramp}, which is that to the top speed, or for half of its time if that
 * is less. It then cruises, and brakes as it sped up.
 */
record Claim(
    int event, MoveFile.Box start, MoveFile.Box end, double from, double until, double ramp) {
  /** Two boxes that cannot be told apart after so many halvings of their time count as meeting. */
  private static final int HALVINGS = 10;

  boolean meets(Claim other, double gap) {
    double first = Math.max(from, other.from);
    double last = Math.min(until, other.until);
    return from < other.until - EventRun.NANOSECOND
        && other.from < until - EventRun.NANOSECOND
        && start.with(end).isNearer(other.start.with(other.end), gap)
        && meets(other, gap, first, last, HALVINGS);
  }

  private boolean meets(Claim other, double gap, double first, double last, int halvings) {
    double middle = (first + last) / 2;
    return swept(first, last).isNearer(other.swept(first, last), gap)
        && (halvings == 0
            || meets(other, gap, first, middle, halvings - 1)
            || meets(other, gap, middle, last, halvings - 1));
  }

  private MoveFile.Box swept(double first, double last) {
    return start.equals(end) ? start : at(first).with(at(last));
  }

  /** Rounded outward. */
  private MoveFile.Box at(double time) {
    double rising = Math.min(ramp, (until - from) / 2);
    double braking = Math.max(0, time - (until - rising));
    double speeding = Math.min(rising, time - from);
    double way =
        (speeding * speeding / (2 * rising)
                + (time - from - speeding)
                - braking * braking / (2 * rising))
            / (until - from - rising);
    return new MoveFile.Box(
        start.left() + (int) Math.floor(way * (end.left() - start.left())),
        start.top() + (int) Math.floor(way * (end.top() - start.top())),
        start.right() + (int) Math.ceil(way * (end.right() - start.right())),
        start.bottom() + (int) Math.ceil(way * (end.bottom() - start.bottom())));
  }
}
