package org.qweft.machine;

import java.util.List;

/**
 * Identical units that take turns at one kind of work: ancilla factories, scratch blocks, ports or
 * magic-state factories.
 *
 * @param step the number of units is a multiple of it
 * @param options the kinds of unit, of which a design has one
 */
public record Pool(int step, List<Option> options) {
  /**
   * One kind of unit. Times are in nanoseconds.
   *
   * @param each the cost of every unit
   * @param once the cost of having any, such as the errors of all the states that the run takes
   * @param period the time that a unit takes for one piece of the profile's work
   * @param latency how long the run must wait for the units before it can begin
   * @param stock the pieces of work that a unit has done by then
   * @param most the number beyond which more units gain nothing
   */
  public record Option(
      Cost each, Cost once, double period, double latency, double stock, int most) {
    /** The same, with more error whatever the number of units. */
    public Option withError(double more) {
      return new Option(
          each,
          new Cost(
              once.atoms(),
              once.aods(),
              once.area(),
              once.error() + more,
              once.errorPerNanosecond()),
          period,
          latency,
          stock,
          most);
    }

    /** The same, where only that share of the stock is of use to the run. */
    public Option withStock(double share) {
      return new Option(each, once, period, latency, share * stock, share < 1 ? MOST_UNITS : most);
    }
  }

  /** No pool has more units. */
  public static final int MOST_UNITS = 10_000_000;

  public Pool {
    options = List.copyOf(options);
  }

  /** Units of one kind, whose work the profile gives in nanoseconds. */
  public static Pool of(int step, int most, Cost each) {
    return new Pool(step, List.of(new Option(each, Cost.NONE, 1, 0, 0, most)));
  }
}
