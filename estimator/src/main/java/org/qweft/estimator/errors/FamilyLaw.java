package org.qweft.estimator.errors;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Source;
import org.qweft.api.code.Code;

/**
 * Prices the unsampled codes of one family. The logarithm of a block's failures in a round is
 * linear in 1, ln k, h, h ln p, ln w, h ln w, h ln k and, above the anchor, h ln(p / anchor). Here
 * h is half the distance, rounded up, and w the mean check weight.
 *
 * @param covariance of the coefficients for one more code, so it holds the codes' own scatter
 */
record FamilyLaw(
    CalibrationFile.Law stated,
    List<Double> coefficients,
    List<List<Double>> covariance,
    CalibrationFile.Quantiles quantiles) {
  private static final int TERMS = 8;

  /** By the file's version, the terms that its laws have. The others are then 0. */
  private static final List<Integer> TERMS_BY_VERSION = List.of(5, 7, TERMS);

  /** Checks the law that the file has at that JSON pointer. */
  static FamilyLaw read(
      Source source, CalibrationFile file, String at, CalibrationFile.@Nullable Law law) {
    if (law == null
        || Math.min(law.largestDistance(), law.largestK()) <= 0
        || Math.min(law.lowestErrorRate(), law.highestErrorRate()) <= 0) {
      throw source.error(
          0,
          "largestDistance, largestK, lowestErrorRate and highestErrorRate must be above 0 at "
              + at);
    }
    int terms = TERMS_BY_VERSION.get(file.versionNumber() - 1);
    List<Double> coefficients = padded(source, at + "/coefficients", law.coefficients(), terms);
    if (coefficients.get(3) <= 0) {
      throw source.error(
          0, "in this fit a larger distance does not help at low error rates: take more samples");
    }
    List<List<Double>> rows = Objects.requireNonNullElse(law.covariance(), List.of());
    List<List<Double>> covariance =
        IntStream.range(0, TERMS)
            .mapToObj(
                row ->
                    padded(
                        source,
                        at + "/covariance/" + row,
                        row < rows.size() ? rows.get(row) : null,
                        row < terms ? terms : 0))
            .toList();
    // Up to version 2 the scatter stood apart, and a code was priced at the middle of its band.
    if (terms < TERMS) {
      covariance.get(0).set(0, covariance.get(0).get(0) + file.scatter() * file.scatter());
      double band = 1.96 * Objects.requireNonNullElse(file.widening(), 1.0);
      return new FamilyLaw(
          law, coefficients, covariance, new CalibrationFile.Quantiles(-band, 0, band));
    } else if (law.quantiles() == null || law.anchor() <= 0) {
      throw source.error(0, "the law at " + at + " needs its quantiles and its anchor");
    }
    return new FamilyLaw(law, coefficients, covariance, law.quantiles());
  }

  private static List<Double> padded(
      Source source, String pointer, @Nullable List<Double> list, int terms) {
    List<Double> given = CalibrationFile.numbers(source, pointer, list, terms);
    return IntStream.range(0, TERMS)
        .mapToObj(i -> i < terms ? given.get(i) : 0.0)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The error rate at which the terms in h cancel. */
  double threshold(Code code) {
    List<Double> c = coefficients;
    double level =
        c.get(2) + c.get(5) * Math.log(code.checkWeight()) + c.get(6) * Math.log(sampledK(code));
    double plain = Math.exp(-level / c.get(3));
    return c.get(7) > 0 && plain > stated.anchor()
        ? stated.anchor() * Math.pow(plain / stated.anchor(), c.get(3) / (c.get(3) + c.get(7)))
        : plain;
  }

  /** Beyond the largest k that was sampled, failures grow in proportion to k. */
  double failurePerRound(Code code, double errorRate, Edge edge) {
    double half = Math.ceil(code.d() / 2.0);
    double cells = Math.log(sampledK(code));
    double weight = Math.log(code.checkWeight());
    double above = stated.anchor() > 0 ? Math.max(0, Math.log(errorRate / stated.anchor())) : 0;
    double[] terms = {
      1, cells, half, half * Math.log(errorRate), weight, half * weight, half * cells, half * above
    };
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < TERMS; i++) {
      mean += coefficients.get(i) * terms[i];
      for (int j = 0; j < TERMS; j++) {
        variance += terms[i] * covariance.get(i).get(j) * terms[j];
      }
    }
    double deviations = edge.of(quantiles.best(), quantiles.price(), quantiles.worst());
    double logarithm = mean + deviations * Math.sqrt(Math.max(0, variance));
    return Math.min(1, code.k() / sampledK(code) * Math.exp(logarithm));
  }

  private double sampledK(Code code) {
    return Math.min(code.k(), stated.largestK());
  }
}
