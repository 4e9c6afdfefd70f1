package org.qweft.estimator.result;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.schedule.Schedule;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Words;

/** The sentences that the estimates of all machines share. */
public final class Caveats {
  private Caveats() {}

  /** What the price of rotations, branches and loops rests on. */
  public static List<String> ofProgram(
      Goal goal, Schedule schedule, boolean branches, boolean loops) {
    List<String> all = new ArrayList<>();
    schedule
        .synthesis()
        .filter(synthesis -> !synthesis.standIn().isEmpty())
        .ifPresent(synthesis -> all.add(goal.synthesis().caveat(synthesis)));
    if (branches) {
      all.add("A branch on a measurement is priced at its costlier arm.");
    }
    if (loops) {
      all.add(
          "A loop that ends on an outcome is priced at "
              + goal.loopPasses()
              + " passes ("
              + Options.LOOP_PASSES.key()
              + ").");
    }
    return all;
  }

  public static String ofGuards(boolean factories) {
    return "Every conditional gate and correction is priced as if it ran"
        + (factories ? ", and factories at their mean rate." : ".");
  }

  /** The last sentences: on the baselines and the hardware. */
  public static List<String> ofModels(Models models) {
    return Stream.concat(
            Stream.of(
                "Model: the baselines are priced from the counts alone: one step at a time, with free Cliffords."),
            models.machine().assumptions().stream())
        .toList();
  }

  public static List<String> warnings(
      BlockCode code, double error, Budget budget, List<Baseline> baselines) {
    List<String> warnings = new ArrayList<>();
    if (error > budget.total()) {
      warnings.add(
          code.parameters()
              + " misses the budget "
              + Words.brief(budget.total())
              + ": the error is "
              + Words.brief(Math.min(1, error))
              + ".");
    }
    if (baselines.isEmpty()) {
      warnings.add("No surface code meets the budget, so there is no baseline.");
    }
    return warnings;
  }
}
