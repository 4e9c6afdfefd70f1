package org.qweft.estimator.patches;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.goal.Goal;

/**
 * Takes a design that was timed on an excerpt to all the beats of its schedule. The excerpt ranks
 * the designs. The whole gives the figures that are reported, and can rule a design out.
 */
final class WholeBeats {
  private final Goal goal;
  private final PackedBeats whole;
  private final double allowed;
  private final Map<PatchWorkload, PatchWorkload> workloads = new HashMap<>();

  WholeBeats(Goal goal, PackedBeats whole, double allowed) {
    this.goal = goal;
    this.whole = whole;
    this.allowed = allowed;
  }

  Designs<PatchDesign> of(PatchDesign rough) {
    Bound ranked = rough.cost(allowed);
    return Designs.of(
        ranked,
        () -> {
          PatchDesign bound =
              PatchDesign.bound(
                  workloads.computeIfAbsent(rough.work(), own -> own.again(own.models, whole)),
                  rough.feeds(),
                  rough.rotationError());
          return List.of(
              Designs.of(
                  bound.cost(allowed).rankedAs(ranked, goal),
                  () -> {
                    PatchDesign exact = bound.timed();
                    return List.of(Designs.one(exact.cost(allowed).rankedAs(ranked, goal), exact));
                  }));
        });
  }
}
