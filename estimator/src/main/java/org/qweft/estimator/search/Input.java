package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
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

  /** What the reader of an estimate should know about it. */
  List<String> notes();

  /** The plan's compilation of the sample or of the whole, which is made only once. */
  Optional<Compilation> compile(Plan plan, Optional<Sample> sample);
}
