package org.qweft.estimator.errors;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Source;

/**
 * What an error model reads of a calibration.json. A part that the file lacks is null. The file's
 * other keys are for people.
 *
 * @param memory up to version 2, the one law; {@code surface}, {@code patchGate}, {@code scatter}
 *     and {@code widening} are of those versions too
 * @param curveRates the error rates of the first and the last point of every curve
 */
record CalibrationFile(
    @Nullable String format,
    @Nullable Double version,
    @Nullable Decoder decoder,
    @Nullable List<Law> laws,
    @Nullable PatchFit patches,
    @Nullable Law memory,
    @Nullable Measured idleWeight,
    @Nullable Measured blockErasureWeight,
    @Nullable Measured patchErasureWeight,
    @Nullable Measured cnotRounds,
    @Nullable Measured gppmFactor,
    @Nullable Measured injectionFactor,
    @Nullable PowerLaw surface,
    @Nullable PowerLaw patchGate,
    double scatter,
    @Nullable Double widening,
    @Nullable List<Double> curveRates,
    @Nullable List<Curve> curves,
    @Nullable List<Curve> stores) {
  private static final String FORMAT = "qweft-calibration";
  private static final int VERSION = 3;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  record Decoder(@Nullable String name) {}

  record Measured(@Nullable Double value) {}

  /** A and t in A (p/t)^((d+1)/2). */
  record PowerLaw(@Nullable Measured prefactor, @Nullable Measured threshold) {}

  /** The standard deviations above a law's mean at which its band ends, and codes are priced. */
  record Quantiles(double best, double price, double worst) {}

  /** See {@link FamilyLaw}. The last five figures are the reach of its samples. */
  record Law(
      double fromCheckWeight,
      @Nullable List<String> codes,
      double anchor,
      @Nullable List<Double> coefficients,
      @Nullable List<List<Double>> covariance,
      @Nullable Quantiles quantiles,
      int largestDistance,
      int largestK,
      double lowestErrorRate,
      double highestErrorRate,
      double leastFailures) {}

  /** A round with the gate fails factor x growth^h times as often as a plain one. */
  record Gate(double factor, double growth) {}

  record PatchEdge(double prefactor, double threshold, @Nullable Gate cnot, @Nullable Gate fold) {}

  record PatchFit(
      @Nullable PatchEdge best,
      @Nullable PatchEdge mean,
      @Nullable PatchEdge worst,
      int largestDistance,
      double lowestErrorRate,
      double highestErrorRate,
      double leastFailures) {}

  /** One code's own samples: the logarithms of its failures, at each edge of their band. */
  record Curve(
      @Nullable String definition,
      @Nullable String decoder,
      double lowestErrorRate,
      double highestErrorRate,
      @Nullable List<Double> best,
      @Nullable List<Double> mean,
      @Nullable List<Double> worst) {}

  static CalibrationFile read(Source source) {
    CalibrationFile file;
    try {
      file = JSON.readValue(source.text(), CalibrationFile.class);
    } catch (JsonProcessingException e) {
      throw source.error(
          e.getLocation() == null ? 0 : (int) Math.max(0, e.getLocation().getCharOffset()),
          e instanceof JsonMappingException && !(e.getCause() instanceof JsonProcessingException)
              ? "a calibration has another kind of value here"
              : "this is not valid JSON");
    }
    if (file == null || !FORMAT.equals(file.format)) {
      throw source.error(0, "this is not a calibration.json of qweft calibrate");
    }
    double version = Objects.requireNonNullElse(file.version, 0.0);
    if (version < 1 || version > VERSION || version != Math.rint(version)) {
      throw source.error(0, "this qweft reads calibrations of versions 1 to " + VERSION + " only");
    }
    return file;
  }

  int versionNumber() {
    return Objects.requireNonNull(version).intValue();
  }

  String decoderName() {
    return decoder == null || decoder.name() == null ? "an unnamed decoder" : decoder.name();
  }

  /** The figure, or {@code otherwise} if it was not measured. */
  static double value(@Nullable Measured figure, double otherwise) {
    return figure == null || figure.value() == null ? otherwise : figure.value();
  }

  /** The list, if it has at least so many numbers. An error names the first that it lacks. */
  static List<Double> numbers(
      Source source, String pointer, @Nullable List<Double> list, int least) {
    List<Double> given = Objects.requireNonNullElse(list, List.of());
    for (int i = 0; i < Math.max(least, given.size()); i++) {
      if (i >= given.size() || given.get(i) == null || !Double.isFinite(given.get(i))) {
        throw source.error(0, "the calibration has no number at " + pointer + "/" + i);
      }
    }
    return given;
  }
}
