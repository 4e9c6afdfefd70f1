package org.qweft.estimator.patches;

import java.util.List;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Designs;

/** How the search times its designs for one schedule. */
enum Timing {
  /** On every beat. */
  EXACT,

  /** On an excerpt, which is enough for a program's sample. */
  ROUGH,

  /**
   * An excerpt ranks them. Every beat gives the figures that are reported, and can rule one out.
   */
  CHECKED;

  PatchDesign time(PatchDesign design) {
    return this == EXACT ? design.timed() : design.roughlyTimed();
  }

  /** The set of one design that was timed in this way, if its error is at most {@code allowed}. */
  Designs<PatchDesign> finish(PatchDesign design, double allowed) {
    Bound ranked = design.cost(allowed);
    if (this != CHECKED) {
      return Designs.one(ranked, design);
    }
    return Designs.of(
        ranked,
        () -> {
          PatchDesign exact = design.timed();
          return List.of(
              Designs.one(
                  exact.cost(allowed).rankedAs(ranked, design.work().models.goal()), exact));
        });
  }
}
