package org.qweft.machine;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.MagicState;

/** One copy of a magic-state factory with all that feeds it, priced. Times are in nanoseconds. */
public interface MagicFactory {
  MagicState state();

  long atoms();

  /** The mean time between two batches. A batch from patches is one state. */
  double period();

  /** The probability that a delivered state is wrong. */
  double error();

  /** The time until so many copies have delivered their first batches. */
  double firstBatch(int copies);

  /** The share of the copies that have a batch by then. */
  default double firstStock() {
    return 1;
  }

  Footprint footprint(int copies);

  /** Its blocks or patches. */
  long blocks();

  /** The GPPMs that one batch takes. */
  BigDecimal gppms();

  Factory describe(int copies);

  /** What its figures rest on, as sentences. */
  Stream<String> caveats();

  /** The moves of so many copies. A source with a stated cost has none to show. */
  Optional<Timetable.Feeder> timetable(int copies, int limit);

  /**
   * The factory as an option of a pool whose work is counted in batches.
   *
   * @param states all that the run takes, in so many {@code batches}
   * @param waiting the failures in a nanosecond of the batch that a copy holds
   */
  default Pool.Option option(double states, double batches, double waiting) {
    // Copies of patches share their AODs, and copies of blocks do not.
    long first = footprint(1).aods();
    long further = footprint(2).aods() - first;
    return new Pool.Option(
        new Cost((double) atoms(), (double) further, 0, waiting),
        new Cost(0, (double) (first - further), states * error(), 0),
        period(),
        firstBatch(1),
        firstStock(),
        (int) Math.min(Pool.MOST_UNITS, Math.ceil(batches / firstStock())));
  }
}
