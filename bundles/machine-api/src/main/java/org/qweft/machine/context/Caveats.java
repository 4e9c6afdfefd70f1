package org.qweft.machine.context;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.Quantities;
import org.qweft.api.schedule.Schedule;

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

  /** For a source of magic states whose cost is stated and not compiled. */
  public static String ofStatedSource(String name) {
    return name.equals("cultivate")
        ? "Model: cultivation is priced from published figures, and is not compiled."
        : "Model: the states of " + name + " have a stated cost, and are not compiled.";
  }

  /** A phrase that says how far a rate lies below the rarest failures that were sampled. */
  public static String belowSamples(double failures, double sampled, String span) {
    return "%s failures in %s, %s decades below the samples"
        .formatted(
            Quantities.brief(failures), span, Quantities.brief(Math.log10(sampled / failures)));
  }
}
