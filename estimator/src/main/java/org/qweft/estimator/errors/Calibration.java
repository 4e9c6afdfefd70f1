package org.qweft.estimator.errors;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.goal.Words;

/**
 * A fit that {@code qweft calibrate} wrote. The logarithm of a block's failures in a round is
 * linear in 1, ln k, h, h ln p, ln w, h ln w and h ln k, where h is half the distance, rounded up,
 * and w the mean check weight. Beyond the largest k that was sampled, failures grow in proportion
 * to k. A code that was sampled has a curve of its own.
 *
 * @param shift how many standard errors are added to that logarithm
 */
record Calibration(Calibration.Data data, double shift) implements ErrorModel.Rates {
  private static final String FORMAT = "qweft-calibration";
  private static final int VERSION = 2;

  /** By the format's version. */
  private static final List<Integer> TERMS = List.of(0, 5, 7);

  /** The lightest checks of any catalogue code, which have the highest threshold. */
  private static final double LIGHTEST_CHECKS = 4;

  private static final double BAND = 1.96;

  /** The file's numbers by their JSON pointers, and the decoder's name. */
  record Data(
      String name,
      String decoder,
      Map<String, Double> numbers,
      List<Double> coefficients,
      List<Double> covariance,
      Map<String, SampledCode> sampled) {}

  static Calibration read(Source source) {
    return read(source, Optional::empty);
  }

  /** A file that has curves of stores and no fit adds them to {@code base}. */
  static Calibration read(Source source, Supplier<Optional<Calibration>> base) {
    Map<String, Double> numbers = new HashMap<>();
    Map<String, String> texts = new HashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(source.text())) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isNumeric() && Double.isFinite(parser.getDoubleValue())) {
          numbers.put(
              parser.getParsingContext().pathAsPointer().toString(), parser.getDoubleValue());
        } else if (token == JsonToken.VALUE_STRING) {
          texts.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
        }
      }
    } catch (IOException e) {
      throw source.error(
          e instanceof JsonProcessingException json && json.getLocation() != null
              ? (int) json.getLocation().getCharOffset()
              : 0,
          "this is not valid JSON");
    }
    if (!FORMAT.equals(texts.get("/format"))) {
      throw source.error(0, "this is not a calibration.json of qweft calibrate");
    }
    Function<String, Double> required =
        key ->
            Optional.ofNullable(numbers.get(key))
                .orElseThrow(() -> source.error(0, "the calibration has no number at " + key));
    int version = required.apply("/version").intValue();
    if (version < 1 || version > VERSION || version != required.apply("/version")) {
      throw source.error(0, "this qweft reads calibrations of versions 1 to " + VERSION + " only");
    }
    int terms = TERMS.get(version);
    Map<String, SampledCode> sampled = new HashMap<>();
    for (String list : List.of("/curves/", "/stores/")) {
      sampled.putAll(SampledCode.read(list, source.name(), texts, numbers.keySet(), required));
    }
    Optional<Data> under =
        sampled.isEmpty() || numbers.keySet().stream().anyMatch(key -> key.startsWith("/memory/"))
            ? Optional.empty()
            : base.get().map(Calibration::data);
    if (under.isPresent()) {
      Data own = under.get();
      own.sampled().forEach(sampled::putIfAbsent);
      return new Calibration(
          new Data(
              own.name(),
              own.decoder(),
              own.numbers(),
              own.coefficients(),
              own.covariance(),
              sampled),
          0);
    }
    for (String key :
        List.of("largestDistance", "largestK", "lowestErrorRate", "highestErrorRate")) {
      if (required.apply("/memory/" + key) <= 0) {
        throw source.error(0, key + " must be above 0");
      }
    }
    List<Double> coefficients =
        IntStream.range(0, terms)
            .mapToObj(i -> required.apply("/memory/coefficients/" + i))
            .toList();
    if (coefficients.get(3) <= 0) {
      throw source.error(
          0, "in this fit a larger distance does not help at low error rates: take more samples");
    }
    return new Calibration(
        new Data(
            source.name(),
            texts.getOrDefault("/decoder/name", "an unnamed decoder"),
            numbers,
            coefficients,
            IntStream.range(0, terms * terms)
                .mapToObj(i -> required.apply("/memory/covariance/" + i / terms + "/" + i % terms))
                .toList(),
            sampled),
        0);
  }

  @Override
  public double threshold() {
    return threshold(1, LIGHTEST_CHECKS);
  }

  @Override
  public double threshold(Code code) {
    return threshold(Math.min(code.k(), number("/memory/largestK", code.k())), code.checkWeight());
  }

  private double threshold(double k, double weight) {
    List<Double> c = data.coefficients();
    double shifted =
        c.size() > TERMS.get(1) ? c.get(5) * Math.log(weight) + c.get(6) * Math.log(k) : 0;
    return Math.exp(-(c.get(2) + shifted) / c.get(3));
  }

  /** Version 1 has no measured gates, so its patches follow the properties. */
  @Override
  public Optional<ErrorModel.Patches> patches() {
    List<Double> values =
        Stream.of(
                "/surface/prefactor",
                "/surface/threshold",
                "/patchGate/prefactor",
                "/patchGate/threshold")
            .map(key -> number(key + "/value", 0))
            .toList();
    return values.stream().allMatch(value -> value > 0)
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
    double sampledK = Math.min(code.k(), number("/memory/largestK", code.k()));
    double[] terms = {
      1,
      Math.log(sampledK),
      half,
      half * Math.log(errorRate),
      Math.log(code.checkWeight()),
      half * Math.log(code.checkWeight()),
      half * Math.log(sampledK)
    };
    int count = data.coefficients().size();
    double mean = 0;
    double variance = shift == 0 ? 0 : Math.pow(number("/scatter", 0), 2);
    for (int i = 0; i < count; i++) {
      mean += data.coefficients().get(i) * terms[i];
      for (int j = 0; shift != 0 && j < count; j++) {
        variance += terms[i] * data.covariance().get(i * count + j) * terms[j];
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
    return Math.max(0, number("/idleWeight/value", ErrorModel.Rates.super.idleWeight(code)));
  }

  /**
   * Only small codes were sampled, so a gadget that did better than plain blocks gets no credit.
   */
  @Override
  public double gppmFactor() {
    return Math.max(1, number("/gppmFactor/value", 1));
  }

  @Override
  public double cnotRounds() {
    return Math.max(0, number("/cnotRounds/value", 0));
  }

  @Override
  public double injectionFactor() {
    return Math.max(0, number("/injectionFactor/value", ErrorModel.Rates.super.injectionFactor()));
  }

  @Override
  public Optional<ErrorModel.Fit> fit() {
    return Optional.of(
        new ErrorModel.Fit(
            (int) number("/memory/largestDistance", 0),
            number("/memory/lowestErrorRate", 0),
            number("/memory/highestErrorRate", 0),
            new Calibration(data, -BAND * number("/widening", 1)),
            new Calibration(data, BAND * number("/widening", 1))));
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
    double largestK = number("/memory/largestK", code.k());
    if (code.k() > largestK) {
      beyond.add("k is above the sampled " + (int) largestK);
    }
    if (errorRate < fit.lowestErrorRate() || errorRate > fit.highestErrorRate()) {
      beyond.add("p with idling, " + Words.brief(errorRate) + ", is out of that range");
    }
    double least = number("/memory/leastFailures", 0);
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
                    + data.decoder()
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

  private double number(String key, double otherwise) {
    return data.numbers().getOrDefault(key, otherwise);
  }
}
