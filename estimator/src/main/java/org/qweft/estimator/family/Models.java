package org.qweft.estimator.family;

import java.util.Map;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.SurfaceErrors;

/** The hardware, the error model and the code families that one request is priced with. */
public record Models(
    Goal goal,
    Services services,
    HardwareModel.Machine machine,
    ErrorModel.Rates errors,
    Families families) {
  public static Models of(Settings settings, Services services) {
    Goal goal = Goal.of(settings);
    HardwareModel.Machine machine =
        services
            .named(HardwareModel.class, settings.get(Options.HARDWARE), Options.HARDWARE.key())
            .machine(settings);
    ErrorModel.Rates errors =
        services
            .named(ErrorModel.class, settings.get(Options.ERROR_MODEL), Options.ERROR_MODEL.key())
            .rates(settings);
    return new Models(
        goal,
        services,
        machine,
        errors,
        new Families(goal, services, machine, errors, goal.surface().or(errors.patches())));
  }

  /** The same models with other error rates for HGP blocks. */
  public Models under(ErrorModel.Rates rates) {
    return new Models(
        goal, services, machine, rates, new Families(goal, services, machine, rates, surface()));
  }

  /** The name of each service that the numbers rest on, by its kind. */
  public Map<String, String> names() {
    Settings settings = goal.settings();
    return Map.of(
        "hardware",
        settings.get(Options.HARDWARE),
        "errors",
        settings.get(Options.ERROR_MODEL),
        "magicStates",
        settings.get(Options.MAGIC),
        "gadgets",
        services.first(GadgetModel.class).name(),
        "strategy",
        settings.get(Options.STRATEGY));
  }

  /** How often the machines' patches fail. The baselines keep the goal's stated constants. */
  public SurfaceErrors surface() {
    return families.surface();
  }

  /** A surface code's error rate in back-to-back rounds, with idle noise. */
  public double surfaceErrorRate() {
    return machine.errorRate() + SurfaceErrors.IDLE_WEIGHT * machine.surfaceIdleNoise();
  }

  public double injectionFactor() {
    return goal.injectionFactor() > 0 ? goal.injectionFactor() : errors.injectionFactor();
  }
}
