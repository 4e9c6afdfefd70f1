package org.qweft.estimator.pricing;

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

  long qubits();

  /** The mean time between two batches. A batch for a port is one state. */
  double period();

  /** The probability that a delivered state is wrong. */
  double error();

  /** The time until so many copies have each delivered once. */
  double firstBatch(int copies);

  Footprint footprint(int copies);

  /** Its blocks or patches. */
  long blocks();

  /** The GPPMs that one batch takes. */
  BigDecimal gppms();

  Factory describe(int copies);

  /** What its figures rest on, as sentences. */
  Stream<String> caveats();

  /** The moves of so many copies, if it is made of single patches and has any. */
  default Optional<Timetable.Feeder> beats(int copies, int limit) {
    return Optional.empty();
  }
}
