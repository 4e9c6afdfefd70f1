package org.qweft.estimator;

import java.util.List;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.service.Strategy;

/** A program's counts and schedules, each made once for all the settings that give the same. */
final class Compilations {
  /**
   * From this many statements on, the steps are packed as they come, and compiled again if a
   * backend reads them.
   */
  private static final int STREAMED = 5000;

  private record Key(
      String strategy,
      List<Object> properties,
      Strategy.Target target,
      boolean bySite,
      boolean sampled) {}

  private final Program program;
  private final Optional<Program> sample;
  private final Memo<Integer, LogicalCounts> counts = new Memo<>();
  private final Memo<Key, Plan> plans = new Memo<>();

  Compilations(Program program) {
    this.program = program;
    sample = ProgramSample.of(program);
  }

  LogicalCounts counts(Settings settings) {
    return program
        .statedCounts()
        .orElseGet(
            () ->
                counts.get(
                    settings.get(Options.LOOP_PASSES),
                    passes -> LogicalCounter.count(program, passes)));
  }

  SideSearch.Offer under(Models models, Budget budget) {
    Optional<SideSearch.Samples> samples =
        sample
            .filter(any -> models.samples && models.sides().size() > 1)
            .map(
                any ->
                    new SideSearch.Samples(
                        side -> plans(models, budget, side, true),
                        best ->
                            plan(
                                models,
                                budget,
                                best.schedule.side(),
                                best.takesWholeBlocks(),
                                false)));
    return new SideSearch.Offer(
        models.sides(), side -> plans(models, budget, side, false), program.notes(), samples);
  }

  /** With whole blocks of magic states if any layer is wide enough, and without. */
  private List<Plan> plans(Models models, Budget budget, int side, boolean sampled) {
    String batches = models.settings.get(Options.BATCHES);
    Plan first = plan(models, budget, side, !batches.equals("diagonal"), sampled);
    return batches.equals("auto") && first.takesWholeBlocks()
        ? List.of(first, plan(models, budget, side, false, sampled))
        : List.of(first);
  }

  private Plan plan(Models models, Budget budget, int side, boolean wholeBlocks, boolean sampled) {
    Settings settings = models.settings;
    Strategy strategy =
        models.services.named(
            Strategy.class, settings.get(Options.STRATEGY), Options.STRATEGY.key());
    Strategy.Target target =
        new Strategy.Target(
            side,
            budget.rotates() ? budget.rotationAccuracy() : 0,
            budget.tPerRotation(settings),
            wholeBlocks);
    boolean bySite = !sampled && Boolean.parseBoolean(settings.get(SiteCost.WANTED));
    double rotations = budget.counts().rotationCount().doubleValue();
    Program source = sampled ? sample.orElseThrow() : program;
    return plans.get(
        new Key(
            strategy.name(),
            strategy.properties().stream().<Object>map(settings::get).toList(),
            target,
            bySite,
            sampled),
        key -> {
          if (!sampled && source.body().size() < STREAMED) {
            return Plan.of(strategy.compile(source, target, settings), rotations, bySite);
          }
          PlanWriter writer = new PlanWriter(side, bySite);
          Plan plan =
              writer.finish(
                  strategy.stream(source, target, settings, writer)
                      .withSteps(
                          new DeferredSteps(
                              () -> strategy.compile(source, target, settings).steps())),
                  rotations);
          return sampled ? plan.times((double) program.body().size() / source.body().size()) : plan;
        });
  }
}
