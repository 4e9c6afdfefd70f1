package org.qweft.estimator.search;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Services;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Winner;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.patches.PatchSearch;
import org.qweft.estimator.patches.PatchSupplies;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/** Compiles a program for each machine, searches designs for each schedule, and keeps the best. */
@Component
public final class HgpEstimator implements Estimator {
  @Override
  public String name() {
    return "hgp";
  }

  @Override
  public List<Property<?>> properties() {
    return Options.ALL;
  }

  @Override
  public Prepared prepare(Program program) {
    Forms forms = new Forms(program);
    return Explainer.around(
        (settings, services) -> {
          Models models = Models.of(settings, services);
          Budget budget = new Budget(models.goal().budget(), forms.counts(models.goal()));
          PatchSupplies supplies = new PatchSupplies(models);
          List<String> candidates = models.goal().candidates();
          return new Comparison(
                  models.goal(),
                  Map.of(
                      Architecture.BLOCKS,
                      () ->
                          new SideSearch(
                                  models,
                                  budget,
                                  supplies,
                                  forms.blocks(models, budget, supplies.exist()))
                              .best(),
                      Architecture.MEMORY,
                      () ->
                          new PatchSearch(models, budget, supplies)
                              .best(
                                  forms.memory(
                                      models,
                                      budget,
                                      candidates.equals(List.of(Architecture.MEMORY)))),
                      Architecture.PATCHES,
                      () ->
                          new PatchSearch(models, budget, supplies)
                              .best(forms.patches(models, budget))),
                  "")
              .among(candidates);
        });
  }

  @Override
  public Prepared prepare(Compiled compiled) {
    Architecture architecture = compiled.schedule().architecture();
    BiFunction<Settings, Services, Winner> own =
        architecture.computesOnPatches() ? onPatches(compiled) : onBlocks(compiled);
    return Explainer.around(
        (settings, services) -> {
          Goal goal = Goal.of(settings);
          return new Comparison(
                  goal,
                  Map.of(architecture.name(), () -> own.apply(settings, services)),
                  "The schedule was compiled for " + architecture.name() + ".")
              .among(
                  settings.get(Options.ARCHITECTURE).equals("auto")
                      ? List.of(architecture.name())
                      : goal.candidates());
        });
  }

  private static BiFunction<Settings, Services, Winner> onPatches(Compiled compiled) {
    return (settings, services) -> {
      Models models = Models.of(settings, services);
      int limit = models.goal().limits().mostAods();
      List<PatchSearch.Compilation> routed =
          PatchCompilations.aodShares(limit, true)
              .mapToObj(
                  aods -> PackedBeats.of(compiled.schedule(), models.goal().loopPasses(), aods))
              .map(
                  packed -> new PatchSearch.Compilation(packed, Optional.empty(), compiled.notes()))
              .toList();
      return new PatchSearch(
              models,
              new Budget(models.goal().budget(), compiled.logicalCounts()),
              new PatchSupplies(models))
          .best(routed);
    };
  }

  private static BiFunction<Settings, Services, Winner> onBlocks(Compiled compiled) {
    int side = compiled.schedule().side();
    Memo<Boolean, PackedSchedule> plans = new Memo<>(2);
    return (settings, services) -> {
      PackedSchedule packed =
          plans.get(
              Boolean.parseBoolean(settings.get(SiteCost.WANTED)),
              bySite ->
                  PackedSchedule.of(
                      compiled.schedule(),
                      compiled.logicalCounts().rotationCount().doubleValue(),
                      bySite));
      Models models = Models.of(settings, services);
      Families.Choice choice = models.families().choose(Options.CODE);
      if (choice.fixed().isEmpty() && !models.families().sides(choice).contains(side)) {
        throw new LimitException(0, "no code has the schedule's grid side " + side);
      }
      choice
          .fixed()
          .filter(code -> !code.grid().equals(Grid.square(side)))
          .ifPresent(
              code -> {
                throw new InputException(
                    Options.CODE.key(),
                    code.parameters()
                        + " does not fit this schedule, which needs k = "
                        + side * side);
              });
      return new SideSearch(
              models,
              new Budget(settings.get(Options.BUDGET), compiled.logicalCounts()),
              new PatchSupplies(models),
              new SideSearch.Offer(
                  List.of(side),
                  ignored ->
                      List.of(
                          List.of(
                              new SideSearch.Way(
                                  () ->
                                      List.of(
                                          new SideSearch.Compilation(
                                              packed, Optional.empty(), compiled.notes())),
                                  false)))))
          .best();
    };
  }

  @Override
  public List<BlockCost> blocks(Settings settings, Services services) {
    Models models = Models.of(settings, services);
    return services.all(CodeFamily.class).stream()
        .flatMap(family -> family.catalogue().stream())
        .map(code -> block(models, code))
        .toList();
  }

  private static BlockCost block(Models models, Code code) {
    int side = code.side();
    BlockCosts block = models.families().costs(code);
    Step gppm =
        new Step.Gppm(
            Basis.Z,
            List.of(0, 1),
            Hyperedges.singletons(List.of(0)),
            new Hyperedges(
                IntStream.range(0, side)
                    .mapToObj(column -> List.of(column, side + column))
                    .toList()),
            0,
            Step.ALWAYS,
            Site.NONE);
    Function<Step, SizedDesign> running =
        step -> {
          PackedSchedule packed =
              PackedSchedule.of(
                  new Schedule(
                      side,
                      List.of(Role.DATA, Role.DATA),
                      0,
                      side,
                      List.of(),
                      List.of(step),
                      List.of(),
                      Optional.empty()));
          return new SizedDesign(
              new Workload(models, new Tally(packed, 1), block, block), 1, 0, List.of());
        };
    SizedDesign measuring = running.apply(gppm);
    return new BlockCost(
        code,
        block.atoms(),
        block.round(),
        block.failurePerRound(),
        measuring.work().ancillas().all().atoms(),
        measuring.timeline().once(),
        measuring.gadgetError(),
        running.apply(new Step.Cnot(0, 1, Site.NONE)).timeline().once(),
        block.rearrangement(InstructionKind.TRANSLATE));
  }
}
