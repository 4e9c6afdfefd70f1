package org.qweft.api.service;

import java.util.function.IntFunction;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.program.Program;

/** Finds the best design for a program or a schedule, and prices it. */
public interface Estimator extends Service {
  /** An estimate, the schedule that it is the cost of, and its timetable with up to so many entries. */
record Priced(Compiled compiled, Estimate estimate, IntFunction<Timetable> timetable) {}

  /** Compiles for each grid side and keeps the best, or throws {@link InfeasibleException}. */
  Priced estimate(Program program, Settings settings, Services services);

  /** Prices a schedule at its own grid side, or throws {@link InfeasibleException}. */
  Priced estimate(Compiled compiled, Settings settings, Services services);
}
