package org.qweft.machine;

/**
 * The one queueing model of factories on patches, whichever machine they feed. A copy that holds a
 * state waits, and each of the others finishes at random, once in a period on average. The model
 * follows the mean: the share of copies at work falls by a factor of e in each period.
 *
 * <p>So a stock is described by one time, at which it was or will be empty. Until then, every state
 * that is made is owed to a step that waits.
 */
public final class Stock {
  /** The time of a stock in which every copy holds a state. */
  public static final double FULL = Double.NEGATIVE_INFINITY;

  private Stock() {}

  /**
   * Takes states at the time {@code now}, and returns the stock's new time. If that is later than
   * now, the step must wait until then.
   *
   * @param share the states that are taken, over the number of copies
   */
  public static double take(double empty, double now, double share, double period) {
    double ahead = (empty - now) / period;
    double working = share + (ahead < 0 ? Math.exp(ahead) : 1 + ahead);
    return now + period * (working < 1 ? Math.log(working) : working - 1);
  }
}
