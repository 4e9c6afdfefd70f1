package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.qweft.api.LimitException;
import org.qweft.api.Settings;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Strategy;
import org.qweft.estimator.counts.LogicalCounter;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Shortlist;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.SchedulePacker;
import org.qweft.estimator.pricing.AtomSeconds;

/** A program's counts and schedules, each made once for all the settings that give the same. */
final class Compilations {
  /**
   * From this many statements on, the steps are packed as they come, and compiled again if a
   * backend reads them.
   */
  static final int STREAMED = 5000;

  /** Enough for every grid side of a few budgets. */
  private static final int KEPT = 160;

  /**
   * All that a schedule depends on.
   *
   * @param variant the number of the strategy's variant, or -1 for its plain way
   */
  private record Key(
      String strategy,
      int variant,
      List<Object> properties,
      Strategy.Target target,
      boolean bySite,
      boolean sampled) {}

  private final Program program;
  private final double gates;
  private final Optional<ProgramSample> sample;
  private final Memo<Integer, LogicalCounts> counts = new Memo<>(KEPT);
  private final Memo<Key, PackedSchedule> plans = new Memo<>(KEPT);

  Compilations(Program program) {
    this.program = program;
    gates = ProgramSample.gates(program);
    sample = ProgramSample.of(program, ProgramSample.Size.LEAST);
  }

  LogicalCounts counts(Goal goal) {
    return program
        .statedCounts()
        .orElseGet(
            () -> counts.get(goal.loopPasses(), passes -> LogicalCounter.count(program, passes)));
  }

  /** Magic states come through ports if there are patches, and else or also in blocks. */
  List<SideSearch.Way> ways(Models models, Budget budget, int side, boolean patches) {
    Goal goal = models.goal();
    boolean sampled = sample.isPresent() && goal.samples();
    boolean ports =
        patches
            && budget.needsMagic()
            && goal.factoriesUsePatches()
            && Set.of(Goal.Batches.AUTO, Goal.Batches.PORT).contains(goal.batches());
    SideSearch.Way inBlocks =
        new SideSearch.Way(() -> schedules(models, budget, side, false, sampled), ports);
    SideSearch.Way byPort =
        new SideSearch.Way(() -> schedules(models, budget, side, true, sampled), false);
    return !ports
        ? List.of(inBlocks)
        : goal.batches() == Goal.Batches.PORT ? List.of(byPort) : List.of(byPort, inBlocks);
  }

  /**
   * The schedules of the chosen strategy, or of the default one and of every variant that is on
   * offer.
   */
  private List<SideSearch.Compilation> schedules(
      Models models, Budget budget, int side, boolean port, boolean sampled) {
    Goal goal = models.goal();
    String name = goal.settings().get(Options.STRATEGY);
    Strategy chosen =
        models
            .services()
            .named(Strategy.class, name.equals("auto") ? "layered" : name, Options.STRATEGY.key());
    Families.Choice choice = models.families().choose(Options.CODE);
    boolean cyclic =
        choice
            .fixed()
            .map(code -> code.supports(InstructionKind.TRANSLATE))
            .orElse(choice.families().equals(List.of(Sector.HGP)));
    List<SideSearch.Compilation> all = new ArrayList<>();
    for (Strategy strategy :
        name.equals("auto") ? models.services().all(Strategy.class) : List.of(chosen)) {
      // With many states at a time if any layer is wide enough, and without.
      boolean both = port || goal.batches() == Goal.Batches.AUTO;
      for (boolean wholeBlocks :
          both ? List.of(true, false) : List.of(goal.batches() == Goal.Batches.BLOCK)) {
        Function<Boolean, Strategy.Target> targets =
            many ->
                new Strategy.Target(
                    side,
                    budget.rotates() ? budget.rotationAccuracy() : 0,
                    budget.tPerRotation(goal.synthesis()),
                    many,
                    port,
                    cyclic);
        Strategy.Target target = targets.apply(wholeBlocks);
        int variants = strategy.variants(target, goal.settings()).size();
        boolean plain = variants == 0 && strategy.name().equals(chosen.name());
        List<SideSearch.Compilation> own = new ArrayList<>();
        for (int number = plain ? -1 : 0; number < variants; number++) {
          int variant = number;
          try {
            PackedSchedule packed = pack(models, budget, strategy, variant, target, sampled);
            // Wide layers so rare that the sample has none would only make every port larger.
            Strategy.Target whole =
                both && !packed.takesWholeBlocks() ? targets.apply(false) : target;
            own.add(
                new SideSearch.Compilation(
                    packed,
                    Optional.of(
                            new Shortlist.Whole<>(
                                () -> pack(models, budget, strategy, variant, whole, false), gates))
                        .filter(any -> sampled),
                    program.notes()));
          } catch (LimitException e) {
            // A strategy that only offered itself may decline the program.
            if (strategy.name().equals(chosen.name())) {
              throw e;
            }
          }
        }
        all.addAll(own);
        if (own.stream().noneMatch(compilation -> compilation.packed().takesWholeBlocks())) {
          break;
        }
      }
    }
    return all;
  }

  private PackedSchedule pack(
      Models models,
      Budget budget,
      Strategy strategy,
      int variant,
      Strategy.Target target,
      boolean sampled) {
    Settings settings = models.goal().settings();
    boolean bySite = !sampled && models.goal().bySource();
    double rotations = budget.counts().rotationCount().doubleValue();
    // A variant sees real costs, which any setting may change.
    List<Object> properties =
        variant < 0
            ? strategy.properties().stream().<Object>map(settings::get).toList()
            : List.of(settings);
    return plans.get(
        new Key(strategy.name(), variant, properties, target, bySite, sampled),
        key -> {
          Program source = sampled ? sample.orElseThrow().program() : program;
          PackedSchedule packed;
          if (variant >= 0) {
            packed =
                PackedSchedule.of(
                    strategy
                        .variants(target, settings)
                        .get(variant)
                        .compile(source, AtomSeconds.on(models, target.side())),
                    rotations,
                    bySite);
          } else if (!sampled && sample.isEmpty() && source.body().size() < STREAMED) {
            packed =
                PackedSchedule.of(strategy.compile(source, target, settings), rotations, bySite);
          } else {
            SchedulePacker packer = new SchedulePacker(target.side(), bySite);
            packed =
                packer.finish(
                    DeferredSteps.throughout(
                        strategy.stream(source, target, settings, packer),
                        () -> strategy.compile(source, target, settings)),
                    rotations);
          }
          return sampled ? packed.times(sample.orElseThrow().scale()) : packed;
        });
  }
}
