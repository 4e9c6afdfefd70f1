package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.machine.Figures;
import org.qweft.machine.Machine;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Limits;
import org.qweft.machine.context.Objective;
import org.qweft.machine.context.Words;

/**
 * The questions that an estimate asks about one machine. Each is the same search with another
 * {@link Aim}.
 */
public final class Search {
  /** Neighbours on a frontier differ by at least this factor in atoms. */
  private static final double FRONTIER_STEP = 1.12;

  /** A design that is less than this factor beyond the limits is a near miss. */
  private static final double NEAR = 1.15;

  private final Machine machine;
  private final Context context;
  private final List<Input> inputs;
  private final PlanSearch plans;
  private final Aim aim;

  public Search(Machine machine, List<Input> inputs, Context context) {
    this.machine = machine;
    this.inputs = inputs;
    this.context = context;
    plans = new PlanSearch(machine, inputs, context);
    aim = new Aim(context.goal().objective(), context.goal().limits(), context.budget().total());
  }

  /**
   * The best design for the request.
   *
   * @throws InfeasibleException with the nearest miss, if none was found
   */
  public Winner best() {
    Optional<Winner> found = best(plans::best);
    if (found.isPresent() && isAcceptable(found.get())) {
      return found.get();
    }
    // Limits that are copied from a frontier leave room for little but that very design.
    return found
        .map(Winner::figures)
        .filter(nearest -> nearest.error() <= aim.budget())
        .filter(
            nearest ->
                aim.limits().excess(nearest.atoms(), nearest.runtime(), nearest.aods()) < NEAR)
        .flatMap(any -> trades(Limits.NONE).filter(this::isAcceptable).findFirst())
        .orElseThrow(() -> miss(found));
  }

  /**
   * A limit that the best design keeps anyway changes nothing. A code that the user has named is
   * used even if it misses the budget.
   */
  private Optional<Winner> best(Function<Aim, Optional<Winner>> search) {
    Function<Aim, Optional<Winner>> limited =
        own ->
            search
                .apply(own.within(Limits.NONE))
                .filter(free -> !own.limits().any() || Aim.isMet(own.score(free.figures())))
                .or(() -> own.limits().any() ? search.apply(own) : Optional.empty());
    Optional<Winner> found = limited.apply(aim);
    return machine.isForced(context)
            && found.isPresent()
            && !Aim.isMet(aim.score(found.get().figures()))
        ? limited.apply(aim.withoutBudget())
        : found;
  }

  private boolean isAcceptable(Winner found) {
    return Aim.isMet(
        (machine.isForced(context) ? aim.withoutBudget() : aim).score(found.figures()));
  }

  private InfeasibleException miss(Optional<Winner> nearest) {
    Optional<Figures> figures = nearest.map(Winner::figures);
    if (figures.isPresent()
        && (machine.isForced(context) || figures.get().error() <= aim.budget())) {
      return aim.limits()
          .missedBy(
              (long) figures.get().atoms(), figures.get().runtime(), (long) figures.get().aods());
    }
    return context
        .budget()
        .missedBy(
            context.hardware().errorRate(),
            nearest.map(
                own ->
                    "the nearest, on "
                        + own.design().point().code().parameters()
                        + ", has error "
                        + Words.brief(Math.min(1, own.figures().error()))));
  }

  /** The design that the winner's schedule needs under other error rates, if there is one. */
  public Optional<Replayed> under(Context other, Winner winner) {
    Attempt attempt = winner.attempt().under(other);
    return best(own -> {
          attempt.rank(own);
          return attempt.finish(own);
        })
        .filter(this::isAcceptable)
        .map(Winner::design);
  }

  /** The designs that none beats in both atoms and time, by rising atoms. */
  public List<Replayed> frontier(Winner best) {
    return Objective.frontier(
            Stream.concat(Stream.of(best), trades(aim.limits())).toList(),
            own -> own.figures().atoms(),
            own -> own.figures().runtime())
        .stream()
        .map(Winner::design)
        .toList();
  }

  /**
   * Lazily, the quickest design within a limit on atoms that falls from one to the next, and then
   * the smallest design. It begins afresh, so every request meets the same designs.
   */
  private Stream<Winner> trades(Limits limits) {
    PlanSearch fresh = new PlanSearch(machine, inputs, context);
    BiFunction<Objective, Limits, Optional<Winner>> search =
        (objective, within) -> {
          Aim own = new Aim(objective, within, aim.budget());
          return fresh.best(own).filter(found -> Aim.isMet(own.score(found.figures())));
        };
    // A search for time alone hardly minds atoms, so a second one looks for a design that beats it.
    Function<Limits, Optional<Winner>> quickest =
        within ->
            search
                .apply(Objective.TIME, within)
                .flatMap(
                    found ->
                        search.apply(
                            new Objective(1, 1),
                            new Limits(
                                found.figures().atoms(),
                                found.figures().runtime(),
                                within.aods())));
    return Stream.concat(
        Stream.iterate(
                quickest.apply(limits),
                Optional::isPresent,
                last ->
                    quickest.apply(
                        limits.withQubits(last.orElseThrow().figures().atoms() / FRONTIER_STEP)))
            .map(Optional::orElseThrow),
        Stream.of(Objective.QUBITS).flatMap(objective -> search.apply(objective, limits).stream()));
  }
}
