package org.qweft.estimator.errors;

import java.util.List;

/**
 * One code's failures in a round, from its own failure spectrum.
 *
 * @param logs their logarithm, at error rates in equal ratios from {@code first} to {@code last}
 */
record SampledCurve(double first, double last, List<Double> logs) {
  /** Beyond the table, its outermost step is continued. */
  double at(double errorRate) {
    double place = Math.log(errorRate / first) / Math.log(last / first) * (logs.size() - 1);
    int below = (int) Math.max(0, Math.min(logs.size() - 2, Math.floor(place)));
    return Math.min(
        1, Math.exp(logs.get(below) + (place - below) * (logs.get(below + 1) - logs.get(below))));
  }
}
