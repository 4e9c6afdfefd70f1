package org.qweft.estimator.goal;

/**
 * How often a surface-code patch fails: prefactor (p / threshold)^((d + 1) / 2) in a cycle of d
 * rounds.
 */
public record SurfaceErrors(double prefactor, double threshold) {
  /** A round has four layers of gates, and its idle noise is spread evenly over them. */
  public static final double IDLE_WEIGHT = 0.25;

  /** The failures of so many patches in one cycle. */
  public double perCycle(int patches, int distance, double errorRate) {
    return patches * prefactor * Math.pow(errorRate / threshold, Math.ceil(distance / 2.0));
  }
}
