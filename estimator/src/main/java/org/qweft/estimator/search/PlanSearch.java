package org.qweft.estimator.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.context.Context;

/**
 * Chooses among one machine's plans. It compiles the seeds, then the plans whose neighbours did
 * well, and finishes the best few.
 */
final class PlanSearch {
  /** Beyond the seeds, no more plans are compiled than this once some design meets the aim. */
  private static final int MORE_PLANS = 14;

  /** Nor more than this for a huge program, met or not. */
  private static final int MORE_LONG_PLANS = 3;

  /**
   * After those, so many may follow the best plan or its leader: with its other floors and caches,
   * for example.
   */
  private static final int FOLLOWERS = 3;

  /** A forecast within this factor of the best, as a logarithm, is worth compiling. */
  private static final double PROMISE = Math.log(1.2);

  /** So is a ranking within this factor worth finishing, or half of it if that means compiling. */
  private static final double DOUBT = Math.log(1.2);

  private static final int MOST_FINISHED = 3;

  /**
   * Plans differ in cost far more than in error, so none will mend an error of this many budgets.
   */
  private static final double HOPELESS = 10;

  /** The runners-up are compiled in whole only if the program has no more gates than this. */
  private static final double FEW_GATES = 50_000;

  /** A plan that has not been compiled, and the attempt that it follows, if any. */
  private record Open(Input input, Plan plan, @Nullable Attempt leader) {}

  private final Context context;
  private final List<Open> open = new ArrayList<>();
  private final List<Attempt> attempts = new ArrayList<>();

  /** For each attempt that followed another, that other. */
  private final Map<Attempt, Attempt> leaders = new HashMap<>();

  private final Set<List<Object>> compiled = new HashSet<>();

  /** Only if no input suits the machine is that an error. */
  PlanSearch(Machine machine, List<Input> inputs, Context context) {
    this.context = context;
    List<InfeasibleException> refusals = new ArrayList<>();
    for (Input input : inputs) {
      try {
        input.plans(machine, context).forEach(plan -> open.add(new Open(input, plan, null)));
      } catch (InfeasibleException e) {
        refusals.add(e);
      }
    }
    if (refusals.size() == inputs.size()) {
      throw refusals.get(0);
    }
  }

  /** The best design, or else the nearest miss. It is empty if the machine has no design at all. */
  Optional<Winner> best(Aim aim) {
    Parallel.forEach(attempts.size(), i -> attempts.get(i).rank(aim));
    compileSeeds(aim);
    explore(aim);
    follow(aim);
    refine(aim);
    return finish(aim);
  }

  /** Compiles the plan with the best forecast, for as long as that promises a gain. */
  private void explore(Aim aim) {
    for (int more = 0; !open.isEmpty(); more++) {
      double best = attempts.stream().mapToDouble(own -> own.score(aim)).min().orElse(1e99);
      Open next = likeliest(open, aim);
      if (more >= MORE_LONG_PLANS && next.input().isHuge()) {
        break;
      }
      if (Aim.isMet(best)
          ? more >= MORE_PLANS || forecast(next, aim) > best + PROMISE
          : more >= MORE_PLANS / 2 && isHopeless(aim)) {
        break;
      }
      more -= compile(List.of(next), aim) ? 0 : 1;
      compileSeeds(aim);
    }
  }

  /**
   * A forecast expects no more of a plan's followers than of the plan itself, so they come last,
   * and a search that is cut short would never see them.
   */
  private void follow(Aim aim) {
    for (int more = 0; more < FOLLOWERS && !attempts.isEmpty(); more++) {
      Attempt best = Collections.min(attempts, Comparator.comparingDouble(own -> own.promise(aim)));
      List<Attempt> family = List.of(best, leaders.getOrDefault(best, best));
      List<Open> followers =
          open.stream()
              .filter(
                  own ->
                      own.leader() != null
                          && family.contains(own.leader())
                          && forecast(own, aim) < best.score(aim) + PROMISE)
              .toList();
      if (followers.isEmpty() || !Aim.isMet(best.promise(aim))) {
        return;
      }
      more -= compile(List.of(likeliest(followers, aim)), aim) ? 0 : 1;
    }
  }

  private Open likeliest(List<Open> plans, Aim aim) {
    IdentityHashMap<Open, Double> forecasts = new IdentityHashMap<>();
    plans.forEach(own -> forecasts.put(own, forecast(own, aim)));
    return Collections.min(plans, Comparator.comparingDouble(forecasts::get));
  }

  private boolean isHopeless(Aim aim) {
    return attempts.stream()
            .flatMap(own -> own.ranking(aim).stream())
            .mapToDouble(trial -> trial.figures().error())
            .min()
            .orElse(0)
        > HOPELESS * aim.budget();
  }

  /** A full search takes every plan for a seed. */
  private void compileSeeds(Aim aim) {
    for (List<Open> seeds = List.of(); ; compile(seeds, aim)) {
      seeds =
          open.stream()
              .filter(
                  own ->
                      !context.goal().samples()
                          || (own.plan().isSeed() && !isOutdone(own.input(), aim)))
              .toList();
      // Each input's first seed shows whether its others are worth their time.
      List<Open> probes =
          seeds.stream()
              .filter(own -> attempts.stream().noneMatch(done -> done.input().equals(own.input())))
              .collect(Collectors.toMap(Open::input, own -> own, (a, b) -> a, LinkedHashMap::new))
              .values()
              .stream()
              .toList();
      seeds = probes.size() > 1 ? probes : seeds;
      if (seeds.isEmpty()) {
        return;
      }
    }
  }

  /** Whether another form of the program did far better on its first plan. */
  private boolean isOutdone(Input input, Aim aim) {
    Map<Input, Double> firsts = new HashMap<>();
    attempts.forEach(own -> firsts.putIfAbsent(own.input(), own.score(aim)));
    return firsts.containsKey(input)
        && Aim.isMet(requireNonNull(firsts.get(input)))
        && firsts.get(input) > Collections.min(firsts.values()) + 2 * PROMISE;
  }

  /** Returns false if each of the plans was the same as an earlier one. */
  private boolean compile(List<Open> plans, Aim aim) {
    open.removeIf(own -> plans.stream().anyMatch(chosen -> chosen.plan() == own.plan()));
    List<Record> keys = Parallel.map(plans, own -> own.plan().key());
    List<Open> fresh =
        IntStream.range(0, plans.size())
            .filter(i -> compiled.add(List.of(plans.get(i).input(), keys.get(i))))
            .mapToObj(plans::get)
            .toList();
    List<Attempt> ranked =
        Parallel.map(
            fresh,
            own -> {
              Attempt attempt = new Attempt(own.input(), own.plan(), context);
              attempt.rank(aim);
              return attempt;
            });
    for (int i = 0; i < ranked.size(); i++) {
      Attempt attempt = ranked.get(i);
      Optional.ofNullable(fresh.get(i).leader()).ifPresent(leader -> leaders.put(attempt, leader));
      attempts.add(attempt);
      attempt.followers().forEach(plan -> open.add(new Open(attempt.input(), plan, attempt)));
    }
    context
        .services()
        .progress()
        .report(
            "compiling and pricing",
            0.9 - 0.8 * open.size() / (1.0 + open.size() + attempts.size()));
    return !fresh.isEmpty();
  }

  /**
   * The mean score of the input's compiled plans, weighted steeply by nearness, and corrected by
   * the ratio of the plans' own weights.
   */
  private double forecast(Open next, Aim aim) {
    // A luckier code may get by with a little less distance than any plan has needed so far.
    int least =
        attempts.stream()
                .flatMap(own -> own.ranking(aim).stream())
                .mapToInt(PlanSearch::distance)
                .min()
                .orElse(1)
            - 1;
    double sum = 0;
    double total = 0;
    for (Attempt other : attempts) {
      Optional<Trial> best = other.ranking(aim);
      if (other.input().equals(next.input()) && best.isPresent()) {
        int d = distance(best.get());
        double squared = squaredDistance(next.plan().position(), other.plan().position());
        double nearness = 1 / (1e-6 + squared * squared);
        // A plan that misses the aim says only that its neighbours may, too.
        double score =
            aim.cost(best.get().figures()) + (Aim.isMet(other.score(aim)) ? 0 : 2 * PROMISE);
        // Plans of equal weight have the same codes to choose from, so neither is the luckier.
        double weight =
            next.plan().weight(next.plan().weight(d) == other.plan().weight(d) ? d : least);
        sum += nearness * (score + Math.log(weight / other.plan().weight(d)));
        total += nearness;
      }
    }
    return total == 0 ? Double.NEGATIVE_INFINITY : sum / total;
  }

  private static int distance(Trial trial) {
    return trial.design().point().code().d();
  }

  private static double squaredDistance(List<Double> a, List<Double> b) {
    return IntStream.range(0, Math.min(a.size(), b.size()))
        .mapToDouble(axis -> Math.pow(a.get(axis) - b.get(axis), 2))
        .sum();
  }

  private Optional<Winner> finish(Aim aim) {
    List<Attempt> ranked =
        attempts.stream()
            .filter(own -> own.ranking(aim).isPresent())
            .sorted(Comparator.comparingDouble(own -> own.score(aim)))
            .toList();
    double first = ranked.isEmpty() ? 0 : ranked.get(0).score(aim);
    boolean full = !context.goal().samples();
    List<Attempt> few = ranked.stream().limit(full ? Long.MAX_VALUE : MOST_FINISHED).toList();
    List<Attempt> near =
        few.stream()
            .filter(
                own ->
                    own.equals(few.get(0))
                        || (own.score(aim)
                                < first
                                    + (full
                                        ? 2 * DOUBT
                                        : own.gatesToFinish() > 0 ? DOUBT / 2 : DOUBT)
                            && own.gatesToFinish() <= FEW_GATES))
            .toList();
    List<Winner> winners = new ArrayList<>();
    Parallel.map(near, own -> own.finish(aim)).forEach(own -> own.ifPresent(winners::add));

    // A whole program can miss what its sample met or cost far more, and the other way round.
    for (Attempt next : few) {
      double best =
          winners.stream().mapToDouble(own -> aim.score(own.figures())).min().orElse(1e99);
      if (!near.contains(next)
          && (Aim.isMet(best)
              ? next.score(aim) < best - 2 * DOUBT
              : next.gatesToFinish() == 0 || Aim.meetsBudget(next.score(aim)))) {
        next.finish(aim).ifPresent(winners::add);
      }
    }
    return winners.stream().min(Comparator.comparingDouble(own -> aim.score(own.figures())));
  }

  /**
   * A ranking rests on very few replays. So the most promising plans get more of them, where one
   * has just missed the budget, or where only one of several can be compiled in whole.
   */
  private void refine(Aim aim) {
    List<Attempt> hopeful =
        attempts.stream()
            .sorted(Comparator.comparingDouble(own -> own.promise(aim)))
            .limit(MOST_FINISHED)
            .toList();
    List<Attempt> near =
        hopeful.stream()
            .filter(
                own ->
                    Aim.isMet(own.promise(aim))
                        && own.promise(aim) < hopeful.get(0).promise(aim) + DOUBT)
            .toList();
    List<Attempt> doubtful =
        near.stream()
            .filter(
                own ->
                    own.promise(aim) < own.score(aim) - DOUBT / 2
                        || (near.size() > 1 && own.gatesToFinish() > FEW_GATES))
            .toList();
    Parallel.forEach(doubtful.size(), i -> doubtful.get(i).refine(aim));
  }
}
