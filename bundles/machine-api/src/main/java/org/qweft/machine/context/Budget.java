package org.qweft.machine.context;

import java.util.List;
import java.util.Optional;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.api.program.LogicalCounts;

/**
 * The error budget, split evenly between gadgets, magic states and rotations, as far as there are
 * any.
 */
public record Budget(double total, LogicalCounts counts) {
  public boolean rotates() {
    return counts.rotationCount().signum() > 0;
  }

  public boolean needsMagic() {
    return rotates() || counts.tCount().signum() > 0 || counts.cczCount().signum() > 0;
  }

  /** One of the equal parts. */
  public double part() {
    return total / (rotates() ? 3 : needsMagic() ? 2 : 1);
  }

  public double rotationAccuracy() {
    return part() / Math.max(1, counts.rotationCount().doubleValue());
  }

  public int tPerRotation(Goal.SynthesisRule rule) {
    return rotates() ? rule.tCount(rotationAccuracy()) : 0;
  }

  /**
   * What to tell the user if no design that was found meets it.
   *
   * @param nearest how near the best design came
   * @param obstacles the properties of the hardware that add most to its error, the worst first
   */
  public InfeasibleException missedBy(
      double errorRate, Optional<String> nearest, List<String> obstacles) {
    return new InfeasibleException(
        "The search found no design that meets "
            + at(errorRate)
            + ": "
            + nearest.orElse("no source of magic states is good enough, with idle noise")
            + "."
            + (obstacles.isEmpty()
                ? ""
                : " What stands most in the way is " + String.join(", and then ", obstacles) + ".")
            + " Improve the hardware, or raise qweft.budget or qweft.limits.distance.");
  }

  /** The budget and the error rate, as part of a sentence. */
  public String at(double errorRate) {
    return "the budget "
        + Quantities.brief(total)
        + " at error rate "
        + Quantities.brief(errorRate);
  }
}
