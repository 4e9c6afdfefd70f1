package org.qweft.machine.context;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.qweft.api.Memo;
import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;

/** What one request is priced with: its goal, its services, the hardware and the error rates. */
public final class Context {
  private final Goal goal;
  private final Budget budget;
  private final Services services;
  private final HardwareModel.Machine hardware;
  private final ErrorModel.Rates errors;
  private final SurfaceErrors surface;
  private final Codes codes;
  private final Memo<Record, Object> shared;

  private Context(
      Goal goal,
      Budget budget,
      Services services,
      HardwareModel.Machine hardware,
      ErrorModel.Rates errors,
      Memo<Record, Object> shared) {
    this.goal = goal;
    this.budget = budget;
    this.services = services;
    this.hardware = hardware;
    this.errors = errors;
    this.shared = shared;
    surface = SurfaceErrors.of(goal.settings(), errors);
    codes = new Codes(goal, services, hardware, errors);
  }

  /** For a program with those counts. */
  public static Context of(Goal goal, Services services, LogicalCounts counts) {
    Settings settings = goal.settings();
    return new Context(
        goal,
        new Budget(goal.budget(), counts),
        services,
        services
            .named(HardwareModel.class, settings.get(Options.HARDWARE), Options.HARDWARE.key())
            .machine(settings),
        services
            .named(ErrorModel.class, settings.get(Options.ERROR_MODEL), Options.ERROR_MODEL.key())
            .rates(settings),
        new Memo<>(2048));
  }

  /** The same with other error rates. */
  public Context under(ErrorModel.Rates rates) {
    return new Context(goal, budget, services, hardware, rates, shared);
  }

  /** The same, where so many parts of the floor take turns with one set of AODs. */
  public Context sharing(int turns) {
    return new Context(goal, budget, services, hardware.sharing(turns), errors, new Memo<>(2048));
  }

  /** By the key of a property, the same on hardware that is twice as good in that property. */
  public Map<String, Context> improved() {
    Settings settings = goal.settings();
    Map<String, Context> all = new TreeMap<>();
    services
        .named(HardwareModel.class, settings.get(Options.HARDWARE), Options.HARDWARE.key())
        .improvements(settings)
        .forEach(
            (key, value) -> {
              Map<String, String> values = new HashMap<>(settings.values());
              values.put(key, value);
              all.put(
                  key,
                  of(Goal.of(new Settings(values)), services, budget.counts())
                      .sharing(hardware.turns()));
            });
    return all;
  }

  public Goal goal() {
    return goal;
  }

  public Budget budget() {
    return budget;
  }

  public Services services() {
    return services;
  }

  public HardwareModel.Machine hardware() {
    return hardware;
  }

  public ErrorModel.Rates errors() {
    return errors;
  }

  public Codes codes() {
    return codes;
  }

  /** How often the machines' patches fail. The baselines keep the goal's stated constants. */
  public SurfaceErrors surface() {
    return surface;
  }

  /** A surface code's error rate in back-to-back rounds, with idle noise. */
  public double surfaceErrorRate() {
    return surface.errorRate(hardware, hardware.surfaceIdleNoise());
  }

  /**
   * A result that all machines of the request share, such as its factories. It is also shared
   * {@linkplain #under under other error rates}, so its key must hold any that it depends on.
   */
  public <T> T shared(Record key, Class<T> type, Supplier<T> compute) {
    return type.cast(shared.get(key, any -> compute.get()));
  }
}
