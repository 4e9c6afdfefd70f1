package org.qweft.estimator.service;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Parallel;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.Services;
import org.qweft.machine.Machine;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/**
 * Explains an estimate by searching again: once with each neighbouring code, and once with each
 * setting improved.
 */
final class Explainer {

  /** Nothing but the design itself is needed from a further search. */
  private static final Map<String, String> PLAIN =
      Map.of(
          "qweft.machines",
          "chosen",
          "qweft.details",
          "false",
          "qweft.frontier",
          "false",
          SiteCost.WANTED.key(),
          "false");

  private final BiFunction<Settings, Services, Comparison> program;
  private final Context context;
  private final Goal goal;
  private final List<String> candidates;
  private final Estimate chosen;
  private final Replayed design;
  private final String machine;

  private Explainer(
      BiFunction<Settings, Services, Comparison> program,
      Comparison comparison,
      Comparison.Result result) {
    this.program = program;
    context = comparison.context();
    goal = context.goal();
    candidates = comparison.candidates().stream().map(Machine::name).toList();
    chosen = result.priced().estimate();
    design = result.design();
    machine = chosen.design().architecture();
  }

  /** The estimates of those comparisons, explained where the settings ask for it. */
  static Estimator.Prepared around(BiFunction<Settings, Services, Comparison> program) {
    return (settings, services) -> {
      Comparison comparison = program.apply(settings, services);
      Comparison.Result result = comparison.run();
      Estimator.Priced priced = result.priced();
      return !settings.get(Options.EXPLAIN)
          ? priced
          : new Estimator.Priced(
              priced.compiled(),
              priced.estimate().explained(new Explainer(program, comparison, result).explain()),
              priced.timetable(),
              priced.placed());
    };
  }

  private Explanation explain() {
    List<Explanation.Alternative> rejected =
        new ArrayList<>(Parallel.map(design.neighbours(), this::attempt));
    for (MachineResult other : chosen.machines()) {
      if (!other.architecture().equals(machine)) {
        String why =
            candidates.contains(other.architecture()) ? "" : " It is chosen only when asked for.";
        rejected.add(
            new Explanation.Alternative(
                other.title(),
                Options.ARCHITECTURE.key() + "=" + other.architecture(),
                other.best(),
                other.best().map(point -> verdict(point) + why).orElse(other.reason())));
      }
    }
    return new Explanation(
        reasons(),
        rejected,
        Parallel.map(levers(), this::attempt).stream()
            .sorted(
                Comparator.comparingDouble(
                    lever ->
                        lever
                            .design()
                            .map(
                                point ->
                                    goal.objective()
                                        .score(
                                            (double) point.physicalQubits(),
                                            point.runtime().doubleValue()))
                            .orElse(Double.POSITIVE_INFINITY)))
            .toList());
  }

  private List<String> reasons() {
    String objective =
        goal.objective().timeWeight() == goal.objective().qubitWeight()
            ? "the fewest atom-seconds"
            : goal.objective().timeWeight() < goal.objective().qubitWeight()
                ? "the fewest atoms"
                : "the shortest run";
    List<String> all = new ArrayList<>();
    all.add(
        "Of the designs on "
            + candidates.stream().map(this::name).collect(Collectors.joining(" or "))
            + " within the error budget "
            + Quantities.brief(goal.budget())
            + (goal.limits().any() ? " and the limits" : "")
            + ", this one on "
            + name(machine)
            + " has "
            + objective
            + ". It fails with probability "
            + Quantities.brief(chosen.errors().total().doubleValue())
            + ".");
    Optional<Integer> patchDistance =
        chosen.machines().stream()
            .filter(own -> own.architecture().equals(Architecture.PATCHES))
            .flatMap(own -> own.best().stream())
            .map(point -> point.code().d())
            .findFirst();
    for (SectorDesign sector : chosen.design().sectors()) {
      if (sector.blocks() > 0 && sector.sector().purpose() != Sector.Purpose.FACTORY) {
        all.add(
            "A logical qubit in "
                + sector.code().parameters()
                + " takes "
                + sector.physicalQubits() / sector.blocks() / sector.code().k()
                + " atoms"
                + patchDistance
                    .filter(any -> sector.code().k() > 1)
                    .map(
                        d ->
                            ", where a patch of the surface-code machine (d = "
                                + d
                                + ") takes "
                                + new PatchCode(d).atoms())
                    .orElse("")
                + ".");
      }
    }
    all.add(
        "The largest share of the atoms is "
            + chosen.qubits().largest().label()
            + ", of the time "
            + chosen.runtime().largest().label()
            + ", and of the error "
            + chosen.errors().largest().label()
            + ".");
    return all;
  }

  private List<Replayed.Setting> levers() {
    Settings settings = goal.settings();
    HardwareModel hardware =
        context
            .services()
            .named(HardwareModel.class, settings.get(Options.HARDWARE), Options.HARDWARE.key());
    Map<String, String> better = hardware.levers(settings);
    List<Replayed.Setting> all = new ArrayList<>();
    for (Property<?> property : hardware.properties()) {
      String value = better.get(property.key());
      if (value != null && settings.get(property) instanceof Number now) {
        all.add(lever(property, now.doubleValue(), Double.parseDouble(value)));
      }
    }
    all.add(lever(Options.BUDGET, goal.budget(), 2 * goal.budget()));
    if (!chosen.design().factories().isEmpty()) {
      all.add(
          settings.get(Options.MAGIC).equals("distillation")
              ? new Replayed.Setting("magic states by cultivation too", Options.MAGIC.key(), "auto")
              : new Replayed.Setting(
                  "magic states without cultivation", Options.MAGIC.key(), "distillation"));
    }
    return all;
  }

  private static Replayed.Setting lever(Property<?> property, double now, double better) {
    String value = new BigDecimal(better, new MathContext(6)).stripTrailingZeros().toPlainString();
    String name =
        property
            .key()
            .substring(property.key().lastIndexOf('.') + 1)
            .replace('-', ' ')
            .replace("aod", "AOD");
    return new Replayed.Setting(
        (better == now / 2 ? "half the " : better == 2 * now ? "twice the " : "a better ") + name,
        property.key(),
        value + property.unit());
  }

  private Explanation.Alternative attempt(Replayed.Setting trial) {
    Map<String, String> values = new HashMap<>(goal.settings().values());
    values.putAll(PLAIN);
    values.put(Options.ARCHITECTURE.key(), machine);
    values.put(trial.key(), trial.value());
    String setting = trial.key() + "=" + trial.value();
    try {
      Estimate other =
          program.apply(new Settings(values), context.services()).run().priced().estimate();
      double error = other.errors().total().doubleValue();
      return new Explanation.Alternative(
          trial.name(),
          setting,
          Optional.of(other.point()),
          error > other.budget()
              ? "It misses the budget, with the error " + Quantities.brief(error) + "."
              : verdict(other.point()));
    } catch (InfeasibleException | InputException | LimitException e) {
      return new Explanation.Alternative(
          trial.name(), setting, Optional.empty(), String.valueOf(e.getMessage()));
    }
  }

  private String verdict(Estimate.Point other) {
    double atoms = other.physicalQubits() / Math.max(1, chosen.qubits().total().doubleValue());
    double time =
        other.runtime().doubleValue() / Math.max(1, chosen.runtime().total().doubleValue());
    return Quantities.digits(atoms * time)
        + "x the atom-seconds ("
        + Quantities.digits(atoms)
        + "x atoms, "
        + Quantities.digits(time)
        + "x time).";
  }

  private String name(String architecture) {
    return chosen.machines().stream()
        .filter(own -> own.architecture().equals(architecture))
        .map(MachineResult::title)
        .findFirst()
        .orElseThrow();
  }
}
