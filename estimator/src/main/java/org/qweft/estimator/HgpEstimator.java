package org.qweft.estimator;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Services;

/**
 * Compiles a program for each grid side, searches designs for each schedule, and keeps the best.
 */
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
    Compilations compilations = new Compilations(program);
    return (settings, services) -> {
      Models models = new Models(settings, services);
      Budget budget = new Budget(settings.get(Options.BUDGET), compilations.counts(settings));
      return new SideSearch(models, budget, compilations.under(models, budget), services.progress())
          .best();
    };
  }

  @Override
  public Prepared prepare(Compiled compiled) {
    int side = compiled.schedule().side();
    Memo<Boolean, Plan> plans = new Memo<>();
    return (settings, services) -> {
      Plan plan =
          plans.get(
              Boolean.parseBoolean(settings.get(SiteCost.WANTED)),
              bySite ->
                  Plan.of(
                      compiled.schedule(),
                      compiled.logicalCounts().rotationCount().doubleValue(),
                      bySite));
      Models models = new Models(settings, services);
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
      return new SideSearch(
              models,
              new Budget(settings.get(Options.BUDGET), compiled.logicalCounts()),
              new SideSearch.Offer(
                  List.of(side), ignored -> List.of(plan), compiled.notes(), Optional.empty()),
              services.progress())
          .best();
    };
  }

  @Override
  public List<BlockCost> blocks(Settings settings, Services services) {
    Models models = new Models(settings, services);
    return services.all(CodeFamily.class).stream()
        .flatMap(family -> family.catalogue().stream())
        .map(code -> block(models, code))
        .toList();
  }

  private static BlockCost block(Models models, Code code) {
    int side = code.side();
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
    Function<Step, Machinery> running =
        step -> {
          Plan plan =
              Plan.of(
                  new Schedule(
                      side,
                      List.of(Role.DATA, Role.DATA),
                      0,
                      side,
                      List.of(),
                      List.of(step),
                      List.of(),
                      Optional.empty()));
          return new Machinery(
              new Workload(models, plan, new Tally(plan, 1), 1, code, code), 1, 0, List.of());
        };
    Machinery measuring = running.apply(gppm);
    Workload work = measuring.work();
    return new BlockCost(
        code,
        work.blockAtoms,
        work.round,
        work.failurePerRound,
        work.ancillaAtoms,
        new Timeline(measuring).once(),
        measuring.gadgetError(),
        new Timeline(running.apply(new Step.Cnot(0, 1, Site.NONE))).once(),
        models.machine.translation(code));
  }
}
