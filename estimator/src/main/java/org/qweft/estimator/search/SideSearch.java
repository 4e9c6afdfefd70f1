package org.qweft.estimator.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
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
import org.qweft.estimator.blocks.DesignSearch;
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
import org.qweft.estimator.goal.Shortlist;
import org.qweft.estimator.goal.Winner;
import org.qweft.estimator.goal.Words;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.patches.PatchSupplies;
import org.qweft.estimator.pricing.PricedDesign;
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
      PackedSchedule packed, Optional<Shortlist.Whole<PackedSchedule>> whole, List<String> notes) {}

  private final Map<PackedSchedule, DesignSearch> searches = new ConcurrentHashMap<>();

  private final Map<PackedSchedule, List<String>> notes = new ConcurrentHashMap<>();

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
        best(designs).or(() -> best(onFixedCode())).orElseThrow(() -> nearestMiss(designs));
    Compiled compiled =
        new Compiled(
            chosen.design().work().packed().schedule,
            budget.counts(),
            requireNonNull(notes.get(chosen.design().work().packed())));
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
    return designs.best(goal.objective(), goal.limits());
  }

  /** All sides are compiled in their first way, on every core. */
  Designs<PricedDesign> designs() {
    Shortlist<PricedDesign> shortlist = shortlist();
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
                      .flatMap(ways -> ofSide(ways, shortlist).stream())
                      .toList();
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    return shortlist.choose(Designs.of(Bound.NOTHING, () -> all));
  }

  /**
   * States in blocks take more GPPMs on the data than states through a port, and more work to
   * deliver, so those schedules are compiled only where the port's come near.
   */
  private List<Designs<PricedDesign>> ofSide(List<Way> ways, Shortlist<PricedDesign> shortlist) {
    List<Designs<PricedDesign>> all = new ArrayList<>();
    for (Way way : ways) {
      Supplier<List<Designs<PricedDesign>>> designs =
          () ->
              way.compile().get().stream()
                  .map(own -> offer(shortlist, own, DesignSearch::designs))
                  .toList();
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

  private Shortlist<PricedDesign> shortlist() {
    return new Shortlist<>(goal, priced -> priced.design().work().packed());
  }

  private Designs<PricedDesign> offer(
      Shortlist<PricedDesign> shortlist,
      Compilation own,
      Function<DesignSearch, Designs<PricedDesign>> wanted) {
    Function<PackedSchedule, Designs<PricedDesign>> designs =
        packed -> wanted.apply(search(packed, own));
    return shortlist.offer(
        own.packed(), designs.apply(own.packed()), own.whole().map(whole -> whole.map(designs)));
  }

  private DesignSearch search(PackedSchedule packed, Compilation origin) {
    notes.put(packed, origin.notes());
    return searches.computeIfAbsent(
        packed, key -> new DesignSearch(models, budget, supplies, packed));
  }

  private Stream<Compilation> compilations() {
    return offer.sides().stream()
        .flatMap(side -> offer.plans().apply(side).stream())
        .flatMap(List::stream)
        .flatMap(way -> way.compile().get().stream());
  }

  private Designs<PricedDesign> onFixedCode() {
    Shortlist<PricedDesign> shortlist = shortlist();
    List<Designs<PricedDesign>> all =
        models.families().choose(Options.CODE).fixed().isEmpty()
            ? List.of()
            : compilations().map(own -> offer(shortlist, own, DesignSearch::onFixedCode)).toList();
    return shortlist.choose(Designs.of(Bound.NOTHING, () -> all));
  }

  /** The design that fails least. Only the schedule whose sample does is compiled in whole. */
  private Optional<PricedDesign> surest() {
    return compilations()
        .flatMap(own -> search(own.packed(), own).surest().map(it -> Map.entry(own, it)).stream())
        .min(Comparator.comparingDouble(entry -> entry.getValue().error()))
        .flatMap(
            entry ->
                entry
                    .getKey()
                    .whole()
                    .map(whole -> search(whole.compile().get(), entry.getKey()).surest())
                    .orElse(Optional.of(entry.getValue())));
  }

  private InfeasibleException nearestMiss(Designs<PricedDesign> designs) {
    Optional<PricedDesign> beyond =
        Optional.of(goal.limits())
            .filter(Limits::any)
            .flatMap(limits -> designs.nearest(limits).or(() -> onFixedCode().nearest(limits)));
    if (beyond.isPresent()) {
      return goal.limits()
          .missedBy(
              beyond.get().qubits(),
              beyond.get().runtime(),
              beyond.get().design().footprint().aods());
    }
    Optional<String> nearest =
        surest()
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
    return ErrorRange.of(
        models,
        work.memory(),
        other -> {
          DesignSearch search = new DesignSearch(other, budget, supplies, work.packed());
          return best(search.designs())
              .or(() -> best(search.onFixedCode()))
              .map(EstimateWriter::point);
        },
        chosen::errorUnder);
  }
}
