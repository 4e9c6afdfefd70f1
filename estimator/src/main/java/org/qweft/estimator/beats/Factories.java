package org.qweft.estimator.beats;

import java.util.List;

/**
 * How the stocks of magic states rise and fall from beat to beat. Factories run at their mean rate:
 * a copy that holds a state waits, and each of the others finishes at random, once in a period on
 * average. A stock has one number for each source.
 */
final class Factories {
  /** A shorter run of equal beats is quicker to follow than to solve. */
  private static final int SHORT_RUN = 4;

  private final double[] durations;
  private final double[] copies;
  private final double[] periods;

  /** For each source, the mean time between two states while all its copies work. */
  private final double[] intervals;

  /**
   * For each source and duration, the part of the working copies that such a beat leaves at work.
   */
  private final double[][] unfinished;

  /** Beats last as long as one of the durations, and name it by its place. */
  Factories(List<BeatClock.Source> sources, double[] durations) {
    this.durations = durations;
    copies = new double[sources.size()];
    periods = new double[copies.length];
    intervals = new double[copies.length];
    unfinished = new double[copies.length][durations.length];
    for (int i = 0; i < copies.length; i++) {
      BeatClock.Source source = sources.get(i);
      if (source.copies() > 0) {
        copies[i] = source.copies();
        periods[i] = source.period();
        intervals[i] = source.period() / source.copies();
        for (int place = 0; place < durations.length; place++) {
          unfinished[i][place] = Math.exp(-durations[place] / source.period());
        }
      }
    }
  }

  /** Lets the factories work for that time. */
  void refill(double[] stock, double time) {
    for (int i = 0; i < stock.length && time > 0; i++) {
      if (stock[i] < copies[i]) {
        stock[i] = copies[i] - (copies[i] - stock[i]) * Math.exp(-time / periods[i]);
      }
    }
  }

  /**
   * Takes the states of a run of equal beats, lets the factories work during them, and returns how
   * long they waited. Only a single beat may take more than one kind of state.
   */
  double take(double[] stock, BeatList.Beats beats, int duration) {
    double stall = 0;
    for (int i = 0; i < stock.length; i++) {
      if (copies[i] > 0) {
        stall =
            Math.max(
                stall, intervals[i] * lack(stock, i, beats.demand(i), duration, beats.count()));
      }
    }
    return stall;
  }

  /** How many states of one source the beats find missing. */
  private double lack(double[] stock, int source, int demand, int duration, int beats) {
    double all = copies[source];
    double stays = unfinished[source][duration];
    double working = all - stock[source];
    double lack = 0;
    int followed = beats <= SHORT_RUN || stays == 1 || stays == 0 ? beats : 1;
    for (int beat = 0; beat < followed; beat++) {
      working += demand;
      if (working > all) {
        lack += working - all;
        working = all;
      }
      working *= stays;
    }
    int rest = beats - followed;
    if (rest > 0) {
      // While states last, the working copies near a steady number, by the same factor each beat.
      double decay = durations[duration] / periods[source];
      double steady = demand * stays / (1 - stays);
      double shortfall = all * stays + demand - all;
      double last = steady + (working - steady) * Math.exp(-decay * rest);
      if (shortfall > 0 && last > all * stays) {
        // The stock runs out, and from then on each beat lacks the same.
        double served =
            working + demand > all
                ? 0
                : Math.min(
                    rest - 1,
                    1 + Math.floor(Math.log((steady - working) / (steady + demand - all)) / decay));
        double then = steady + (working - steady) * (served == 0 ? 1 : Math.exp(-decay * served));
        lack += Math.max(0, then + demand - all) + (rest - served - 1) * shortfall;
        last = all * stays;
      }
      working = last;
    }
    stock[source] = all - working;
    return lack;
  }
}
