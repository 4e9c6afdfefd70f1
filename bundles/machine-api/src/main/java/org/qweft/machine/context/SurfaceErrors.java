package org.qweft.machine.context;

import java.util.List;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.ErrorModel.Patches;
import org.qweft.api.service.HardwareModel;

/**
 * How often a surface-code patch fails, by a calibration or by the stated constants.
 *
 * @param erasureWeight the part of the loss rate that is added to p
 */
public record SurfaceErrors(Patches law, double erasureWeight) {
  /** A round has four layers of gates, and its idle noise is spread evenly over them. */
  public static final double IDLE_WEIGHT = 0.25;

  /** The constants of the properties. With them, a gate fails as often as a cycle. */
  static SurfaceErrors stated(Settings settings) {
    Patches.Gate gate = new Patches.Gate(1, 1, true);
    double prefactor = settings.get(Options.SURFACE_PREFACTOR);
    return new SurfaceErrors(
        new Patches(prefactor, settings.get(Options.SURFACE_THRESHOLD), gate, gate, 0, 0),
        IDLE_WEIGHT);
  }

  /** The error model's constants, unless it has none or the user has stated others. */
  public static SurfaceErrors of(Settings settings, ErrorModel.Rates rates) {
    SurfaceErrors stated = stated(settings);
    return new SurfaceErrors(
        rates
            .patches()
            .filter(any -> stated.equals(stated(Settings.DEFAULTS)))
            .orElse(stated.law()),
        rates.patchErasureWeight().orElse(IDLE_WEIGHT));
  }

  /** The physical error rate of a round on that hardware, with its losses and that idle noise. */
  public double errorRate(HardwareModel.Machine hardware, double noise) {
    return hardware.errorRate() + erasureWeight * hardware.lossRate() + IDLE_WEIGHT * noise;
  }

  public boolean isMeasured() {
    return law.largestDistance() > 0;
  }

  public double threshold() {
    return law.threshold();
  }

  /** The failures of so many patches in one cycle of d plain rounds. */
  public double perCycle(int patches, int distance, double errorRate) {
    return patches * law.prefactor() * Math.pow(errorRate / threshold(), Math.ceil(distance / 2.0));
  }

  /** What the figures for patches of that distance rest on, as sentences. */
  public List<String> basis(int distance, double errorRate) {
    String rates =
        "fail with %s (p/%s)^((d+1)/2) in d rounds; a round with a CNOT counts as %s, and with a fold as %s."
            .formatted(
                Quantities.brief(law.prefactor()),
                Quantities.brief(threshold()),
                Quantities.brief(law.cnot().rounds(distance)),
                Quantities.brief(law.fold().rounds(distance)));
    if (!isMeasured()) {
      return List.of("Model: patches " + rates);
    }
    String sampled = "Patches, sampled for d up to " + law.largestDistance() + ", " + rates;
    double failures = perCycle(1, distance, errorRate);
    String beyond = "Extrapolation: patches of d = " + distance;
    if (failures > 0 && failures < law.leastFailures()) {
      return List.of(
          sampled,
          beyond
              + " have "
              + Caveats.belowSamples(failures, law.leastFailures(), "d rounds")
              + ".");
    }
    return distance > law.largestDistance()
        ? List.of(sampled, beyond + " are larger than those.")
        : List.of(sampled);
  }
}
