package org.qweft.machine;

import java.util.List;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Service;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;

/**
 * One architecture. Its name is a value of {@code qweft.architecture}.
 *
 * <p>A machine only says what can be compiled and built, and what that costs. It has no search of
 * its own: the estimator chooses among its {@link Plan}s, {@link Build}s and {@link Sizes}.
 */
public interface Machine extends Service {
  /**
   * How reports show the machine.
   *
   * @param place among the machines, from the left or the top
   * @param colour in plots, as #rrggbb
   */
  record Label(String title, int place, String colour) {}

  /** Its label, where idle qubits lie in a code of that family. */
  Label label(String family);

  /** Whether {@code qweft.architecture=auto} may put it at the head of an estimate. */
  boolean isCandidate(Goal goal);

  /** Whether the user has named one of its codes, which is used even if it misses the budget. */
  boolean isForced(Context context);

  /**
   * The ways to compile the program. None is compiled yet.
   *
   * @throws InfeasibleException if the machine cannot run the program, with the reason
   */
  List<Plan> plans(Form form, Context context);

  /** The ways to price a saved schedule of this machine. */
  List<Plan> adopt(Compiled saved, Context context);
}
