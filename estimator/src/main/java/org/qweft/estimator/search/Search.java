package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.machine.Figures;
import org.qweft.machine.Machine;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Limits;
import org.qweft.machine.context.Objective;

/**
 * The questions that an estimate asks about one machine. Each is the same search with another
 * {@link Aim}.
 */
public final class Search {
  /** Neighbours on a frontier differ by at least this factor in atoms. */
  private static final double FRONTIER_STEP = 1.12;

  /** A design that is less than this factor beyond the limits is a near miss. */
  private static final double NEAR = 1.15;

  /** A frontier's point gives way to a design that is cheaper by this factor, as a logarithm. */
  private static final double WORTHWHILE = Math.log(1.02);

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

  /** A code that the user has named is used even if it misses the budget. */
  private Optional<Winner> best(Function<Aim, Optional<Winner>> search) {
    Optional<Winner> found = limited(search, aim);
    return machine.isForced(context)
            && found.isPresent()
            && !Aim.isMet(aim.score(found.get().figures()))
        ? limited(search, aim.withoutBudget())
        : found;
  }

  /** A limit that the best design keeps anyway changes nothing. */
  private static Optional<Winner> limited(Function<Aim, Optional<Winner>> search, Aim aim) {
    return search
        .apply(aim.within(Limits.NONE))
        .filter(free -> !aim.limits().any() || Aim.isMet(aim.score(free.figures())))
        .or(() -> aim.limits().any() ? search.apply(aim) : Optional.empty());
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
                        + Quantities.brief(Math.min(1, own.figures().error()))));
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
          return fresh
              .best(own)
              .filter(found -> Aim.isMet(own.score(found.figures())))
              .map(found -> unbeaten(found, limits));
        };
    return Stream.concat(
        Stream.iterate(
                search.apply(Objective.TIME, limits),
                Optional::isPresent,
                last ->
                    search.apply(
                        Objective.TIME,
                        limits.withQubits(last.orElseThrow().figures().atoms() / FRONTIER_STEP)))
            .map(Optional::orElseThrow),
        Stream.of(Objective.QUBITS).flatMap(objective -> search.apply(objective, limits).stream()));
  }

  /**
   * A search for time alone hardly minds atoms, and the other way round. So the design's atoms and
   * time are given back as limits, just as a user would give them, until that finds no better one.
   */
  private Winner unbeaten(Winner found, Limits limits) {
    Figures figures = found.figures();
    Aim own =
        new Aim(
            new Objective(1, 1),
            new Limits(figures.atoms(), figures.runtime(), limits.aods()),
            aim.budget());
    return limited(new PlanSearch(machine, inputs, context)::best, own)
        .filter(better -> own.score(better.figures()) < own.score(figures) - WORTHWHILE)
        .map(better -> unbeaten(better, limits))
        .orElse(found);
  }
}
