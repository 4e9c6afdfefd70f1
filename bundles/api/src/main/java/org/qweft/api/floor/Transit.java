package org.qweft.api.floor;

import java.util.function.DoubleUnaryOperator;

/**
 * A stretch of moves during which a block runs no syndrome round.
 *
 * @param time in nanoseconds
 * @param noise what idling and transfers add to the error of the block's mean atom
 */
public record Transit(double time, double noise) {
  /**
   * Noise that comes at once is priced as if it were spread over so many rounds, for a chain of
   * faults reaches over several. docs/checks.md has the check.
   */
  public static final int BURST_ROUNDS = 3;

  public static final Transit NONE = new Transit(0, 0);

  public Transit plus(Transit other) {
    return new Transit(time + other.time, noise + other.noise);
  }

  /** The failures that its noise adds, given those of a round as a function of further noise. */
  public double failures(DoubleUnaryOperator perRound) {
    return BURST_ROUNDS
        * (perRound.applyAsDouble(noise / BURST_ROUNDS) - perRound.applyAsDouble(0));
  }
}
