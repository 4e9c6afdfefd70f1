package org.qweft.estimator;

import java.util.List;
import java.util.function.Function;
import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.service.Strategy;

/** A program's counts and schedules, each made once for all the settings that give the same. */
final class Compilations {
  private record Key(String strategy, List<Object> properties, Strategy.Target target) {}

  private final Program program;
  private final Memo<Integer, LogicalCounts> counts = new Memo<>();
  private final Memo<Key, Plan> plans = new Memo<>();

  Compilations(Program program) {
    this.program = program;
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
    Settings settings = models.settings;
    Strategy strategy =
        models.services.named(
            Strategy.class, settings.get(Options.STRATEGY), Options.STRATEGY.key());
    List<Object> properties = strategy.properties().stream().<Object>map(settings::get).toList();
    return new SideSearch.Offer(
        models.sides(),
        side -> {
          Function<Boolean, Plan> plan =
              wholeBlocks -> {
                Strategy.Target target =
                    new Strategy.Target(
                        side,
                        budget.rotates() ? budget.rotationAccuracy() : 0,
                        budget.tPerRotation(settings),
                        wholeBlocks);
                return plans.get(
                    new Key(strategy.name(), properties, target),
                    key ->
                        new Plan(
                            strategy.compile(program, target, settings),
                            budget.counts().rotationCount().doubleValue()));
              };
          Plan wide = plan.apply(true);
          return wide.takesWholeBlocks() ? List.of(wide, plan.apply(false)) : List.of(wide);
        },
        program.notes());
  }
}
