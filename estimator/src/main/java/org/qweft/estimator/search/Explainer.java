package org.qweft.estimator.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Parallel;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Explanation;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Words;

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

  /** A numeric property, times a factor. */
  private record Lever(String name, String key, double factor) {}

  private static final List<Lever> LEVERS =
      List.of(
          new Lever("half the error rate", "qweft.hardware.error-rate", 0.5),
          new Lever("moves twice as fast", "qweft.hardware.acceleration", 4),
          new Lever("readout twice as fast", "qweft.hardware.readout-time", 0.5),
          new Lever("twice the coherence time", "qweft.hardware.coherence-time", 2),
          new Lever("twice the error budget", Options.BUDGET.key(), 2));

  private record Trial(String name, String key, String value) {}

  private final Estimator.Prepared program;
  private final Models models;
  private final Goal goal;
  private final Estimate chosen;
  private final String machine;

  private Explainer(Estimator.Prepared program, Models models, Estimate chosen) {
    this.program = program;
    this.models = models;
    this.chosen = chosen;
    goal = models.goal();
    machine = chosen.design().architecture();
  }

  /** The same estimates, explained where the settings ask for it. */
  static Estimator.Prepared around(Estimator.Prepared program) {
    return (settings, services) -> {
      Estimator.Priced priced = program.estimate(settings, services);
      return !Boolean.parseBoolean(settings.get(Options.EXPLAIN))
          ? priced
          : new Estimator.Priced(
              priced.compiled(),
              priced
                  .estimate()
                  .explained(
                      new Explainer(program, Models.of(settings, services), priced.estimate())
                          .explain()),
              priced.timetable());
    };
  }

  private Explanation explain() {
    List<Explanation.Alternative> rejected =
        new ArrayList<>(Parallel.map(neighbours(), this::attempt));
    for (MachineResult other : chosen.machines()) {
      if (!other.architecture().equals(machine)) {
        String why =
            other.architecture().equals(Architecture.PATCHES)
                ? " It is the rival, and is chosen only when asked for."
                : "";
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
            + goal.candidates().stream().map(this::name).collect(Collectors.joining(" or "))
            + " within the error budget "
            + Words.brief(goal.budget())
            + (goal.limits().any() ? " and the limits" : "")
            + ", this one on "
            + name(machine)
            + " has "
            + objective
            + ". It fails with probability "
            + Words.brief(chosen.errors().total().doubleValue())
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

  /**
   * The codes next below and above the chosen one on its ladder, and the nearest distance on the
   * neighbouring grids.
   */
  private List<Trial> neighbours() {
    Code code = chosen.design().storeCode();
    if (machine.equals(Architecture.PATCHES)) {
      return IntStream.of(code.d() - 2, code.d() + 2)
          .filter(d -> d >= 3)
          .mapToObj(
              d ->
                  new Trial("patches of d = " + d, Options.PATCH_DISTANCE.key(), String.valueOf(d)))
          .toList();
    }
    if (chosen.design().home().code() instanceof StoreCode) {
      return List.of(new Trial("HGP stores", Options.MEMORY_CODE.key(), "auto"));
    }
    List<Code> catalogue =
        models.services().all(CodeFamily.class).stream()
            .flatMap(family -> family.catalogue().stream())
            .toList();
    Comparator<Code> byDistance = Comparator.comparingInt(Code::d);
    return Stream.of(
            catalogue.stream()
                .filter(other -> other.k() == code.k() && other.d() < code.d())
                .max(byDistance),
            catalogue.stream()
                .filter(other -> other.k() == code.k() && other.d() > code.d())
                .min(byDistance),
            catalogue.stream()
                .filter(other -> other.side() == code.side() - 1 && other.d() >= code.d())
                .min(byDistance),
            catalogue.stream()
                .filter(other -> other.side() == code.side() + 1 && other.d() >= code.d())
                .min(byDistance))
        .flatMap(Optional::stream)
        .map(
            other ->
                new Trial(
                    other.toString(),
                    (machine.equals(Architecture.MEMORY) ? Options.MEMORY_CODE : Options.CODE)
                        .key(),
                    other.n() + "," + other.k() + "," + other.d()))
        .toList();
  }

  private List<Trial> levers() {
    Settings settings = goal.settings();
    List<Property<?>> known =
        new ArrayList<>(
            models
                .services()
                .named(HardwareModel.class, settings.get(Options.HARDWARE), Options.HARDWARE.key())
                .properties());
    known.add(Options.BUDGET);
    List<Trial> all = new ArrayList<>();
    for (Lever lever : LEVERS) {
      for (Property<?> property : known) {
        if (property.key().equals(lever.key())
            && settings.get(property) instanceof Double value
            && value > 0) {
          all.add(
              new Trial(
                  lever.name(),
                  lever.key(),
                  new BigDecimal(value * lever.factor(), new MathContext(6))
                          .stripTrailingZeros()
                          .toPlainString()
                      + property.unit()));
        }
      }
    }
    if (!chosen.design().factories().isEmpty()) {
      all.add(
          settings.get(Options.MAGIC).equals("distillation")
              ? new Trial("magic states by cultivation too", Options.MAGIC.key(), "auto")
              : new Trial("magic states without cultivation", Options.MAGIC.key(), "distillation"));
    }
    return all;
  }

  private Explanation.Alternative attempt(Trial trial) {
    Map<String, String> values = new HashMap<>(goal.settings().values());
    values.putAll(PLAIN);
    values.put(Options.ARCHITECTURE.key(), machine);
    values.put(trial.key(), trial.value());
    String setting = trial.key() + "=" + trial.value();
    try {
      Estimate other = program.estimate(new Settings(values), models.services()).estimate();
      double error = other.errors().total().doubleValue();
      return new Explanation.Alternative(
          trial.name(),
          setting,
          Optional.of(other.point()),
          error > other.budget()
              ? "It misses the budget, with the error " + Words.brief(error) + "."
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
        .orElseGet(() -> Architecture.title(architecture, chosen.design().home().code().family()));
  }
}
