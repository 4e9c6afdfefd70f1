package org.qweft.estimator.errors;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Quantities;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.machine.context.Caveats;

/**
 * A code that has its own samples in a calibration.
 *
 * @param curves at the band's lower edge, in its middle and at its upper edge
 * @param lowest with {@code highest}, the error rates that its samples cover
 * @param source the calibration's name and the decoder's
 */
record SampledCode(List<SampledCurve> curves, double lowest, double highest, String source) {
  /** Those of the file's list at that JSON pointer, by their definitions. */
  static Map<String, SampledCode> of(
      Source source,
      CalibrationFile file,
      String pointer,
      @Nullable List<CalibrationFile.Curve> list) {
    Map<String, SampledCode> sampled = new HashMap<>();
    for (int i = 0; list != null && i < list.size(); i++) {
      CalibrationFile.Curve own = list.get(i);
      String at = pointer + "/" + i;
      if (own == null || own.definition() == null || own.highestErrorRate() <= 0) {
        throw source.error(0, "the curve at " + at + " needs a definition and its error rates");
      }
      List<Double> rates = CalibrationFile.numbers(source, "/curveRates", file.curveRates(), 2);
      sampled.put(
          own.definition(),
          new SampledCode(
              Stream.of(
                      CalibrationFile.numbers(source, at + "/best", own.best(), 2),
                      CalibrationFile.numbers(source, at + "/mean", own.mean(), 2),
                      CalibrationFile.numbers(source, at + "/worst", own.worst(), 2))
                  .map(logarithms -> new SampledCurve(rates.get(0), rates.get(1), logarithms))
                  .toList(),
              own.lowestErrorRate(),
              own.highestErrorRate(),
              source.name()
                  + ": "
                  + Objects.requireNonNullElse(own.decoder(), file.decoderName())));
    }
    return sampled;
  }

  double failurePerRound(double errorRate, Edge edge) {
    return errorRate == 0 ? 0 : curves.get(edge.of(0, 1, 2)).at(errorRate);
  }

  List<String> basis(BlockCode code, double errorRate) {
    String sampled =
        code.parameters()
            + " has its own samples in "
            + source
            + ", p from "
            + Quantities.brief(lowest)
            + " to "
            + Quantities.brief(highest)
            + ".";
    if (errorRate == 0 || (errorRate >= lowest && errorRate <= highest)) {
      return List.of(sampled);
    }
    String beyond =
        errorRate > highest
            ? "is above that range"
            : "has "
                + Caveats.belowSamples(
                    failurePerRound(errorRate, Edge.PRICE),
                    failurePerRound(lowest, Edge.PRICE),
                    "a round");
    return List.of(
        sampled,
        "Extrapolation: p with idling, " + Quantities.brief(errorRate) + ", " + beyond + ".");
  }
}
