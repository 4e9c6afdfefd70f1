package org.qweft.machine;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.HardwareModel;

/** One copy of a magic-state factory with all that feeds it, priced. Times are in nanoseconds. */
public interface MagicFactory {
  MagicState state();

  /** Without the spare atoms, which its floor plan has. */
  long atoms();

  /** The mean time between two batches. A batch from patches is one state. */
  double period();

  /** The probability that a delivered state is wrong. */
  double error();

  /** The time until a copy has its first batch ready to leave. */
  double latency();

  /** The share of the copies that have a batch by then. */
  default double firstStock() {
    return 1;
  }

  HardwareModel.Layout layout();

  /**
   * The failures that a journey adds to one of its patches, if they are smaller than those of that
   * distance.
   */
  default OptionalDouble smallerError(Transit journey, int distance) {
    return OptionalDouble.empty();
  }

  /** Its blocks or patches. */
  long blocks();

  /** The GPPMs that one batch takes. */
  BigDecimal gppms();

  Factory describe(int copies);

  /** What its figures rest on, as sentences. */
  Stream<String> caveats();

  /** The moves of so many copies. */
  Timetable.Feeder timetable(int copies, int limit);

  /**
   * The factory as an option of a pool whose work is counted in batches.
   *
   * @param states all that the run takes, in so many {@code batches}
   * @param waiting the failures in a nanosecond of the batch that a copy holds
   */
  default Pool.Option option(double states, double batches, double waiting) {
    // Copies run in step, so those that lie within one field share their AODs.
    Footprint one = layout().footprint();
    double aods = layout().shareOfAods();
    double further = aods * Math.min(1, layout().fields());
    return new Pool.Option(
        new Cost((double) (atoms() + layout().plan().allSpares()), further, one.area(), 0, waiting),
        new Cost(0, aods - further, 0, states * error(), 0),
        period(),
        latency(),
        firstStock(),
        (int) Math.min(Pool.MOST_UNITS, Math.ceil(batches / firstStock())));
  }
}
