package org.qweft.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.api.Progress;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;

/** Tries the grid sides from small to large, and writes the estimate of the best design. */
final class SideSearch {
  /** Larger grids are not tried once this many in a row are not near the best. */
  private static final int MAX_MISSES = 4;

  /** Fixed, so that an estimate does not depend on the machine's cores. */
  private static final int AT_ONCE = 2;

  private static final double NEAR = Math.log(1.5);

  /** The schedules to choose from, by their grid side. */
  record Offer(
      List<Integer> sides,
      IntFunction<List<Plan>> plans,
      List<String> notes,
      Optional<Samples> samples) {}

  /**
   * The schedules of a long program's sample, and the whole program's that is compiled like one of
   * them.
   */
  record Samples(IntFunction<List<Plan>> plans, UnaryOperator<Plan> whole) {}

  private record Outcome(Optional<Candidate> best, List<Estimate.Point> frontier) {}

  private final Memo<Plan, DesignSearch> searches = new Memo<>();
  private final Models models;
  private final Budget budget;
  private final Offer offer;
  private final Progress progress;
  private final boolean wantsFrontier;
  private final List<Estimate.Point> points = new ArrayList<>();

  SideSearch(Models models, Budget budget, Offer offer, Progress progress) {
    this.models = models;
    this.budget = budget;
    this.offer = offer;
    this.progress = progress;
    wantsFrontier = Boolean.parseBoolean(models.settings.get(Options.FRONTIER));
  }

  Estimator.Priced best() {
    double threshold = models.errors.threshold();
    if (models.fixedCode().isEmpty() && models.machine.errorRate() >= threshold) {
      throw new InfeasibleException(
          miss()
              + ": the threshold is "
              + Words.brief(threshold)
              + ". Lower qweft.hardware.error-rate.");
    }
    Candidate chosen =
        offer
            .samples()
            .flatMap(
                samples -> find(samples.plans(), false).map(samples.whole()).flatMap(this::choose))
            .or(() -> find(offer.plans(), wantsFrontier).flatMap(this::choose))
            .orElseThrow(this::nearestMiss);
    Compiled compiled =
        new Compiled(chosen.machinery().work().plan.schedule, budget.counts(), offer.notes());
    List<Estimate.Point> frontier =
        Objective.frontier(
            points, Estimate.Point::physicalQubits, point -> point.runtime().doubleValue());
    return new Estimator.Priced(
        compiled,
        new EstimateWriter(compiled, budget, chosen).write(frontier, uncertainty(chosen)),
        limit -> TimetableWriter.of("processor", chosen.machinery(), limit));
  }

  private Optional<Candidate> choose(Plan plan) {
    progress.report("pricing", 0.9);
    DesignSearch search = search(plan);
    Optional<Candidate> chosen = search.chosen();
    if (wantsFrontier && chosen.isPresent()) {
      Stream.concat(search.frontier().stream(), chosen.stream())
          .forEach(other -> points.add(EstimateWriter.point(other)));
    }
    return chosen;
  }

  private DesignSearch search(Plan plan) {
    return searches.get(plan, key -> new DesignSearch(models, budget, plan));
  }

  /** The plan with the best design. Two sides are worked on at a time, and judged in order. */
  private Optional<Plan> find(IntFunction<List<Plan>> plans, boolean collects) {
    List<Integer> sides = offer.sides();
    Candidate best = null;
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
        Candidate own = misses < MAX_MISSES ? outcome.best().orElse(null) : null;
        misses =
            best == null || (own != null && own.score() <= score + NEAR)
                ? 0
                : isSaturated(best) ? MAX_MISSES : misses + 1;
        best = own != null && own.score() < score ? own : best;
      }
    }
    return Optional.ofNullable(best).map(candidate -> candidate.machinery().work().plan);
  }

  /** With one data block and one batch of magic states, a larger grid has nothing more to share. */
  private static boolean isSaturated(Candidate best) {
    Workload work = best.machinery().work();
    return work.dataBlocks + work.storeBlocks <= 1
        && Arrays.stream(MagicState.values()).allMatch(state -> work.tally.of(state) <= 1);
  }

  private Outcome trial(List<Plan> plans, double bound, boolean collects) {
    return new Outcome(
        plans.stream()
            .filter(plan -> bound > Double.NEGATIVE_INFINITY)
            .flatMap(plan -> search(plan).best(bound).stream())
            .min(Comparator.comparingDouble(Candidate::score)),
        plans.stream()
            .filter(plan -> collects)
            .flatMap(plan -> search(plan).frontier().stream())
            .map(EstimateWriter::point)
            .toList());
  }

  private Stream<DesignSearch> searches() {
    return offer.sides().stream()
        .flatMap(
            side -> offer.samples().map(Samples::plans).orElse(offer.plans()).apply(side).stream())
        .map(this::search);
  }

  private InfeasibleException nearestMiss() {
    Optional<Estimate.Point> beyond =
        models.limits.any()
            ? searches()
                .flatMap(search -> search.all().stream())
                .map(EstimateWriter::point)
                .min(Comparator.comparingDouble(models.limits::excess))
            : Optional.empty();
    if (beyond.isPresent()) {
      return new InfeasibleException(
          "No design meets the limits: the nearest has "
              + beyond.get().physicalQubits()
              + " qubits and runs for "
              + Words.brief(beyond.get().runtime().doubleValue() / 1e9)
              + " s. Raise "
              + Options.MAX_QUBITS.key()
              + " or "
              + Options.MAX_RUNTIME.key()
              + ".");
    }
    String nearest =
        searches()
            .flatMap(search -> search.nearest().stream())
            .min(Comparator.comparingDouble(Candidate::error))
            .map(
                candidate ->
                    ": the nearest, on "
                        + candidate.machinery().work().code
                        + ", has error "
                        + Words.brief(Math.min(1, candidate.error())))
            .orElse(": with idle noise, no code is good enough to distil magic states on");
    return new InfeasibleException(
        miss()
            + nearest
            + ". Lower qweft.hardware.error-rate, or raise qweft.hardware.coherence-time, qweft.budget or qweft.limits.distance.");
  }

  private String miss() {
    return "No code meets the budget "
        + Words.brief(budget.total())
        + " at error rate "
        + Words.brief(models.machine.errorRate());
  }

  /** The same schedule's design, sought again at each edge of the fit's confidence band. */
  private Optional<Uncertainty> uncertainty(Candidate chosen) {
    return models
        .errors
        .fit()
        .map(
            fit -> {
              List<Optional<Estimate.Point>> edges =
                  Parallel.map(
                      List.of(fit.best(), fit.worst()),
                      rates ->
                          new DesignSearch(
                                  models.under(rates), budget, chosen.machinery().work().plan)
                              .chosen()
                              .map(EstimateWriter::point));
              return new Uncertainty(
                  fit.largestDistance(),
                  fit.lowestErrorRate(),
                  fit.highestErrorRate(),
                  models.errorRate(chosen.machinery().work().storeCode),
                  edges.get(0),
                  edges.get(1));
            });
  }
}
