package org.qweft.estimator.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.patches.PatchSupplies;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * Takes a design that was timed on a sample to the whole program. The sample ranks the designs. The
 * whole schedule gives the figures that are reported, and can rule a design out.
 */
final class WholeRun {
  private final Models models;
  private final Budget budget;
  private final PatchSupplies supplies;
  private final Optional<Supplier<PackedSchedule>> whole;
  private final Map<Workload, Workload> workloads = new HashMap<>();
  private @Nullable Tally tally;
  private @Nullable DesignSearch fallback;

  /** How far the sample's time was too short, where that let a design through that then failed. */
  private double correction = 1;

  /**
   * With no {@code whole}, the schedule in hand is the program's, and only a long one is sampled.
   */
  WholeRun(
      Models models,
      Budget budget,
      PatchSupplies supplies,
      Optional<Supplier<PackedSchedule>> whole) {
    this.models = models;
    this.budget = budget;
    this.supplies = supplies;
    this.whole = whole;
  }

  /** The design itself if it was timed in full, and else one that is still to be. */
  Designs<PricedDesign> of(PricedDesign rough, Function<PricedDesign, Bound> cost) {
    Bound ranked = cost.apply(rough);
    if (whole.isEmpty() && !rough.design().isSampled()) {
      return Designs.one(ranked, rough);
    }
    return Designs.of(
        ranked,
        () -> {
          Workload own = rough.design().work();
          Workload work =
              whole.isEmpty()
                  ? own
                  : workloads.computeIfAbsent(own, key -> own.again(models, tally()));
          if (!takesTheSameStates(own, work)) {
            return List.of(fallback().designs());
          }
          SizedDesign design = rough.design().serving(work);
          if (!holds(cost.apply(new PricedDesign(design, correction * rough.running())))
              && holds(ranked)) {
            return List.of();
          }
          PricedDesign exact = new PricedDesign(design, design.timeline().once());
          Bound real = cost.apply(exact);
          if (!holds(real) && holds(ranked)) {
            correction = Math.max(correction, exact.running() / rough.running());
          }
          return List.of(Designs.one(real.rankedAs(ranked, models.goal()), exact));
        });
  }

  private boolean holds(Bound cost) {
    return cost.isOpen(models.goal());
  }

  private static boolean takesTheSameStates(Workload sample, Workload all) {
    return sample.packed().hasPorts() == all.packed().hasPorts()
        && Arrays.stream(MagicState.values())
            .allMatch(state -> (sample.tally().of(state) > 0) == (all.tally().of(state) > 0));
  }

  private Tally tally() {
    if (tally == null) {
      tally = new Tally(whole.orElseThrow().get(), models.goal().loopPasses());
    }
    return tally;
  }

  private DesignSearch fallback() {
    if (fallback == null) {
      fallback =
          new DesignSearch(
              models,
              budget,
              supplies,
              tally().packed(),
              new WholeRun(models, budget, supplies, Optional.empty()));
    }
    return fallback;
  }
}
