package org.qweft.estimator.errors;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Source;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.service.ErrorModel.Patches;

/** The patches of a calibration, across its band. */
record SampledPatches(Patches best, Patches price, Patches worst, Uncertainty.Sampled reach) {
  /** Version 2 sampled patches thus far, and did not record it. */
  private static final Uncertainty.Sampled SECOND_REACH =
      new Uncertainty.Sampled(9, 1e-3, 4e-3, true);

  /** It is empty if the file has no measured gates, as none of version 1 has. */
  static Optional<SampledPatches> read(Source source, CalibrationFile file) {
    CalibrationFile.PatchFit fit = file.patches();
    if (fit == null) {
      return ofSecondVersion(file);
    }
    return Optional.of(
        new SampledPatches(
            edge(source, fit, fit.best()),
            edge(source, fit, fit.mean()),
            edge(source, fit, fit.worst()),
            new Uncertainty.Sampled(
                fit.largestDistance(), fit.lowestErrorRate(), fit.highestErrorRate(), true)));
  }

  private static Patches edge(
      Source source, CalibrationFile.PatchFit fit, CalibrationFile.@Nullable PatchEdge edge) {
    if (edge == null
        || edge.cnot() == null
        || edge.fold() == null
        || Math.min(edge.prefactor(), edge.threshold()) <= 0) {
      throw source.error(
          0, "best, mean and worst at /patches each need a prefactor, threshold, cnot and fold");
    }
    return new Patches(
        edge.prefactor(),
        edge.threshold(),
        new Patches.Gate(edge.cnot().factor(), edge.cnot().growth(), false),
        new Patches.Gate(edge.fold().factor(), edge.fold().growth(), false),
        fit.largestDistance(),
        fit.leastFailures());
  }

  /** It has no band, and one law A (p/t)^h for all gates, which is a multiple of a cycle's. */
  private static Optional<SampledPatches> ofSecondVersion(CalibrationFile file) {
    double[] values =
        Stream.of(file.surface(), file.patchGate())
            .flatMap(Stream::ofNullable)
            .flatMap(law -> Stream.of(law.prefactor(), law.threshold()))
            .mapToDouble(figure -> CalibrationFile.value(figure, 0))
            .filter(value -> value > 0)
            .toArray();
    if (values.length < 4) {
      return Optional.empty();
    }
    Patches.Gate gate = new Patches.Gate(values[2] / values[0], values[1] / values[3], true);
    Patches only = new Patches(values[0], values[1], gate, gate, SECOND_REACH.largestDistance(), 0);
    return Optional.of(new SampledPatches(only, only, only, SECOND_REACH));
  }
}
