package org.qweft.estimator.errors;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.estimator.goal.Words;

/**
 * A code that has its own samples in a calibration.
 *
 * @param curves at the band's lower edge, in its middle and at its upper edge
 * @param lowest with {@code highest}, the error rates that its samples cover
 * @param source the calibration's name and the decoder's
 */
record SampledCode(List<SampledCurve> curves, double lowest, double highest, String source) {
  /** Those of one of the file's lists, by their definitions. Both maps' keys are JSON pointers. */
  static Map<String, SampledCode> read(
      String list,
      String name,
      Map<String, String> texts,
      Set<String> numbers,
      Function<String, Double> required) {
    Map<String, SampledCode> sampled = new HashMap<>();
    for (int i = 0; texts.containsKey(list + i + "/definition"); i++) {
      String own = list + i + "/";
      sampled.put(
          texts.get(own + "definition"),
          new SampledCode(
              Stream.of("best/", "mean/", "worst/")
                  .map(
                      edge ->
                          new SampledCurve(
                              required.apply("/curveRates/0"),
                              required.apply("/curveRates/1"),
                              IntStream.iterate(
                                      0,
                                      place -> place < 2 || numbers.contains(own + edge + place),
                                      place -> place + 1)
                                  .mapToObj(place -> required.apply(own + edge + place))
                                  .toList()))
                  .toList(),
              required.apply(own + "lowestErrorRate"),
              required.apply(own + "highestErrorRate"),
              name
                  + ": "
                  + texts.getOrDefault(
                      own + "decoder", texts.getOrDefault("/decoder/name", "an unnamed decoder"))));
    }
    return sampled;
  }

  /** The shift's sign chooses the edge of the band. */
  double failurePerRound(double errorRate, double shift) {
    return errorRate == 0 ? 0 : curves.get(1 + (int) Math.signum(shift)).at(errorRate);
  }

  List<String> basis(BlockCode code, double errorRate) {
    String sampled =
        code.parameters()
            + " has its own samples in "
            + source
            + ", p from "
            + Words.brief(lowest)
            + " to "
            + Words.brief(highest)
            + ".";
    return errorRate >= lowest && errorRate <= highest
        ? List.of(sampled)
        : List.of(
            sampled,
            "Extrapolation: p with idling, " + Words.brief(errorRate) + ", is out of that range.");
  }
}
