package org.qweft.estimator.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;
import org.qweft.machine.Build;
import org.qweft.machine.Builds;
import org.qweft.machine.Compilation;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Objective;

/**
 * Searches the designs of one compilation. It walks over the builds by their guesses, replays the
 * best guess, fits the guess to that replay, and walks again.
 */
final class DesignSearch {
  /** Codes and their ports are not smooth along a ladder, so a walk looks so many rungs ahead. */
  private static final int REACH = 2;

  /** No machine offers more values than this for one of its own choices. */
  private static final int CHOICES = 12;

  /** A guess within this factor of the best replay, as a logarithm, may still turn out better. */
  private static final double DOUBT = Math.log(1.15);

  /** An error within this factor of the budget just misses it. */
  private static final double NEAR_BUDGET = 2;

  /** Codes that take no more than this part of the budget leave enough to the rest. */
  private static final double AMPLE = 0.5;

  /**
   * The replays that rank a compilation, if one of them meets the aim. A guess that was far out
   * gets as many again.
   */
  private static final int FEW_REPLAYS = 2;

  /** A search goes on for up to so many replays while none meets the aim though a guess does. */
  private static final int MOST_MISSES = 12;

  /**
   * Sizes that are guessed to use up the budget can miss it by a hair again and again. So while no
   * replay has met it, each further miss shrinks the budget of the guesses by this factor.
   */
  private static final double CAUTION = 0.99;

  /** Up to this many steps a replay is quick, so other factories count as another start. */
  private static final int SHORT = 10_000;

  /** A build, with the guess and the sizes that it was last left with. */
  private static final class Known {
    final List<Integer> point;
    final Build build;
    final Map<Sizes, Trial> trials = new LinkedHashMap<>();
    Guess guess;
    @Nullable Sizes sizes;

    /** The sizes that its guess has been fitted at, for the present aim. */
    final Set<Sizes> fitted = new HashSet<>();

    Known(List<Integer> point, Build build, Guess guess) {
      this.point = point;
      this.build = build;
      this.guess = guess;
    }
  }

  /**
   * A build with its best sizes.
   *
   * @param unbound the score that it would have with a somewhat larger budget
   */
  private record Candidate(Known known, Sizer.Sized sized, double unbound) {
    double score() {
      return sized.score();
    }
  }

  private final Compilation compilation;
  private final Builds builds;

  /** The request's own, by which builds are offered even to a search that has no budget. */
  private final double budget;

  private final Map<List<Integer>, Optional<Known>> known = new HashMap<>();
  private final List<Trial> trials = new ArrayList<>();
  private @Nullable Aim lastAim;

  DesignSearch(Compilation compilation, Context context) {
    this.compilation = compilation;

    builds = compilation.builds(context);
    budget = context.budget().total();
  }

  Compilation compilation() {
    return compilation;
  }

  /** The best of the designs that have been replayed so far, for any aim. */
  Optional<Trial> best(Aim aim) {
    return trials.stream().min(Comparator.comparingDouble(trial -> aim.score(trial.figures())));
  }

  /** That design's score, or infinity if there is none. */
  double score(Aim aim) {
    return best(aim).map(trial -> aim.score(trial.figures())).orElse(Double.POSITIVE_INFINITY);
  }

  /** The best {@link Aim#promise} of the designs so far, or infinity. */
  double promise(Aim aim) {
    return trials.stream()
        .mapToDouble(trial -> aim.promise(trial.figures()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Finds a design that is good enough to compare this compilation with others. */
  void rank(Aim aim) {
    if (!aim.equals(lastAim)) {
      lastAim = aim;
      forgetFits();
    }
    improve(aim, FEW_REPLAYS);
    // The quickest sizes have so many factories that their floor can break the budget by its width.
    // Leaner sizes then show the way back.
    if (aim.objective().equals(Objective.TIME) && !Aim.meetsBudget(score(aim))) {
      rank(new Aim(Objective.SPACE_TIME, aim.limits(), aim.budget()));
    }
  }

  /** A fit holds near the sizes that it was made at, and another aim leads to other sizes. */
  private void forgetFits() {
    for (Known own : known.values().stream().flatMap(Optional::stream).toList()) {
      own.guess = own.guess.unfitted();
      own.sizes = null;
      own.fitted.clear();
    }
  }

  /** Finds the best design that so many more replays can. */
  void finish(Aim aim, int replays) {
    refine(aim, replays);
    // A limit on time that is barely met lies where a guess is flat. The quickest design within the
    // other limits meets it if any does.
    if (best(aim).filter(trial -> aim.isJustTooSlow(trial.figures())).isPresent()) {
      rank(aim.quickest());
      refine(aim.quickest(), replays);
      // A larger code can be a little quicker, where its patches suit their slots better.
      for (Trial larger :
          carryOver(aim.quickest(), best(aim).orElseThrow(), 1, Integer.MAX_VALUE)) {
        polish(aim.quickest(), larger, trials.size() + replays);
      }
    }
  }

  private void refine(Aim aim, int replays) {
    int end = trials.size() + replays;
    improve(aim, (replays + 1) / 2);
    List<Trial> polished = new ArrayList<>();
    for (Optional<Trial> start = best(aim);
        start.isPresent() && trials.size() < end;
        start = unpolished(aim, polished)) {
      Trial own = polish(aim, start.get(), end);
      polished.addAll(List.of(start.get(), own));
      carryOver(aim, own, -1, end);
    }
  }

  /** Small counts make the cost lumpy, so a good design of another build or size may lead lower. */
  private Optional<Trial> unpolished(Aim aim, List<Trial> polished) {
    BiPredicate<Trial, Trial> alike =
        (a, b) ->
            a.point().equals(b.point())
                && (compilation.size() > SHORT || a.sizes().hasOptionsOf(b.sizes()))
                && Math.abs(Math.log(a.figures().atoms() / b.figures().atoms())) < 2 * DOUBT;
    double worst = score(aim) + DOUBT;
    return trials.stream()
        .filter(trial -> aim.score(trial.figures()) < worst && !polished.contains(trial))
        .filter(trial -> polished.stream().noneMatch(done -> alike.test(done, trial)))
        .min(Comparator.comparingDouble(trial -> aim.score(trial.figures())));
  }

  /** Polishing has shown what counts the program needs, so codes a step away get those too. */
  private List<Trial> carryOver(Aim aim, Trial polished, int step, int end) {
    return IntStream.range(0, Math.min(2, polished.point().size()))
        .mapToObj(axis -> moved(polished.point(), axis, step))
        .filter(point -> builds.leastError(point) <= budget)
        .flatMap(point -> known(point).stream())
        .filter(own -> own.guess.pools().size() == polished.sizes().pools())
        .takeWhile(own -> trials.size() < end)
        .map(
            own ->
                replay(
                    own,
                    new Sizer(own.guess.with(fit(polished)), aim.lenient()).like(polished.sizes())))
        .toList();
  }

  private void improve(Aim aim, int replays) {
    boolean thorough = replays > FEW_REPLAYS;
    double surprise = 0;
    for (int done = 0; done < Math.max(replays, MOST_MISSES); done++) {
      double incumbent = score(aim);
      boolean spent = done >= replays + (surprise > DOUBT && !thorough ? FEW_REPLAYS : 0);
      if (spent && Aim.isMet(incumbent)) {
        return;
      }
      Optional<Candidate> next =
          walk(aim, thorough).stream()
              .filter(other -> other.score() < incumbent + (thorough ? DOUBT : 0))
              .filter(other -> !other.known().fitted.contains(other.sized().sizes()))
              .filter(other -> !spent || Aim.isMet(other.score()))
              .findFirst();
      if (next.isEmpty()) {
        return;
      }
      Known own = next.get().known();
      Trial trial = replay(own, next.get().sized().sizes());
      own.guess = own.guess.fitted(trial.sizes(), trial.figures());
      own.fitted.add(trial.sizes());
      surprise =
          Math.max(surprise, Math.abs(aim.cost(trial.figures()) - next.get().sized().cost()));
    }
  }

  /**
   * Replays a design's neighbours, from far to near, and moves on to any that is better. A guess
   * knows less of what one more unit does than of what another factory does.
   */
  private Trial polish(Aim aim, Trial start, int end) {
    Known own = requireNonNull(known.get(start.point())).orElseThrow();
    Trial best = start;
    for (Sizer.Stride stride : Sizer.Stride.within(end - trials.size())) {
      for (Trial before = null; !best.equals(before) && trials.size() < end; ) {
        Trial centre = best;
        double incumbent = aim.score(centre.figures());
        own.guess = own.guess.fitted(centre.sizes(), centre.figures());
        before = centre;
        best =
            new Sizer(own.guess, aim.lenient())
                .neighbours(centre.sizes(), stride).stream()
                    .filter(
                        next ->
                            next.score() - incumbent
                                < (next.sizes().hasOptionsOf(centre.sizes()) ? 2 : 0.5) * DOUBT)
                    .takeWhile(next -> trials.size() < end)
                    .map(next -> replay(own, next.sizes()))
                    .filter(trial -> aim.score(trial.figures()) < incumbent)
                    .findFirst()
                    .orElse(centre);
      }
    }
    return best;
  }

  /** No design is replayed twice. */
  private Trial replay(Known own, Sizes sizes) {
    return own.trials.computeIfAbsent(
        sizes,
        key -> {
          Cancellation.check();
          Replayed design = own.build.replay(sizes);
          Trial trial = new Trial(own.point, sizes, design, design.figures());
          trials.add(trial);
          return trial;
        });
  }

  /** The trials of the builds that have been fitted for the present aim. */
  private Stream<Trial> fittedTrials() {
    return trials.stream()
        .filter(trial -> !requireNonNull(known.get(trial.point())).orElseThrow().fitted.isEmpty());
  }

  /** The bias that a trial's build has last shown. */
  private Guess.Fit fit(Trial trial) {
    return requireNonNull(known.get(trial.point())).orElseThrow().guess.fit();
  }

  /** The builds that a walk downhill meets, each with its best sizes, the best first. */
  private List<Candidate> walk(Aim aim, boolean thorough) {
    Optional<Trial> from = best(aim);
    Map<List<Integer>, Optional<Candidate>> met = new LinkedHashMap<>();
    Consumer<List<Integer>> visit =
        point ->
            met.computeIfAbsent(point, key -> known(point).map(own -> sized(own, aim, thorough)));
    from.map(best -> List.of(best.point())).orElseGet(builds::starts).forEach(visit);
    Set<Candidate> expanded = new HashSet<>();
    while (true) {
      Cancellation.check();
      List<Candidate> ranked = ranked(met);
      Optional<Candidate> centre =
          ranked.stream()
              .filter(own -> own.equals(ranked.get(0)) || mayLead(own, ranked.get(0)))
              .filter(own -> !expanded.contains(own))
              .findFirst();
      if (centre.isEmpty()) {
        return ranked;
      }
      expanded.add(centre.get());
      double allowed = Math.max(budget, builds.leastError(ranked.get(0).known().point));
      neighbours(centre.get(), thorough)
          .filter(point -> builds.leastError(point) <= allowed)
          .forEach(visit);
    }
  }

  /**
   * A build that would be cheaper, but that the budget holds back, may be set free by a step that
   * leads uphill from the best one: larger patches or more ports, for example.
   */
  private boolean mayLead(Candidate own, Candidate best) {
    return Aim.meetsBudget(best.score()) && own.unbound() < best.score() - DOUBT / 2;
  }

  private static List<Candidate> ranked(Map<List<Integer>, Optional<Candidate>> met) {
    return met.values().stream()
        .flatMap(Optional::stream)
        .sorted(Comparator.comparingDouble(Candidate::score))
        .toList();
  }

  /**
   * A few rungs up and down the ladders, and twice as many up while over the budget. A thorough
   * walk also trades steps on one ladder against a step on the other. The machine's own choices
   * need not be ordered, so all are tried.
   */
  private Stream<List<Integer>> neighbours(Candidate centre, boolean thorough) {
    List<Integer> point = centre.known().point;
    boolean within = Aim.meetsBudget(centre.score());
    List<List<Integer>> all = new ArrayList<>();
    // Larger codes take long to build, and gain little where the codes leave most of the budget.
    boolean climbs = thorough || !within || centre.known().guess.leastError() > AMPLE * budget;
    int up = !within ? 2 * REACH : thorough ? REACH : climbs ? 1 : 0;
    for (int step = thorough ? -REACH : -1; step <= up; step++) {
      all.add(moved(point, 0, step));
      if (thorough && point.size() > 1) {
        all.add(moved(moved(point, 0, step), 1, -Integer.signum(step)));
      }
    }
    for (int axis = 1; axis < point.size(); axis++) {
      int far = axis > 1 ? CHOICES : climbs ? 1 : 0;
      for (int step = -far; step <= far; step++) {
        all.add(moved(point, axis, step));
      }
    }
    return all.stream();
  }

  private static List<Integer> moved(List<Integer> point, int axis, int step) {
    List<Integer> moved = new ArrayList<>(point);
    moved.set(axis, point.get(axis) + step);
    return moved;
  }

  /** It is empty where some pool has no option. */
  private Optional<Known> known(List<Integer> point) {
    return known.computeIfAbsent(
        point,
        key -> {
          Build build = builds.at(point);
          Guess guess = new Guess(build, Guess.Fit.UNKNOWN);
          return Optional.of(new Known(point, build, guess))
              .filter(any -> guess.pools().stream().noneMatch(pool -> pool.options().isEmpty()));
        });
  }

  /**
   * A build that has had no replay of its own borrows the fit, and gets the benefit of the doubt.
   */
  private Candidate sized(Known own, Aim aim, boolean thorough) {
    own.guess = own.fitted.isEmpty() ? own.guess.with(borrowedFit(own.point, aim)) : own.guess;
    Aim wanted = own.fitted.isEmpty() ? aim.lenient() : aim;
    int misses = Aim.meetsBudget(score(aim)) ? 0 : Math.min(MOST_MISSES, trials.size());
    double caution = Math.pow(CAUTION, Math.max(0, misses - FEW_REPLAYS));
    Sizer sizer = new Sizer(own.guess, wanted.withBudget(caution * wanted.budget()));
    Sizes start = own.sizes == null ? sizer.balanced() : own.sizes;
    Sizer.Sized best = thorough ? sizer.explore(start) : sizer.descend(start);
    own.sizes = best.sizes();

    Aim looser = aim.withBudget(NEAR_BUDGET * aim.budget());
    boolean isBound = !Aim.meetsBudget(best.score()) || own.guess.leastError() > AMPLE * budget;
    return new Candidate(
        own,
        best,
        isBound ? new Sizer(own.guess, looser).descend(best.sizes()).score() : best.score());
  }

  /** A guess's bias hardly depends on the codes, but it does on the machine's own choices. */
  private Guess.Fit borrowedFit(List<Integer> point, Aim aim) {
    UnaryOperator<List<Integer>> choices = own -> own.subList(Math.min(2, own.size()), own.size());
    return fittedTrials()
        .filter(trial -> choices.apply(trial.point()).equals(choices.apply(point)))
        .min(Comparator.comparingDouble(trial -> aim.score(trial.figures())))
        .map(this::fit)
        .or(
            () ->
                fittedTrials()
                    .min(Comparator.comparingDouble(trial -> aim.score(trial.figures())))
                    .map(trial -> fit(trial).hopeful()))
        .orElse(Guess.Fit.UNKNOWN);
  }
}
