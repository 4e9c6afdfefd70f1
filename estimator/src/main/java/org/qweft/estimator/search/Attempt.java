package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Program;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;

/**
 * A plan for one input. It is compiled for the input's sample first, and in whole if it does well.
 */
final class Attempt {
  /** A design is finished with as many replays as take so many steps, but within these numbers. */
  private static final int STEPS = 6_000_000;

  private static final int LEAST_REPLAYS = 10;
  private static final int MOST_REPLAYS = 80;
  private static final int FULL_REPLAYS = 400;

  private final Input input;
  private final Plan plan;
  private final Context context;
  private final boolean isSampled;

  /** On the sample if there is one. It is empty if the plan declines the program. */
  private final Optional<DesignSearch> first;

  private Optional<DesignSearch> whole = Optional.empty();

  /** The plan as it was last compiled, which for the whole may differ from that for the sample. */
  private Plan latest;

  Attempt(Input input, Plan plan, Context context) {
    this.input = input;
    this.plan = plan;
    latest = plan;
    this.context = context;
    Optional<Sample> sample = input.sample(context.goal());
    isSampled = sample.isPresent();
    first = input.compile(plan, sample).map(own -> new DesignSearch(own, context));
  }

  /** The same compilations under other error rates. */
  Attempt under(Context other) {
    return new Attempt(input, plan, other);
  }

  Input input() {
    return input;
  }

  Plan plan() {
    return plan;
  }

  /** As {@link Plan#placed}, for the compilation that was finished. */
  Optional<Program> placed() {
    return latest.placed();
  }

  List<Plan> followers() {
    return first.map(own -> plan.followers(own.compilation())).orElse(List.of());
  }

  void rank(Aim aim) {
    first.ifPresent(search -> search.rank(aim));
  }

  /** The best design so far on the sample, or on the whole if there is no sample. */
  Optional<Trial> ranking(Aim aim) {
    return first.flatMap(search -> search.best(aim));
  }

  /** That design's score, or infinity. */
  double score(Aim aim) {
    return first.map(search -> search.score(aim)).orElse(Double.POSITIVE_INFINITY);
  }

  /** As {@link Aim#promise}. */
  double promise(Aim aim) {
    return first.map(search -> search.promise(aim)).orElse(Double.POSITIVE_INFINITY);
  }

  /** Makes its ranking surer, by some more replays. */
  void refine(Aim aim) {
    first.ifPresent(search -> search.finish(aim, LEAST_REPLAYS));
  }

  /** The gates that {@link #finish} must compile. */
  double gatesToFinish() {
    return isSampled ? input.gates() : 0;
  }

  /** The best design for the whole program. */
  Optional<Winner> finish(Aim aim) {
    Optional<DesignSearch> search = isSampled ? whole(aim) : first;
    search.ifPresent(
        own ->
            own.finish(
                aim,
                context.goal().samples()
                    ? (int)
                        Math.max(
                            LEAST_REPLAYS,
                            Math.min(MOST_REPLAYS, STEPS / (1 + own.compilation().size())))
                    : FULL_REPLAYS));
    return search.flatMap(
        own -> own.best(aim).map(trial -> new Winner(this, own.compilation(), trial)));
  }

  /** It takes no hint from the sample, so a saved schedule is searched in just the same way. */
  private Optional<DesignSearch> whole(Aim aim) {
    if (whole.isEmpty() && first.isPresent()) {
      latest = plan.forWhole(first.get().compilation());
      whole = input.compile(latest, Optional.empty()).map(own -> new DesignSearch(own, context));
    }
    whole.ifPresent(search -> search.rank(aim));

    return whole;
  }
}
