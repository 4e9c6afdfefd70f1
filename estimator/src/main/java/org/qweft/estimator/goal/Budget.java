package org.qweft.estimator.goal;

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
}
