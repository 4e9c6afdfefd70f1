package org.qweft.machine;

import org.qweft.api.schedule.Schedule;
import org.qweft.machine.context.Context;

/** A schedule that is ready to be priced. It is immutable, and free of codes and error rates. */
public interface Compilation {
  Schedule schedule();

  /** About the number of steps that one replay visits. */
  long size();

  /** The choices of codes for this schedule. */
  Builds builds(Context context);
}
