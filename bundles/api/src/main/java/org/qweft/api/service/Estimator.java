package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.qweft.api.Settings;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Program;

/** Finds the best design for a program or a schedule, and prices it. */
public interface Estimator extends Service {
  /**
   * An estimate, the schedule that it is the cost of, and its timetable with up to so many entries.
   *
   * @param placed gives the gates that the machine's gadgets receive, as {@link Strategy#placed}
   *     describes them, if they are known
   */
  record Priced(
      Compiled compiled,
      Estimate estimate,
      IntFunction<Timetable> timetable,
      Supplier<Optional<Program>> placed) {}

  /**
   * A program or a schedule that can be priced under many settings. It keeps what it has compiled,
   * and is thread-safe.
   */
  interface Prepared {
    /** The best design, or an {@link org.qweft.api.InfeasibleException}. */
    Priced estimate(Settings settings, Services services);
  }

  /**
   * One block beside one ancilla factory. The GPPM pairs one row of two blocks. Times are in
   * nanoseconds.
   */
  record BlockCost(
      Code code,
      long atoms,
      double round,
      double failurePerRound,
      long gppmAtoms,
      double gppmTime,
      double gppmError,
      double cnotTime,
      double translationTime) {}

  /** The program is compiled for each grid side that may be the best. */
  Prepared prepare(Program program);

  /** The schedule is priced at its own grid side. */
  Prepared prepare(Compiled compiled);

  /** The cost of each catalogue code. */
  List<BlockCost> blocks(Settings settings, Services services);
}
