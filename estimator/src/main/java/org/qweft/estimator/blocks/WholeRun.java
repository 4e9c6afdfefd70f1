package org.qweft.estimator.blocks;

import java.util.List;
import java.util.function.Function;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;

/**
 * Takes a design that was timed on excerpts of a long schedule to all of its steps. The excerpts
 * rank the designs. The whole gives the figures that are reported, and can rule a design out.
 */
final class WholeRun {
  private final Goal goal;

  /** How far the excerpts' time was too short, where that let a design through that then failed. */
  private double correction = 1;

  WholeRun(Goal goal) {
    this.goal = goal;
  }

  /** The design itself if it was timed in full, and else one that is still to be. */
  Designs<PricedDesign> of(PricedDesign rough, Function<PricedDesign, Bound> cost) {
    Bound ranked = cost.apply(rough);
    SizedDesign design = rough.design();
    if (!design.isSampled()) {
      return Designs.one(ranked, rough);
    }
    return Designs.of(
        ranked,
        () -> {
          if (!cost.apply(new PricedDesign(design, correction * rough.running())).isOpen(goal)
              && ranked.isOpen(goal)) {
            return List.of();
          }
          PricedDesign exact = new PricedDesign(design, design.timeline().once());
          Bound real = cost.apply(exact);
          if (!real.isOpen(goal) && ranked.isOpen(goal)) {
            correction = Math.max(correction, exact.running() / rough.running());
          }
          return List.of(Designs.one(real.rankedAs(ranked, goal), exact));
        });
  }
}
