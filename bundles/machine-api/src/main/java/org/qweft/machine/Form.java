package org.qweft.machine;

import java.util.Optional;
import java.util.function.Supplier;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.machine.context.Goal;

/** A program as it was written or as it was rewritten. It outlives the request. */
public interface Form {
  Program program();

  /** The gates that must be compiled. A loop's body counts once. */
  double gates();

  LogicalCounts counts(Goal goal);

  /** It is empty for a short program, and where the user asks for a full search. */
  Optional<Sample> sample(Goal goal);

  /**
   * Whether a compiler should pack the steps as they come and keep none, to save memory. They are
   * then compiled again if a backend reads them.
   */
  boolean isLong();

  /** A machine's own result for this program, which is computed once for each key. */
  <T> T kept(Record key, Class<T> type, Supplier<T> compute);
}
