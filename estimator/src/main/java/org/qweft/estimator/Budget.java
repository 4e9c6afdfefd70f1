package org.qweft.estimator;

import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;

/**
 * The error budget, split evenly between gadgets, magic states and rotations, as far as there are
 * any.
 */
record Budget(double total, LogicalCounts counts) {
  boolean rotates() {
    return counts.rotationCount().signum() > 0;
  }

  boolean needsMagic() {
    return rotates() || counts.tCount().signum() > 0 || counts.cczCount().signum() > 0;
  }

  /** One of the equal parts. */
  double part() {
    return total / (rotates() ? 3 : needsMagic() ? 2 : 1);
  }

  double rotationAccuracy() {
    return part() / Math.max(1, counts.rotationCount().doubleValue());
  }

  int tPerRotation(Settings settings) {
    double bits = -Math.log(Math.max(Double.MIN_NORMAL, rotationAccuracy())) / Math.log(2);
    return rotates()
        ? (int) Math.ceil(settings.get(Options.T_PER_BIT) * bits + settings.get(Options.T_OFFSET))
        : 0;
  }
}
