package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.api.Progress;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Words;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.result.EstimateWriter;
import org.qweft.estimator.result.TimetableWriter;

/** Tries the grid sides from small to large, and writes the estimate of the best design. */
final class SideSearch {
  /** Larger grids are not tried once this many in a row are not near the best. */
  private static final int MAX_MISSES = 4;

  /** Fixed, so that an estimate does not depend on the machine's cores. */
  private static final int AT_ONCE = 2;

  private static final double NEAR = Math.log(1.5);

  /**
   * The schedules to choose from, by their grid side.
   *
   * @param samples those of a long program's sample
   */
  record Offer(
      List<Integer> sides,
      IntFunction<List<Compilation>> plans,
      List<String> notes,
      Optional<IntFunction<List<Compilation>>> samples) {}

  /** A schedule. If it is a sample's, {@code whole} compiles the whole program in the same way. */
  record Compilation(PackedSchedule packed, Supplier<PackedSchedule> whole) {}

  private record Found(Compilation compilation, PricedDesign priced) {
    double score() {
      return priced.score();
    }
  }

  /** The best design of some schedules, and the designs that may lie on the frontier. */
  private record Outcome(Optional<Found> best, List<Estimate.Point> frontier) {}

  private final Memo<PackedSchedule, DesignSearch> searches = new Memo<>(256);
  private final Models models;
  private final Budget budget;
  private final Offer offer;
  private final Progress progress;
  private final boolean wantsFrontier;

  SideSearch(Models models, Budget budget, Offer offer, Progress progress) {
    this.models = models;
    this.budget = budget;
    this.offer = offer;
    this.progress = progress;
    wantsFrontier = models.goal().frontier();
  }

  Estimator.Priced best() {
    double threshold = models.errors().threshold();
    if (models.families().choose(Options.CODE).families().equals(List.of(Sector.HGP))
        && models.families().choose(Options.CODE).fixed().isEmpty()
        && models.machine().errorRate() >= threshold) {
      throw new InfeasibleException(
          miss()
              + ": the threshold is "
              + Words.brief(threshold)
              + ". Lower qweft.hardware.error-rate.");
    }
    Outcome outcome =
        offer
            .samples()
            .map(samples -> choose(find(samples, false)))
            .filter(found -> found.best().isPresent())
            .orElseGet(() -> choose(find(offer.plans(), wantsFrontier)));
    PricedDesign chosen = outcome.best().orElseThrow(this::nearestMiss).priced();
    Compiled compiled =
        new Compiled(chosen.design().work().packed().schedule, budget.counts(), offer.notes());
    List<Estimate.Point> frontier =
        Objective.frontier(
            outcome.frontier(),
            Estimate.Point::physicalQubits,
            point -> point.runtime().doubleValue());
    return new Estimator.Priced(
        compiled,
        new EstimateWriter(compiled, budget, chosen).write(frontier, uncertainty(chosen)),
        limit -> TimetableWriter.of("processor", chosen.design(), limit));
  }

  /** Refines the winner's design on the whole program. */
  private Outcome choose(Outcome rough) {
    if (rough.best().isEmpty()) {
      return rough;
    }
    progress.report("pricing", 0.9);
    Compilation compilation = rough.best().get().compilation();
    DesignSearch search = search(compilation.whole().get());
    Optional<PricedDesign> chosen = search.chosen();
    List<Estimate.Point> points = new ArrayList<>(rough.frontier());
    if (wantsFrontier && chosen.isPresent()) {
      Stream.concat(search.frontier().stream(), chosen.stream())
          .forEach(other -> points.add(EstimateWriter.point(other)));
    }
    return new Outcome(chosen.map(priced -> new Found(compilation, priced)), points);
  }

  private DesignSearch search(PackedSchedule packed) {
    return searches.get(packed, key -> new DesignSearch(models, budget, packed));
  }

  /** The schedule with the best design. Two sides are worked on at a time, and judged in order. */
  private Outcome find(IntFunction<List<Compilation>> plans, boolean collects) {
    List<Integer> sides = offer.sides();
    List<Estimate.Point> points = new ArrayList<>();
    Found best = null;
    int misses = 0;
    for (int first = 0;
        first < sides.size() && (collects || misses < MAX_MISSES);
        first += AT_ONCE) {
      progress.report(
          "compiling for k = " + sides.get(first) * sides.get(first),
          0.1 + 0.8 * first / sides.size());
      List<Integer> batch = sides.subList(first, Math.min(sides.size(), first + AT_ONCE));
      double bound =
          misses >= MAX_MISSES
              ? Double.NEGATIVE_INFINITY
              : best == null ? Double.POSITIVE_INFINITY : best.score() + NEAR;
      for (Outcome outcome :
          Parallel.map(batch, side -> trial(plans.apply(side), bound, collects))) {
        points.addAll(outcome.frontier());
        double score = best == null ? Double.POSITIVE_INFINITY : best.score();
        Found own = misses < MAX_MISSES ? outcome.best().orElse(null) : null;
        misses =
            best == null || (own != null && own.score() <= score + NEAR)
                ? 0
                : isSaturated(best.priced()) ? MAX_MISSES : misses + 1;
        best = own != null && own.score() < score ? own : best;
      }
    }
    return new Outcome(Optional.ofNullable(best), points);
  }

  /** With one data block and one batch of magic states, a larger grid has nothing more to share. */
  private static boolean isSaturated(PricedDesign best) {
    Workload work = best.design().work();
    return work.blocks(Role.DATA) + work.blocks(Role.STORE) <= 1
        && Arrays.stream(MagicState.values()).allMatch(state -> work.tally().of(state) <= 1);
  }

  private Outcome trial(List<Compilation> plans, double bound, boolean collects) {
    return new Outcome(
        plans.stream()
            .filter(any -> bound > Double.NEGATIVE_INFINITY)
            .flatMap(
                own ->
                    search(own.packed()).best(bound).map(priced -> new Found(own, priced)).stream())
            .min(Comparator.comparingDouble(Found::score)),
        plans.stream()
            .filter(any -> collects)
            .flatMap(own -> search(own.packed()).frontier().stream())
            .map(EstimateWriter::point)
            .toList());
  }

  private Stream<DesignSearch> searches() {
    return offer.sides().stream()
        .flatMap(side -> offer.samples().orElse(offer.plans()).apply(side).stream())
        .map(compilation -> search(compilation.packed()));
  }

  private InfeasibleException nearestMiss() {
    Limits limits = models.goal().limits();
    Optional<PricedDesign> beyond =
        searches()
            .filter(search -> limits.any())
            .flatMap(search -> search.all().stream())
            .min(
                Comparator.comparingDouble(
                    priced ->
                        limits.excess(
                            priced.qubits(),
                            priced.runtime(),
                            priced.design().footprint().aods())));
    if (beyond.isPresent()) {
      return limits.missedBy(
          beyond.get().qubits(), beyond.get().runtime(), beyond.get().design().footprint().aods());
    }
    String nearest =
        searches()
            .flatMap(search -> search.nearest().stream())
            .min(Comparator.comparingDouble(PricedDesign::error))
            .map(
                priced ->
                    ": the nearest, on "
                        + priced.design().work().processor().code().parameters()
                        + ", has error "
                        + Words.brief(Math.min(1, priced.error())))
            .orElse(": no source of magic states is good enough, with idle noise");
    return new InfeasibleException(
        miss()
            + nearest
            + ". Lower qweft.hardware.error-rate, or raise qweft.hardware.coherence-time, qweft.budget or qweft.limits.distance.");
  }

  private String miss() {
    return "No code meets the budget "
        + Words.brief(budget.total())
        + " at error rate "
        + Words.brief(models.machine().errorRate());
  }

  /** The same schedule's design, sought again at each edge of the fit's confidence band. */
  private Optional<Uncertainty> uncertainty(PricedDesign chosen) {
    return models
        .errors()
        .fit()
        .filter(any -> chosen.design().work().memory().code() instanceof Code)
        .map(
            fit -> {
              List<Optional<Estimate.Point>> edges =
                  Parallel.map(
                      List.of(fit.best(), fit.worst()),
                      rates ->
                          new DesignSearch(
                                  models.under(rates), budget, chosen.design().work().packed())
                              .chosen()
                              .map(EstimateWriter::point));
              return new Uncertainty(
                  fit.largestDistance(),
                  fit.lowestErrorRate(),
                  fit.highestErrorRate(),
                  chosen.design().work().memory().errorRate(),
                  edges.get(0),
                  edges.get(1));
            });
  }
}
