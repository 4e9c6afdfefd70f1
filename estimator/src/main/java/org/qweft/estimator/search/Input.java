package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.SiteCost;
import org.qweft.machine.Compilation;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;

/** One form of a program, or a saved schedule, with the compilations that are kept of it. */
public interface Input {
  /** The machine's ways to compile it. */
  List<Plan> plans(Machine machine, Context context);

  /** The part on which plans are compared, unless they are compared on the whole. */
  Optional<Sample> sample(Goal goal);

  /** The gates that one compilation of the whole takes in. */
  double gates();

  /** Whether it is so wide and so long that even a sample takes seconds to compile. */
  boolean isHuge();

  /** What the reader of an estimate should know about it. */
  List<String> notes();

  /** The share of its magic states that come from stated counts, and not from gates. */
  double modelledShare(Context context);

  /**
   * The tree of its calls, for a run of that length. It is empty for a schedule, which has none.
   */
  Optional<CallCost> calls(Context context, List<SiteCost> sites, double nanos);

  /** The plan's compilation of the sample or of the whole, which is made only once. */
  Optional<Compilation> compile(Plan plan, Optional<Sample> sample);
}
