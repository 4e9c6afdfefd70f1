package org.qweft.beats;

import java.util.List;

/** The stocks of both kinds of state during one pass of a body. */
final class Stocks {
  private final Factories t;
  private final Factories ccz;

  /** How long the factories have worked. */
  private double now;

  /** There is a source, and a number of states that are ready, for each of the kinds. */
  Stocks(List<BeatClock.Source> sources, double[] ready) {
    t = new Factories(sources.get(0), ready[0]);
    ccz = new Factories(sources.get(1), ready[1]);
  }

  /** Lets the factories work for that time. */
  void pass(double time) {
    now += time;
  }

  /**
   * Takes the states of a run of equal beats, lets the factories work during them, and returns how
   * long they waited. Only a single beat may take more than one kind of state.
   */
  double take(BeatList.Beats beats, double duration) {
    double stall = beats.t() + beats.ccz() == 0 ? 0 : stall(beats, duration);
    now += beats.count() * duration;
    return stall;
  }

  private double stall(BeatList.Beats beats, double duration) {
    return Math.max(
        t.take(beats.t(), beats.count(), duration, now),
        ccz.take(beats.ccz(), beats.count(), duration, now));
  }

  /** Writes down how many states are ready. */
  void save(double[] ready) {
    ready[0] = t.ready(now);
    ready[1] = ccz.ready(now);
  }

  /** Goes on with so many states ready. */
  void load(double[] ready) {
    now = 0;
    t.restart(ready[0]);
    ccz.restart(ready[1]);
  }
}
