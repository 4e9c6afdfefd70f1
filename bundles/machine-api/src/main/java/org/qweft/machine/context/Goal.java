package org.qweft.machine.context;

import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.schedule.Synthesis;

/**
 * What a request asks of the estimator, parsed once.
 *
 * @param settings for the services, which have properties of their own
 * @param samples whether designs for a long program are compared on a sample of it
 * @param details whether the range and the split of the runtime are worked out
 * @param loopPasses the passes at which a loop that ends on an outcome is priced
 */
public record Goal(
    Settings settings,
    double budget,
    Objective objective,
    Limits limits,
    int maxDistance,
    boolean samples,
    boolean frontier,
    boolean bySource,
    boolean details,
    int loopPasses,
    SynthesisRule synthesis,
    SurfaceErrors surface,
    boolean allMachines) {
  /** A rotation to accuracy e takes ceil(perBit log2(1/e) + offset) T gates. */
  public record SynthesisRule(double perBit, double offset) {
    /** Without ancillas, no known method takes fewer T gates for each bit of accuracy. */
    private static final double ANCILLA_FREE = 3;

    /** What an estimate says of the rule. */
    public String caveat(Synthesis synthesis) {
      return "Model: a rotation is priced as "
          + synthesis.tCount()
          + " T gates, for accuracy "
          + Quantities.brief(synthesis.accuracy())
          + (perBit < ANCILLA_FREE
              ? ". So few take a mixed-fallback protocol, whose ancilla and fallback are not compiled."
              : ".");
    }

    int tCount(double accuracy) {
      double bits = -Math.log(Math.max(Double.MIN_NORMAL, accuracy)) / Math.log(2);
      return (int) Math.ceil(perBit * bits + offset);
    }
  }

  public static Goal of(Settings settings) {
    return new Goal(
        settings,
        settings.get(Options.BUDGET),
        Objective.of(settings),
        Limits.of(settings),
        settings.get(Options.MAX_DISTANCE),
        settings.get(Options.SEARCH).equals("sampled"),
        settings.get(Options.FRONTIER),
        settings.get(SiteCost.WANTED),
        settings.get(Options.DETAILS),
        settings.get(Options.LOOP_PASSES),
        new SynthesisRule(settings.get(Options.T_PER_BIT), settings.get(Options.T_OFFSET)),
        SurfaceErrors.stated(settings),
        settings.get(Options.MACHINES).equals("all"));
  }
}
