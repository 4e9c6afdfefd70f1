package org.qweft.estimator.goal;

import java.util.Optional;
import org.qweft.api.InfeasibleException;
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

  /** What to tell the user if no such design meets it, given how near the best came. */
  public InfeasibleException missedBy(String design, double errorRate, Optional<String> nearest) {
    return new InfeasibleException(
        miss(design, errorRate)
            + ": "
            + nearest.orElse("no source of magic states is good enough, with idle noise")
            + ". Lower qweft.hardware.error-rate, or raise qweft.hardware.coherence-time, qweft.budget or qweft.limits.distance.");
  }

  public String miss(String design, double errorRate) {
    return "No "
        + design
        + " meets the budget "
        + Words.brief(total)
        + " at error rate "
        + Words.brief(errorRate);
  }
}
