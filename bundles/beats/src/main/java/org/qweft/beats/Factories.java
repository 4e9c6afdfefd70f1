package org.qweft.beats;

import org.qweft.machine.Stock;

/**
 * The {@link Stock} of one kind of magic state, for runs of equal beats. Most beats take no state,
 * so the stock is brought up to date only when one is taken.
 */
final class Factories {
  /** A shorter run of equal beats is quicker to follow than to solve. */
  private static final int SHORT_RUN = 4;

  private final double copies;
  private final double period;

  /** The copies that held no state at the time {@link #since}. */
  private double working;

  private double since;

  /** With so many states ready at time 0. */
  Factories(BeatClock.Source source, double ready) {
    copies = source.copies();
    period = source.period();
    restart(ready);
  }

  /** Begins again at time 0. */
  void restart(double ready) {
    working = copies - ready;
    since = 0;
  }

  /** The states that are ready at that time. */
  double ready(double now) {
    return copies - working(now);
  }

  private double working(double now) {
    return working > 0 && now > since ? working * Math.exp((since - now) / period) : working;
  }

  /**
   * Takes the states for a run of equal beats that begins now, and returns how long they wait. That
   * wait is no part of the factories' time, for it is spent on the missing states.
   */
  double take(int demand, int beats, double duration, double now) {
    if (demand == 0 || copies == 0) {
      return 0;
    }
    working = working(now);
    since = beats == 1 ? now : now + beats * duration;
    double lack = beats == 1 ? lack(demand) : lack(demand, beats, duration / period);
    return lack * period / copies;
  }

  /** How many states one beat finds missing. */
  private double lack(int demand) {
    double wanted = working + demand;
    working = wanted > copies ? copies : wanted;
    return wanted - working;
  }

  /** The same for a run of beats, each of which lasts {@code decay} periods. */
  private double lack(int demand, int beats, double decay) {
    double stays = Math.exp(-decay);
    double lack = 0;
    int followed = beats <= SHORT_RUN || stays == 1 || stays == 0 ? beats : 1;
    for (int beat = 0; beat < followed; beat++) {
      lack += lack(demand);
      working *= stays;
    }
    int rest = beats - followed;
    if (rest > 0) {
      // While states last, the working copies near a steady number, by the same factor each beat.
      double steady = demand * stays / (1 - stays);
      double shortfall = copies * stays + demand - copies;
      double last = steady + (working - steady) * Math.exp(-decay * rest);
      if (shortfall > 0 && last > copies * stays) {
        // The stock runs out, and from then on each beat lacks the same.
        double served =
            working + demand > copies
                ? 0
                : Math.min(
                    rest - 1,
                    1
                        + Math.floor(
                            Math.log((steady - working) / (steady + demand - copies)) / decay));
        double then = steady + (working - steady) * (served == 0 ? 1 : Math.exp(-decay * served));
        lack += Math.max(0, then + demand - copies) + (rest - served - 1) * shortfall;
        last = copies * stays;
      }
      working = last;
    }
    return lack;
  }
}
