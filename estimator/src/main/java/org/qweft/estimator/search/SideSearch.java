package org.qweft.estimator.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.family.ErrorRange;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Winner;
import org.qweft.estimator.goal.Words;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.patches.PatchSupplies;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.result.EstimateWriter;
import org.qweft.estimator.result.TimetableWriter;

/** Searches the designs on blocks over all grid sides, and writes the estimate of the best. */
final class SideSearch {
  /** For each grid side and each form of the program, the ways to compile it. */
  record Offer(List<Integer> sides, IntFunction<List<List<Way>>> plans) {}

  /**
   * A way to compile, which gives no schedule if it is the same as an earlier one.
   *
   * @param outdone whether its magic states come in blocks, where an earlier way has a port
   */
  record Way(Supplier<List<Compilation>> compile, boolean outdone) {}

  /** A schedule. If it is a sample's, {@code whole} compiles the whole program in the same way. */
  record Compilation(
      PackedSchedule packed, Optional<Supplier<PackedSchedule>> whole, List<String> notes) {}

  private final Map<PackedSchedule, DesignSearch> searches = new ConcurrentHashMap<>();

  /** Where each schedule came from, be it a sample's or the whole program's. */
  private final Map<PackedSchedule, Compilation> origins = new ConcurrentHashMap<>();

  private final Models models;
  private final Goal goal;
  private final Budget budget;
  private final PatchSupplies supplies;
  private final Offer offer;

  SideSearch(Models models, Budget budget, PatchSupplies supplies, Offer offer) {
    this.models = models;
    this.budget = budget;
    this.supplies = supplies;
    this.offer = offer;
    goal = models.goal();
  }

  Winner best() {
    double threshold = models.errors().threshold();
    Families.Choice choice = models.families().choose(Options.CODE);
    if (choice.families().equals(List.of(Sector.HGP))
        && choice.fixed().isEmpty()
        && models.machine().errorRate() >= threshold) {
      throw new InfeasibleException(
          budget.miss("code", models.machine().errorRate())
              + ": the threshold is "
              + Words.brief(threshold)
              + ". Lower qweft.hardware.error-rate.");
    }
    Designs<PricedDesign> designs = designs();
    PricedDesign chosen =
        best(designs)
            .or(() -> best(Designs.of(Bound.NOTHING, this::onFixedCode)))
            .orElseThrow(() -> nearestMiss(designs));
    Compiled compiled =
        new Compiled(
            chosen.design().work().packed().schedule,
            budget.counts(),
            requireNonNull(origins.get(chosen.design().work().packed())).notes());
    List<PricedDesign> frontier = new ArrayList<>();
    if (goal.frontier()) {
      frontier.addAll(designs.frontier(goal.limits()));
      frontier.add(chosen);
    }
    return details ->
        new Estimator.Priced(
            compiled,
            new EstimateWriter(compiled, budget, chosen, details)
                .write(
                    Objective.frontier(frontier, PricedDesign::qubits, PricedDesign::runtime)
                        .stream()
                        .map(EstimateWriter::point)
                        .toList(),
                    details ? uncertainty(chosen) : Optional.empty()),
            limit -> TimetableWriter.of("processor", chosen.design(), limit));
  }

  private Optional<PricedDesign> best(Designs<PricedDesign> designs) {
    // Timing a long schedule many times over gains about 1%, so it is left for where limits call
    // for it.
    return designs
        .best(goal.objective(), goal.limits())
        .or(() -> designs.best(goal, this::resized));
  }

  private Optional<Designs<PricedDesign>> resized(PricedDesign priced) {
    Workload work = priced.design().work();
    return Optional.ofNullable(origins.get(work.packed()))
        .flatMap(Compilation::whole)
        .map(
            any ->
                new Sizing(
                        work,
                        priced.design().feeds().stream().map(SizedDesign.Feed::factory).toList(),
                        new CriticalPaths(work),
                        priced.error() > budget.total() ? Double.POSITIVE_INFINITY : budget.total())
                    .designs(new WholeRun(work.models(), budget, supplies, Optional.empty())));
  }

  /** All sides are compiled in their first way, on every core. */
  Designs<PricedDesign> designs() {
    AtomicInteger done = new AtomicInteger();
    List<Designs<PricedDesign>> all =
        Parallel.map(
                offer.sides(),
                side -> {
                  models
                      .services()
                      .progress()
                      .report(
                          "compiling for k = " + side * side,
                          0.1 + 0.8 * done.getAndIncrement() / offer.sides().size());
                  return offer.plans().apply(side).stream()
                      .flatMap(ways -> ofSide(ways).stream())
                      .toList();
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    return Designs.of(Bound.NOTHING, () -> all);
  }

  /**
   * States in blocks take more GPPMs on the data than states through a port, and more work to
   * deliver, so those schedules are compiled only where the port's come near.
   */
  private List<Designs<PricedDesign>> ofSide(List<Way> ways) {
    List<Designs<PricedDesign>> all = new ArrayList<>();
    for (Way way : ways) {
      Supplier<List<Designs<PricedDesign>>> designs =
          () -> way.compile().get().stream().map(own -> search(own).designs()).toList();
      if (way.outdone() && !all.isEmpty() && !all.get(0).bound().equals(Bound.EMPTY)) {
        Designs<PricedDesign> port = all.get(0);
        all.add(
            Designs.of(
                withoutPorts(port.bound()),
                () -> List.of(Designs.of(withoutPorts(port.closestBound()), designs))));
      } else {
        all.addAll(designs.get());
      }
    }
    return all;
  }

  private static Bound withoutPorts(Bound port) {
    return new Bound(
        port.fixedQubits(), port.fixedQubits(), port.volume(), port.time(), port.longest(), 0);
  }

  private DesignSearch search(Compilation compilation) {
    origins.put(compilation.packed(), compilation);
    Optional<Supplier<PackedSchedule>> whole =
        compilation
            .whole()
            .map(
                compile ->
                    () -> {
                      PackedSchedule packed = compile.get();
                      origins.put(packed, compilation);
                      return packed;
                    });
    return searches.computeIfAbsent(
        compilation.packed(),
        packed ->
            new DesignSearch(
                models, budget, supplies, packed, new WholeRun(models, budget, supplies, whole)));
  }

  private Stream<DesignSearch> searches() {
    return offer.sides().stream()
        .flatMap(side -> offer.plans().apply(side).stream())
        .flatMap(List::stream)
        .flatMap(way -> way.compile().get().stream())
        .map(this::search);
  }

  private List<Designs<PricedDesign>> onFixedCode() {
    return models.families().choose(Options.CODE).fixed().isEmpty()
        ? List.of()
        : searches().flatMap(search -> search.onFixedCode().stream()).toList();
  }

  private InfeasibleException nearestMiss(Designs<PricedDesign> designs) {
    Optional<PricedDesign> beyond =
        Optional.of(goal.limits())
            .filter(Limits::any)
            .flatMap(
                limits ->
                    designs
                        .nearest(limits)
                        .or(() -> Designs.of(Bound.NOTHING, this::onFixedCode).nearest(limits)));
    if (beyond.isPresent()) {
      return goal.limits()
          .missedBy(
              beyond.get().qubits(),
              beyond.get().runtime(),
              beyond.get().design().footprint().aods());
    }
    Optional<String> nearest =
        searches()
            .flatMap(search -> search.surest().stream())
            .min(Comparator.comparingDouble(PricedDesign::error))
            .map(
                priced ->
                    "the nearest, on "
                        + priced.design().work().processor().code().parameters()
                        + ", has error "
                        + Words.brief(Math.min(1, priced.error())));
    return budget.missedBy("code", models.machine().errorRate(), nearest);
  }

  /**
   * How the chosen design fares at each edge of the fit's confidence band, and which design each
   * edge needs.
   */
  private Optional<Uncertainty> uncertainty(PricedDesign chosen) {
    Workload work = chosen.design().work();
    if (!(work.memory().code() instanceof Code)) {
      return Optional.empty();
    }
    Compilation winner = requireNonNull(origins.get(work.packed()));
    return ErrorRange.of(
        models,
        work.memory(),
        other -> {
          DesignSearch search = new SideSearch(other, budget, supplies, offer).search(winner);
          return best(search.designs())
              .or(() -> best(Designs.of(Bound.NOTHING, search::onFixedCode)))
              .map(EstimateWriter::point);
        },
        chosen::errorUnder);
  }
}
