package org.qweft.machine.context;

import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;

/**
 * How often a surface-code patch fails: prefactor (p / threshold)^((d + 1) / 2) in a cycle of d
 * rounds. A transversal gate with its one round has the same law, with constants of its own.
 *
 * @param measured whether the constants come from a calibration
 */
public record SurfaceErrors(
    double prefactor,
    double threshold,
    double gatePrefactor,
    double gateThreshold,
    boolean measured) {
  /** The constants of the properties. With them, a gate fails as often as a cycle. */
  static SurfaceErrors stated(Settings settings) {
    double prefactor = settings.get(Options.SURFACE_PREFACTOR);
    double threshold = settings.get(Options.SURFACE_THRESHOLD);
    return new SurfaceErrors(prefactor, threshold, prefactor, threshold, false);
  }

  /** The error model's constants, unless it has none or the user has stated others. */
  public static SurfaceErrors of(Settings settings, ErrorModel.Rates rates) {
    return stated(settings).or(rates.patches());
  }

  private SurfaceErrors or(Optional<ErrorModel.Patches> sampled) {
    boolean stated =
        prefactor != Settings.DEFAULTS.get(Options.SURFACE_PREFACTOR)
            || threshold != Settings.DEFAULTS.get(Options.SURFACE_THRESHOLD);
    return sampled
        .filter(any -> !stated)
        .map(
            own ->
                new SurfaceErrors(
                    own.prefactor(),
                    own.threshold(),
                    own.gatePrefactor(),
                    own.gateThreshold(),
                    true))
        .orElse(this);
  }

  /** The failures of a gate on one patch, with its round. */
  public double perGate(int distance, double errorRate) {
    return Math.max(
        perCycle(1, distance, errorRate) / distance,
        gatePrefactor * Math.pow(errorRate / gateThreshold, Math.ceil(distance / 2.0)));
  }

  /** What the figures for patches of that distance rest on. */
  public String basis(int distance) {
    String law =
        "a patch's gate fails with "
            + Words.brief(gatePrefactor)
            + " (p/"
            + Words.brief(gateThreshold)
            + ")^((d+1)/2), given one round and correlated decoding";
    return !measured
        ? "Model: " + law + "."
        : (distance > LARGEST_SAMPLED ? "Extrapolation from d up to " : "Sampled for d up to ")
            + LARGEST_SAMPLED
            + ": "
            + law
            + ".";
  }

  /** The largest distance of the calibration's experiments on patches. */
  private static final int LARGEST_SAMPLED = 9;

  /** A round has four layers of gates, and its idle noise is spread evenly over them. */
  public static final double IDLE_WEIGHT = 0.25;

  /** The failures of so many patches in one cycle. */
  public double perCycle(int patches, int distance, double errorRate) {
    return patches * prefactor * Math.pow(errorRate / threshold, Math.ceil(distance / 2.0));
  }
}
