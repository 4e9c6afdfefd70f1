package org.qweft.estimator.search;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.machine.Machine;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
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
  private static final double NEAR = 1.3;

  /** A frontier's point gives way to a design that is cheaper by this factor, as a logarithm. */
  private static final double WORTHWHILE = Math.log(1.02);

  /**
   * No more parts take turns with one set of AODs: their rounds would last a good part of a second.
   */
  private static final int MOST_TURNS = 64;

  /** The gates of a long program. */
  private static final double LONG = 8000;

  private final Machine machine;
  private final Context context;
  private final List<Input> inputs;
  private final PlanSearch plans;
  private final Aim aim;
  private boolean isSearched;
  private Optional<Winner> nearest = Optional.empty();

  public Search(Machine machine, List<Input> inputs, Context context) {
    this.machine = machine;
    this.inputs = inputs;
    this.context = context;
    plans = new PlanSearch(machine, inputs, context);
    aim = new Aim(context.goal().objective(), context.goal().limits(), context.budget().total());
  }

  /** The hardware that it searches on, with its number of turns. */
  public Context context() {
    return context;
  }

  /**
   * The best design for the request.
   *
   * @throws InfeasibleException with the nearest miss, if none was found
   */
  public Winner best() {
    Optional<Winner> found = nearest();
    if (found.isPresent() && isAcceptable(found.get())) {
      return found.get();
    }
    // Limits that are copied from a frontier leave room for little but that very design.
    return found
        .map(Winner::figures)
        .filter(nearest -> nearest.error() <= aim.budget())
        .filter(nearest -> aim.limits().excess(nearest) < NEAR)
        .flatMap(any -> trades(Limits.NONE).filter(this::isAcceptable).findFirst())
        .orElseThrow(() -> miss(found));
  }

  /** The best design, or else the nearest miss. */
  private Optional<Winner> nearest() {
    if (!isSearched) {
      nearest = best(this::surveyed);
      isSearched = true;
    }
    return nearest;
  }

  /**
   * A long program gets few replays, so a search for time or for atoms alone could end worse than
   * one for the default objective. So there that objective's design competes too.
   */
  private Optional<Winner> surveyed(Aim own) {
    boolean isLong = inputs.stream().anyMatch(input -> input.gates() >= LONG);
    return (isLong ? Stream.of(Objective.SPACE_TIME, own.objective()) : Stream.of(own.objective()))
        .distinct()
        .flatMap(objective -> plans.best(new Aim(objective, own.limits(), own.budget())).stream())
        .min(Comparator.comparingDouble(found -> own.score(found.figures())));
  }

  private double score() {
    Aim own = machine.isForced(context) ? aim.withoutBudget() : aim;
    return nearest().map(found -> own.score(found.figures())).orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The search on the number of turns that suits the limit on AODs. Parts that take turns are
   * slower, so the number rises only while the limit binds and the designs get better.
   */
  public static Search of(Machine machine, List<Input> inputs, Context context) {
    Search best = new Search(machine, inputs, context);
    double limit = context.goal().limits().aods();
    // A design that leaves many AODs unused was not held back by their limit.
    if (best.nearest().filter(own -> own.figures().aods() > limit / 2).isEmpty()) {
      return best;
    }
    for (Search last = best; last.gainsByMoreTurns(best); ) {
      int turns = last.context.hardware().turns();
      // Parts differ in size, so the AODs fall more slowly than the turns rise.
      double excess = last.nearest().orElseThrow().figures().aods() / limit;
      last =
          new Search(
              machine,
              inputs,
              context.sharing(
                  (int)
                      Math.min(
                          MOST_TURNS, Math.max(turns + 1 + turns / 8, turns * Math.sqrt(excess)))));
      best = last.score() < best.score() ? last : best;
    }
    return best;
  }

  /** More turns are slower and noisier, so they can only help while AODs are short. */
  private boolean gainsByMoreTurns(Search best) {
    return context.hardware().turns() < MOST_TURNS
        && Aim.meetsBudget(score())
        && (Aim.isMet(best.score())
            ? this == best
            : nearest().orElseThrow().figures().aods() > aim.limits().aods());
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
      return aim.limits().missedBy(figures.get());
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
                        + Quantities.brief(Math.min(1, own.figures().error()))),
            obstacles(nearest));
  }

  /**
   * The two properties whose improvement would lower the error most: that of the nearest design, or
   * without one the physical error rate of the factories' patches.
   */
  private List<String> obstacles(Optional<Winner> nearest) {
    ToDoubleFunction<Context> error =
        other ->
            nearest.map(own -> own.design().errorUnder(other)).orElseGet(other::surfaceErrorRate);
    double now = error.applyAsDouble(context);
    return context.improved().entrySet().stream()
        .map(better -> Map.entry(better.getKey(), error.applyAsDouble(better.getValue())))
        .filter(better -> better.getValue() < now)
        .sorted(Map.Entry.comparingByValue())
        .limit(2)
        .map(Map.Entry::getKey)
        .toList();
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
        new Aim(new Objective(1, 1), limits.with(figures.atoms(), figures.runtime()), aim.budget());
    return limited(new PlanSearch(machine, inputs, context)::best, own)
        .filter(better -> own.score(better.figures()) < own.score(figures) - WORTHWHILE)
        .map(better -> unbeaten(better, limits))
        .orElse(found);
  }
}
