package org.qweft.estimator;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Progress;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.Estimator;

/** Tries the grid sides from small to large, and writes the estimate of the best design. */
final class SideSearch {
  /** Larger grids are not tried once this many in a row are not near the best. */
  private static final int MAX_MISSES = 4;

  private static final double NEAR = Math.log(1.5);

  /** The schedules to choose from, by their grid side. */
  record Offer(List<Integer> sides, IntFunction<List<Plan>> plans, List<String> notes) {}

  private record Found(DesignSearch search, Candidate candidate) {}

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
    DesignSearch search = find().orElseThrow(this::nearestMiss).search();
    progress.report("pricing", 0.9);
    // Once more without a bound, so that the saved schedule, priced alone, gives the same design.
    Candidate chosen = search.refine(search.best(Double.POSITIVE_INFINITY).orElseThrow());
    if (wantsFrontier) {
      points.add(EstimateWriter.point(chosen));
    }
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

  private Optional<Found> find() {
    List<Integer> sides = offer.sides();
    Found best = null;
    int misses = 0;
    for (int i = 0; i < sides.size() && (wantsFrontier || misses < MAX_MISSES); i++) {
      progress.report(
          "compiling for k = " + sides.get(i) * sides.get(i), 0.1 + 0.8 * i / sides.size());
      boolean near = best == null;
      for (Plan plan : offer.plans().apply(sides.get(i))) {
        DesignSearch search = new DesignSearch(models, budget, plan);
        double score = best == null ? Double.POSITIVE_INFINITY : best.candidate().score();
        Candidate candidate = misses < MAX_MISSES ? search.best(score + NEAR).orElse(null) : null;
        near |= candidate != null && candidate.score() <= score + NEAR;
        if (candidate != null && candidate.score() < score) {
          best = new Found(search, candidate);
        }
        if (wantsFrontier) {
          search.all().stream()
              .filter(models.limits::allow)
              .forEach(other -> points.add(EstimateWriter.point(other)));
        }
      }
      misses = near ? 0 : misses + 1;
    }
    return Optional.ofNullable(best);
  }

  private Stream<DesignSearch> searches() {
    return offer.sides().stream()
        .flatMap(side -> offer.plans().apply(side).stream())
        .map(plan -> new DesignSearch(models, budget, plan));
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
    Function<ErrorModel.Rates, Optional<Estimate.Point>> under =
        rates -> {
          DesignSearch search =
              new DesignSearch(models.under(rates), budget, chosen.machinery().work().plan);
          return search
              .best(Double.POSITIVE_INFINITY)
              .map(search::refine)
              .map(EstimateWriter::point);
        };
    return models
        .errors
        .fit()
        .map(
            fit ->
                new Uncertainty(
                    fit.largestDistance(),
                    fit.lowestErrorRate(),
                    fit.highestErrorRate(),
                    models.errorRate(chosen.machinery().work().storeCode),
                    under.apply(fit.best()),
                    under.apply(fit.worst())));
  }
}
