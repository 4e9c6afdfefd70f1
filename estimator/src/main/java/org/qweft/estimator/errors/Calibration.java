package org.qweft.estimator.errors;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.machine.context.Words;

/**
 * A fit that {@code qweft calibrate} wrote. The logarithm of a block's failures in a round is
 * linear in 1, ln k, h, h ln p, ln w, h ln w and h ln k, where h is half the distance, rounded up,
 * and w the mean check weight. Beyond the largest k that was sampled, failures grow in proportion
 * to k. A code that was sampled has a curve of its own.
 *
 * @param shift how many standard errors are added to that logarithm
 */
record Calibration(Calibration.Data data, double shift) implements ErrorModel.Rates {
  /** The terms of the fit. Version 1 has the first five, and the others are then 0. */
  private static final int TERMS = 7;

  private static final int FIRST_TERMS = 5;
  private static final double BAND = 1.96;

  /** A file that has been checked. The covariance is a square of {@link #TERMS} a side. */
  record Data(
      String name,
      CalibrationFile file,
      CalibrationFile.Fit fit,
      List<Double> coefficients,
      List<List<Double>> covariance,
      Map<String, SampledCode> sampled) {}

  static Calibration read(Source source) {
    return read(source, Optional::empty);
  }

  /** A file that has curves of stores and no fit adds them to {@code base}. */
  static Calibration read(Source source, Supplier<Optional<Calibration>> base) {
    CalibrationFile file = CalibrationFile.read(source);
    Map<String, SampledCode> sampled = new HashMap<>();
    sampled.putAll(SampledCode.of(source, file, "/curves", file.curves()));
    sampled.putAll(SampledCode.of(source, file, "/stores", file.stores()));
    CalibrationFile.Fit fit = file.memory();
    if (fit == null) {
      Data own =
          base.get()
              .filter(any -> !sampled.isEmpty())
              .orElseThrow(() -> source.error(0, "the calibration has no fit at /memory"))
              .data();
      own.sampled().forEach(sampled::putIfAbsent);
      return new Calibration(
          new Data(own.name, own.file, own.fit, own.coefficients, own.covariance, sampled), 0);
    }
    if (Math.min(fit.largestDistance(), fit.largestK()) <= 0
        || Math.min(fit.lowestErrorRate(), fit.highestErrorRate()) <= 0) {
      throw source.error(
          0, "largestDistance, largestK, lowestErrorRate and highestErrorRate must be above 0");
    }
    int terms = Objects.equals(file.version(), 1.0) ? FIRST_TERMS : TERMS;
    List<Double> coefficients = padded(source, "/memory/coefficients", fit.coefficients(), terms);
    if (coefficients.get(3) <= 0) {
      throw source.error(
          0, "in this fit a larger distance does not help at low error rates: take more samples");
    }
    List<List<Double>> rows = Objects.requireNonNullElse(fit.covariance(), List.of());
    List<List<Double>> covariance =
        IntStream.range(0, TERMS)
            .mapToObj(
                row ->
                    padded(
                        source,
                        "/memory/covariance/" + row,
                        row < rows.size() ? rows.get(row) : null,
                        row < terms ? terms : 0))
            .toList();
    return new Calibration(
        new Data(source.name(), file, fit, coefficients, covariance, sampled), 0);
  }

  private static List<Double> padded(
      Source source, String pointer, @Nullable List<Double> list, int terms) {
    List<Double> given = CalibrationFile.numbers(source, pointer, list, terms);
    return IntStream.range(0, TERMS).mapToObj(i -> i < terms ? given.get(i) : 0.0).toList();
  }

  @Override
  public double threshold(Code code) {
    List<Double> c = data.coefficients();
    double shifted =
        c.get(5) * Math.log(code.checkWeight())
            + c.get(6) * Math.log(Math.min(code.k(), data.fit().largestK()));
    return Math.exp(-(c.get(2) + shifted) / c.get(3));
  }

  /** Version 1 has no measured gates, so its patches follow the properties. */
  @Override
  public Optional<ErrorModel.Patches> patches() {
    List<Double> values =
        Stream.of(data.file().surface(), data.file().patchGate())
            .filter(Objects::nonNull)
            .flatMap(law -> Stream.of(law.prefactor(), law.threshold()))
            .map(figure -> CalibrationFile.value(figure, 0))
            .filter(value -> value > 0)
            .toList();
    return values.size() == 4
        ? Optional.of(
            new ErrorModel.Patches(values.get(0), values.get(1), values.get(2), values.get(3)))
        : Optional.empty();
  }

  @Override
  public double failurePerRound(Code code, double errorRate) {
    if (errorRate == 0) {
      return 0;
    }
    SampledCode own = data.sampled().get(code.definition());
    if (own != null) {
      return own.failurePerRound(errorRate, shift);
    }
    double half = Math.ceil(code.d() / 2.0);
    double sampledK = Math.min(code.k(), data.fit().largestK());
    double weight = Math.log(code.checkWeight());
    double[] terms = {
      1,
      Math.log(sampledK),
      half,
      half * Math.log(errorRate),
      weight,
      half * weight,
      half * Math.log(sampledK)
    };

    double mean = 0;
    double variance = shift == 0 ? 0 : Math.pow(data.file().scatter(), 2);
    for (int i = 0; i < TERMS; i++) {
      mean += data.coefficients().get(i) * terms[i];
      for (int j = 0; shift != 0 && j < TERMS; j++) {
        variance += terms[i] * data.covariance().get(i).get(j) * terms[j];
      }
    }
    return Math.min(
        1, code.k() / sampledK * Math.exp(mean + shift * Math.sqrt(Math.max(0, variance))));
  }

  @Override
  public Optional<ErrorModel.Store> store(StoreCode code) {
    return Optional.ofNullable(data.sampled().get(code.definition()))
        .map(
            own ->
                new ErrorModel.Store(
                    errorRate -> own.failurePerRound(errorRate, shift),
                    errorRate -> own.basis(code, errorRate),
                    own.lowest(),
                    own.highest()));
  }

  @Override
  public double idleWeight(Code code) {
    return Math.max(
        0,
        CalibrationFile.value(data.file().idleWeight(), ErrorModel.Rates.super.idleWeight(code)));
  }

  /**
   * Only small codes were sampled, so a gadget that did better than plain blocks gets no credit.
   */
  @Override
  public double gppmFactor() {
    return Math.max(1, CalibrationFile.value(data.file().gppmFactor(), 1));
  }

  @Override
  public double cnotRounds() {
    return Math.max(0, CalibrationFile.value(data.file().cnotRounds(), 0));
  }

  @Override
  public double injectionFactor() {
    return Math.max(
        0,
        CalibrationFile.value(
            data.file().injectionFactor(), ErrorModel.Rates.super.injectionFactor()));
  }

  @Override
  public Optional<ErrorModel.Fit> fit() {
    return Optional.of(
        new ErrorModel.Fit(
            data.fit().largestDistance(),
            data.fit().lowestErrorRate(),
            data.fit().highestErrorRate(),
            new Calibration(data, -BAND * Objects.requireNonNullElse(data.file().widening(), 1.0)),
            new Calibration(data, BAND * Objects.requireNonNullElse(data.file().widening(), 1.0))));
  }

  @Override
  public List<String> basis(Code code, double errorRate) {
    SampledCode own = data.sampled().get(code.definition());
    if (own != null) {
      return own.basis(code, errorRate);
    }
    ErrorModel.Fit fit = fit().orElseThrow();
    List<String> beyond = new ArrayList<>();
    if (code.d() > fit.largestDistance()) {
      beyond.add(
          "d = "
              + code.d()
              + " is "
              + Words.brief((double) code.d() / fit.largestDistance())
              + " times the largest sampled");
    }
    double largestK = data.fit().largestK();
    if (code.k() > largestK) {
      beyond.add("k is above the sampled " + (int) largestK);
    }
    if (errorRate < fit.lowestErrorRate() || errorRate > fit.highestErrorRate()) {
      beyond.add("p with idling, " + Words.brief(errorRate) + ", is out of that range");
    }
    double least = data.fit().leastFailures();
    double failures = failurePerRound(code, errorRate);
    if (beyond.isEmpty() && failures < least) {
      beyond.add(
          Words.brief(failures)
              + " failures in a round, where the samples end at "
              + Words.brief(least));
    }
    List<String> sentences =
        new ArrayList<>(
            List.of(
                code
                    + " is not sampled, but fitted by "
                    + data.name()
                    + ": "
                    + data.file().decoderName()
                    + ", d up to "
                    + fit.largestDistance()
                    + ", p "
                    + Words.brief(fit.lowestErrorRate())
                    + " to "
                    + Words.brief(fit.highestErrorRate())
                    + "."));
    if (!beyond.isEmpty()) {
      sentences.add("Extrapolation: " + String.join("; ", beyond) + ".");
    }
    return sentences;
  }
}
