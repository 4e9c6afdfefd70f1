package org.qweft.estimator;

import org.qweft.api.service.ErrorModel;
import java.util.function.Function;
import org.qweft.api.estimate.Uncertainty;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Services;
import org.qweft.api.service.Strategy;

/**
 * Compiles a program for each grid side, searches designs for each schedule, and keeps the best.
 */
@Component
public final class HgpEstimator implements Estimator {
  /** Larger grids are not tried once this many in a row are not near the best. */
  private static final int MAX_MISSES = 4;

  private static final double NEAR = Math.log(1.5);

  private record Found(Compiled compiled, DesignSearch search, Candidate candidate) {}

  @Override
  public String name() {
    return "hgp";
  }

  @Override
  public List<Property<?>> properties() {
    return Options.ALL;
  }

  @Override
  public Priced estimate(Program program, Settings settings, Services services) {
    Models models = new Models(settings, services);
    Strategy strategy =
        services.named(Strategy.class, settings.get(Options.STRATEGY), Options.STRATEGY.key());
    LogicalCounts counts =
        program
            .statedCounts()
            .orElseGet(() -> LogicalCounter.count(program, settings.get(Options.LOOP_PASSES)));
    Budget budget = new Budget(settings.get(Options.BUDGET), counts);
    List<Integer> sides = models.sides();
    return search(
        models,
        budget,
        sides,
        side ->
            new Compiled(
                strategy.compile(
                    program,
                    new Strategy.Target(
                        side, budget.rotationAccuracy(), budget.tPerRotation(settings)),
                    settings),
                counts,
                program.notes()));
  }

  @Override
  public Priced estimate(Compiled compiled, Settings settings, Services services) {
    Models models = new Models(settings, services);
    int side = compiled.schedule().side();
    if (models.fixedCode().isEmpty() && !models.sides().contains(side)) {
      throw new LimitException(0, "no code has the schedule's grid side " + side);
    }
    models
        .fixedCode()
        .filter(code -> code.side() != side)
        .ifPresent(
            code -> {
              throw new InputException(
                  Options.CODE.key(),
                  code + " does not fit this schedule, which needs k = " + side * side);
            });
    return search(
        models,
        new Budget(settings.get(Options.BUDGET), compiled.logicalCounts()),
        List.of(side),
        ignored -> compiled);
  }

  private static Priced search(
      Models models, Budget budget, List<Integer> sides, IntFunction<Compiled> compile) {
    double threshold = models.errors.threshold();
    if (models.fixedCode().isEmpty() && models.machine.errorRate() >= threshold) {
      throw new InfeasibleException(
          miss(models, budget)
              + ": the threshold is "
              + Words.brief(threshold)
              + ". Lower qweft.hardware.error-rate.");
    }
    boolean wantsFrontier = Boolean.parseBoolean(models.settings.get(Options.FRONTIER));
    List<Estimate.Point> points = new ArrayList<>();
    Found best = null;
    int misses = 0;
    for (int i = 0; i < sides.size() && (wantsFrontier || misses < MAX_MISSES); i++) {
      Compiled compiled = compile.apply(sides.get(i));
      DesignSearch search = new DesignSearch(models, budget, compiled.schedule());
      if (misses < MAX_MISSES) {
        double score = best == null ? Double.POSITIVE_INFINITY : best.candidate().score();
        Candidate candidate = search.best(score + NEAR).orElse(null);
        misses =
            best != null && (candidate == null || candidate.score() > score + NEAR)
                ? misses + 1
                : 0;
        if (candidate != null && candidate.score() < score) {
          best = new Found(compiled, search, candidate);
        }
      }
      if (wantsFrontier) {
        search.all().stream()
            .filter(models.limits::allow)
            .forEach(other -> points.add(EstimateWriter.point(other)));
      }
    }
    if (best == null) {
      throw nearestMiss(models, budget, sides, compile);
    }
    // Once more without a bound, so that the saved schedule, priced alone, gives the same design.
    Candidate chosen =
        best.search().refine(best.search().best(Double.POSITIVE_INFINITY).orElseThrow());
    if (wantsFrontier) {
      points.add(EstimateWriter.point(chosen));
    }
    List<Estimate.Point> frontier =
        Objective.frontier(
            points, Estimate.Point::physicalQubits, point -> point.runtime().doubleValue());
    return new Priced(
        best.compiled(), new EstimateWriter(best.compiled(), budget, chosen).write(frontier, uncertainty(models, budget, chosen)), limit -> TimetableWriter.of("processor", chosen.machinery(), limit));
  }

  private static InfeasibleException nearestMiss(
      Models models, Budget budget, List<Integer> sides, IntFunction<Compiled> compile) {
    Optional<Estimate.Point> beyond =
        sides.stream()
            .filter(side -> models.limits.any())
            .flatMap(
                side ->
                    new DesignSearch(models, budget, compile.apply(side).schedule()).all().stream())
            .map(EstimateWriter::point)
            .min(Comparator.comparingDouble(models.limits::excess));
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
        sides.stream()
            .flatMap(
                side ->
                    new DesignSearch(models, budget, compile.apply(side).schedule())
                        .nearest().stream())
            .min(Comparator.comparingDouble(Candidate::error))
            .map(
                candidate ->
                    ": the nearest, on "
                        + candidate.machinery().work().code
                        + ", has error "
                        + Words.brief(Math.min(1, candidate.error())))
            .orElse(": with idle noise, no code is good enough to distil magic states on");
    return new InfeasibleException(
        miss(models, budget)
            + nearest
            + ". Lower qweft.hardware.error-rate, or raise qweft.hardware.coherence-time, qweft.budget or qweft.limits.distance.");
  }

  private static String miss(Models models, Budget budget) {
    return "No code meets the budget "
        + Words.brief(budget.total())
        + " at error rate "
        + Words.brief(models.machine.errorRate());
  }

/** The same schedule's design, sought again at each edge of the fit's confidence band. */
private static Optional<Uncertainty> uncertainty(Models models, Budget budget, Candidate chosen) {
  Function<ErrorModel.Rates, Optional<Estimate.Point>> under = rates -> {
    DesignSearch search = new DesignSearch(models.under(rates), budget, chosen.machinery().work().plan);
    return search.best(Double.POSITIVE_INFINITY).map(search::refine).map(EstimateWriter::point);
  };
  return models.errors.fit().map(fit -> new Uncertainty(fit.largestDistance(), fit.lowestErrorRate(), fit.highestErrorRate(), models.errorRate(chosen.machinery().work().code), under.apply(fit.best()), under.apply(fit.worst())));
}
}
