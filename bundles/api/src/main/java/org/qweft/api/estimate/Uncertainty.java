package org.qweft.api.estimate;

import java.util.Map;
import java.util.Optional;

/**
 * How far an estimate lies beyond the measured error rates, and what the fit's confidence band
 * allows.
 *
 * @param errorRate the data blocks' error rate, with idle noise
 * @param best the design at the band's lower edge
 * @param worst the design at its upper edge, if one meets the budget there
 * @param chosen the error of the estimate's own design at the two edges
 * @param otherModels by the name of each other error model, the design that the same schedule needs
 *     under it, if it has one
 */
public record Uncertainty(
    Sampled sampled,
    double errorRate,
    Optional<Estimate.Point> best,
    Optional<Estimate.Point> worst,
    Optional<Errors> chosen,
    Map<String, Optional<Estimate.Point>> otherModels) {
  /**
   * How far the samples go that the error rate of the design's code rests on.
   *
   * @param chosenCode whether they are of that very code
   */
  public record Sampled(
      int largestDistance, double lowestErrorRate, double highestErrorRate, boolean chosenCode) {}

  /** Probabilities that the run fails. The factories keep the error that they were chosen with. */
  public record Errors(double best, double worst) {}
}
