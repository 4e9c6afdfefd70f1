package org.qweft.estimator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;

/** Chooses the code and the numbers of machines for one schedule. */
final class DesignSearch {
  private static final int MAX_MACHINES = 20_000;
  private static final int PRICED_PER_CODE = 4;
  private static final int REFINEMENTS = 40;
  private static final double NEAR = Math.log(1.2);
  private static final double STORE_SHARE = 0.25;

  /**
   * How many codes that meet the budget are tried: a larger one may afford a leaner, slower design.
   */
  private static final int CODES_TRIED = 2;

  private final Models models;
  private final Budget budget;
  private final Plan plan;
  private final Tally tally;
  private final List<FactorySearch> factories = new ArrayList<>();
  private final List<MagicState> states;
  private final Optional<Code> fixed;
  private final Map<Code, List<List<FactoryCost>>> offers = new HashMap<>();

  /** What the times from a long schedule's sample are multiplied by. */
  private double correction = 1;

  DesignSearch(Models models, Budget budget, Plan plan) {
    Schedule schedule = plan.schedule;
    this.models = models;
    this.budget = budget;
    this.plan = plan;
    tally = new Tally(plan, models.settings.get(Options.LOOP_PASSES));
    // Copies make up for a slow feeder, so its volume counts. Where qubits are short, the smallest
    // feeder may do better.
    factories.add(new FactorySearch(models, schedule.side(), 1));
    if (models.objective.timeWeight() < 1 || Double.isFinite(models.limits.qubits())) {
      factories.add(new FactorySearch(models, schedule.side(), 1e-3));
    }
    states = Arrays.stream(MagicState.values()).filter(state -> tally.of(state) > 0).toList();
    fixed = models.fixedCode();
    if (!states.isEmpty()
        && fixed.isPresent()
        && (!fixed.get().cyclic() || !models.ladder(schedule.side()).iterator().hasNext())) {
      throw new InputException(
          Options.CODE.key(),
          fixed.get()
              + " can run only Clifford programs: magic states need "
              + (fixed.get().cyclic()
                  ? "catalogue codes of its grid side"
                  : "translations, and its matrix has no cyclic symmetry"));
    }
    if (!Double.isFinite(tally.gppms().doubleValue() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
  }

  /**
   * The best design within the budget, or on the fixed code. Designs that cannot score below the
   * bound are not priced.
   */
  Optional<Candidate> best(double bound) {
    return explore(bound, PRICED_PER_CODE, models.limits::allow).stream()
        .min(Comparator.comparingDouble(Candidate::score))
        .or(() -> fixed.flatMap(code -> regardless(code, models.limits::allow)));
  }

  /**
   * The best design, refined and priced in full. It depends on nothing but the schedule and the
   * settings.
   */
  Optional<Candidate> chosen() {
    while (true) {
      Optional<Candidate> rough =
          starts().stream().map(this::refine).min(Comparator.comparingDouble(Candidate::score));
      Optional<Candidate> exact = rough.map(Candidate::exact);
      if (rough.isEmpty()
          || (models.limits.allow(exact.get())
              && (exact.get().error() <= budget.total() || rough.get().error() > budget.total()))) {
        return exact;
      }
      correction *= 1.01 * exact.get().running() / rough.get().running();
    }
  }

  /** The best design so far, and the best on each other code that is near enough to overtake it. */
  private List<Candidate> starts() {
    Map<Code, Candidate> byCode = new LinkedHashMap<>();
    explore(Double.POSITIVE_INFINITY, PRICED_PER_CODE, models.limits::allow)
        .forEach(
            found ->
                byCode.merge(
                    found.machinery().work().code, found, (a, b) -> b.score() < a.score() ? b : a));
    double least = byCode.values().stream().mapToDouble(Candidate::score).min().orElse(0);
    return byCode.isEmpty()
        ? fixed.flatMap(code -> regardless(code, models.limits::allow)).stream().toList()
        : byCode.values().stream().filter(found -> found.score() <= least + NEAR).toList();
  }

  /** The designs that no other beats in both qubits and time, priced in full. */
  List<Candidate> frontier() {
    return Objective.frontier(
            all().stream().filter(models.limits::allow).toList(),
            Candidate::qubits,
            Candidate::runtime)
        .stream()
        .map(Candidate::exact)
        .filter(candidate -> candidate.error() <= budget.total() && models.limits.allow(candidate))
        .toList();
  }

  private Candidate price(Machinery machinery) {
    return new Candidate(machinery, correction * new Timeline(machinery).roughly());
  }

  /** Many designs within the budget, from lean to fast, whatever the limits. */
  List<Candidate> all() {
    return explore(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, candidate -> true);
  }

  /** The best design on a code, whatever its error. */
  private Optional<Candidate> regardless(Code code, Predicate<Candidate> allowed) {
    Code working =
        stores()
            ? StreamSupport.stream(models.patchLadder(code.side()).spliterator(), false)
                .filter(patches -> patches.d() >= code.d())
                .findFirst()
                .orElse(code)
            : code;
    return guesses(workload(code, working), offer(working, true)).stream()
        .filter(allowed)
        .map(guess -> price(guess.machinery()))
        .filter(allowed)
        .limit(PRICED_PER_CODE)
        .min(Comparator.comparingDouble(Candidate::score));
  }

  /** The design on the code that fails least, to tell the user how near it comes. */
  Optional<Candidate> nearest() {
    List<Code> codes = new ArrayList<>();
    models.ladder(plan.schedule.side()).forEach(codes::add);
    return codes.stream()
        .min(Comparator.comparingDouble(models::failurePerRound))
        .flatMap(code -> regardless(code, candidate -> true));
  }

  /** Changes one count at a time for as long as that helps. */
  private Candidate refine(Candidate start) {
    Candidate best = start;
    double allowed = start.error() > budget.total() ? Double.POSITIVE_INFINITY : budget.total();
    Set<List<Object>> seen = new HashSet<>();
    Deque<Machinery> open = new ArrayDeque<>(neighbours(best.machinery()));
    while (!open.isEmpty() && seen.size() < REFINEMENTS) {
      Machinery next = open.remove();
      if (seen.add(List.of(next.ancillaFactories(), next.scratchBlocks(), next.magicQubits()))) {
        Candidate candidate = price(next);
        if (candidate.error() <= allowed
            && models.limits.allow(candidate)
            && candidate.score() < best.score()) {
          best = candidate;
          open = new ArrayDeque<>(neighbours(next));
        }
      }
    }
    return best;
  }

  private List<Machinery> neighbours(Machinery now) {
    List<Machinery> all = new ArrayList<>();
    for (int sign : new int[] {1, -1}) {
      all.add(
          new Machinery(
              now.work(), nudge(now.ancillaFactories(), sign), now.scratchBlocks(), now.feeds()));
      all.add(
          new Machinery(
              now.work(), now.ancillaFactories(), nudge(now.scratchBlocks(), sign), now.feeds()));
      for (int i = 0; i < now.feeds().size(); i++) {
        Machinery.Feed feed = now.feeds().get(i);
        List<FactoryCost> choices = requireNonNull(offers.get(now.work().code)).get(i);
        FactoryCost other =
            choices.get(
                Math.max(0, Math.min(choices.size() - 1, choices.indexOf(feed.factory()) + sign)));
        for (Machinery.Feed changed :
            List.of(
                new Machinery.Feed(feed.factory(), nudge(feed.copies(), sign)),
                new Machinery.Feed(other, feed.copies()))) {
          List<Machinery.Feed> feeds = new ArrayList<>(now.feeds());
          feeds.set(i, changed);
          all.add(new Machinery(now.work(), now.ancillaFactories(), now.scratchBlocks(), feeds));
        }
      }
    }
    return all;
  }

  private static int nudge(int count, int sign) {
    return machines(count + sign * Math.max(1.0, count / 3.0));
  }

  private List<Candidate> explore(double outerBound, int perCode, Predicate<Candidate> allowed) {
    List<Candidate> found = new ArrayList<>();
    int codes = 0;
    for (Code code : stores() ? models.patchLadder(plan.schedule.side()) : dataCodes()) {
      // Each GPPM's ancilla alone runs d rounds.
      if (models.failurePerRound(code)
              * code.d()
              * (tally.gppms().doubleValue() + plan.blocks(Role.DATA))
          > budget.total()) {
        continue;
      }
      Workload work = stores() ? withStore(code).orElse(null) : workload(code, code);
      if (work == null || work.ancillaError > budget.total()) {
        continue;
      }
      List<Candidate> guesses = guesses(work, offer(code, false));
      if (guesses.isEmpty()) {
        break;
      }
      int before = found.size();
      guesses.stream()
          .filter(guess -> guess.error() <= budget.total() && guess.score() <= outerBound)
          .filter(allowed)
          .map(guess -> price(guess.machinery()))
          .filter(allowed)
          .limit(perCode)
          .filter(priced -> priced.error() <= budget.total())
          .forEachOrdered(found::add);
      if (found.size() == before
          && guesses.stream().anyMatch(guess -> guess.error() <= budget.total() / 2)
          && guesses.stream().noneMatch(allowed)) {
        break;
      }
      if (guesses.get(0).score() > outerBound
          || (found.size() > before && ++codes == CODES_TRIED)) {
        break;
      }
    }
    return found;
  }

  /**
   * For each kind of state, the factories on offer. With {@code anyError} the target gives way
   * until there are some.
   */
  private List<List<FactoryCost>> offer(Code code, boolean anyError) {
    List<List<FactoryCost>> offer = new ArrayList<>();
    for (MagicState state : states) {
      double error = budget.part() / states.size() / (tally.of(state) * state.count(code.side()));
      List<FactoryCost> choices = deliver(state, error, code);
      while (anyError && choices.isEmpty() && error < 1) {
        error = Math.max(error * 10, Math.pow(error, 0.7));
        choices = deliver(state, error, code);
      }
      offer.add(choices);
    }
    offers.put(code, offer);
    return offer;
  }

  private List<FactoryCost> deliver(MagicState state, double error, Code code) {
    return Objective.frontier(
        factories.stream().flatMap(search -> search.deliver(state, error, code).stream()).toList(),
        FactoryCost::qubits,
        FactoryCost::period);
  }

  /**
   * Balanced designs for a range of target times, each with a lower bound as its time, best first.
   */
  private List<Candidate> guesses(Workload work, List<List<FactoryCost>> offer) {
    if (offer.stream().anyMatch(List::isEmpty)) {
      return List.of();
    }
    double critical =
        new Timeline(
                new Machinery(work, 1, 1, List.of()), EnumSet.of(Timeline.Wait.REACTION), false)
            .roughly();
    Map<List<Object>, Candidate> guesses = new LinkedHashMap<>();
    for (int rank = 0; rank < offer.stream().mapToInt(List::size).max().orElse(1); rank++) {
      for (double target = Math.max(1, critical / 4); ; target *= 1.5) {
        List<Machinery.Feed> feeds = new ArrayList<>();
        double least = critical;
        for (int i = 0; i < states.size(); i++) {
          FactoryCost factory = offer.get(i).get(Math.min(rank, offer.get(i).size() - 1));
          double batches = tally.of(states.get(i));
          int copies = machines(batches / (1 + target / factory.period()));
          feeds.add(new Machinery.Feed(factory, copies));
          least = Math.max(least, (Math.ceil(batches / copies) - 1) * factory.period());
        }
        int ancillas = machines(work.ancillaWork / target);
        int scratch = machines(1.5 * work.scratchWork() / target);
        least =
            Math.max(least, Math.max(work.ancillaWork / ancillas, work.scratchWork() / scratch));
        Machinery machinery = new Machinery(work, ancillas, scratch, feeds);
        guesses.putIfAbsent(
            List.of(ancillas, scratch, machinery.magicQubits()), new Candidate(machinery, least));
        if (ancillas == 1 && scratch == 1 && feeds.stream().allMatch(feed -> feed.copies() == 1)) {
          break;
        }
      }
    }
    return guesses.values().stream().sorted(Comparator.comparingDouble(Candidate::score)).toList();
  }

  private static int machines(double wanted) {
    return (int) Math.max(1, Math.min(MAX_MACHINES, Math.round(wanted)));
  }

  private boolean stores() {
    return plan.blocks(Role.STORE) > 0;
  }

  private Iterable<Code> dataCodes() {
    return fixed.<Iterable<Code>>map(List::of).orElseGet(() -> models.ladder(plan.schedule.side()));
  }

  /** These patches, with the smallest store that keeps to its share of the budget. */
  private Optional<Workload> withStore(Code patches) {
    double running = 0;
    for (Code store : dataCodes()) {
      Workload work = workload(store, patches);
      if (work.ancillaError - work.switchError > budget.total()) {
        break;
      }
      DoublePredicate holds =
          nanos ->
              fixed.isPresent()
                  || work.storeError(nanos) + work.switchError <= STORE_SHARE * budget.total();
      if (holds.test(running)) {
        running =
            guesses(work, offer(patches, false)).stream()
                .findFirst()
                .map(guess -> price(guess.machinery()).running())
                .orElse(0.0);
        if (holds.test(running)) {
          return Optional.of(work);
        }
      }
    }
    return Optional.empty();
  }

  private Workload workload(Code store, Code code) {
    return new Workload(models, plan, tally, models.settings.get(Options.LOOP_PASSES), store, code);
  }
}
