package org.qweft.estimator.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.estimator.factory.FactoryOffers;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.pricing.FactoryCost;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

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
  private final Limits limits;
  private final PackedSchedule packed;
  private final Grid grid;
  private final Tally tally;
  private final FactoryOffers factories;
  private final List<MagicState> states;
  private final Families.Choice choice;
  private final Optional<BlockCosts> fixed;

  /** What the times from a long schedule's sample are multiplied by. */
  private final double correction;

  DesignSearch(Models models, Budget budget, PackedSchedule packed) {
    this(models, budget, new Tally(packed, models.goal().loopPasses()), null, 1);
    if (!states.isEmpty() && fixed.isPresent()) {
      requireMagic(fixed.get().code());
    }
    for (BlockCosts block : fixed.filter(any -> !stores()).stream().toList()) {
      unsupported(block)
          .ifPresent(
              kind -> {
                throw new InputException(
                    Options.CODE.key(),
                    block.code().parameters()
                        + " has no "
                        + kind.jsonName()
                        + " instruction, which this program needs");
              });
    }
    if (!Double.isFinite(tally.gppms().doubleValue() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
  }

  private DesignSearch(
      Models models, Budget budget, Tally tally, @Nullable FactoryOffers known, double correction) {
    this.models = models;
    this.budget = budget;
    this.tally = tally;
    this.correction = correction;
    limits = models.goal().limits();
    packed = tally.packed();
    grid = packed.schedule.architecture().sectorOf(Role.DATA).grid();
    factories = known != null ? known : new FactoryOffers(models, budget, tally);
    states = factories.states();
    choice = models.families().choose(Options.CODE);
    fixed = choice.fixed().map(models.families()::costs);
  }

  private void requireMagic(BlockCode code) {
    boolean translates = code.supports(InstructionKind.TRANSLATE);
    if (!translates || !models.families().ladder(code.family(), grid).iterator().hasNext()) {
      throw new InputException(
          Options.CODE.key(),
          code.parameters()
              + " can run only Clifford programs: magic states need "
              + (translates
                  ? "catalogue codes of its grid side"
                  : "translations, and its matrix has no cyclic symmetry"));
    }
  }

  private Optional<InstructionKind> unsupported(BlockCosts block) {
    return packed.kinds.stream()
        .filter(
            kind ->
                (kind.isInstruction() || kind == InstructionKind.SUPPLY)
                    && !block.code().supports(kind))
        .findFirst();
  }

  private boolean allowed(PricedDesign priced) {
    return priced.within(limits);
  }

  /**
   * The best design within the budget, or on the fixed code. Designs that cannot score below the
   * bound are not priced.
   */
  Optional<PricedDesign> best(double bound) {
    return explore(bound, PRICED_PER_CODE, this::allowed).stream()
        .min(Comparator.comparingDouble(PricedDesign::score))
        .or(() -> fixed.flatMap(code -> regardless(code, this::allowed)));
  }

  /**
   * The best design, refined and priced in full. It depends on nothing but the schedule and the
   * settings.
   */
  Optional<PricedDesign> chosen() {
    Optional<PricedDesign> rough =
        starts().stream().map(this::refine).min(Comparator.comparingDouble(PricedDesign::score));
    Optional<PricedDesign> exact = rough.map(PricedDesign::exact);
    if (rough.isEmpty()
        || (allowed(exact.get())
            && (exact.get().error() <= budget.total() || rough.get().error() > budget.total()))) {
      return exact;
    }
    // The sample was too quick, so the search runs again with its times scaled up.
    return new DesignSearch(
            models,
            budget,
            tally,
            factories,
            correction * 1.01 * exact.get().running() / rough.get().running())
        .chosen();
  }

  /** The best design so far, and the best on each other code that is near enough to overtake it. */
  private List<PricedDesign> starts() {
    Map<BlockCosts, PricedDesign> byCode = new LinkedHashMap<>();
    explore(Double.POSITIVE_INFINITY, PRICED_PER_CODE, this::allowed)
        .forEach(
            found ->
                byCode.merge(
                    found.design().work().processor(),
                    found,
                    (a, b) -> b.score() < a.score() ? b : a));
    double least = byCode.values().stream().mapToDouble(PricedDesign::score).min().orElse(0);
    return byCode.isEmpty()
        ? fixed.flatMap(code -> regardless(code, this::allowed)).stream().toList()
        : byCode.values().stream().filter(found -> found.score() <= least + NEAR).toList();
  }

  /** The designs that no other beats in both qubits and time, priced in full. */
  List<PricedDesign> frontier() {
    return Objective.frontier(
            all().stream().filter(this::allowed).toList(),
            PricedDesign::qubits,
            PricedDesign::runtime)
        .stream()
        .map(PricedDesign::exact)
        .filter(priced -> priced.error() <= budget.total() && allowed(priced))
        .toList();
  }

  private PricedDesign price(SizedDesign design) {
    return new PricedDesign(design, correction * roughly(design, design.timeline()));
  }

  private static double roughly(SizedDesign design, Timeline timeline) {
    return design.isSampled() ? timeline.roughly() : timeline.once();
  }

  /** Many designs within the budget, from lean to fast, whatever the limits. */
  List<PricedDesign> all() {
    return explore(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, priced -> true);
  }

  /** The best design on a code, whatever its error. */
  private Optional<PricedDesign> regardless(BlockCosts code, Predicate<PricedDesign> allowed) {
    BlockCosts working =
        stores()
            ? models
                .families()
                .first(processorFamily(), grid, patches -> patches.code().d() >= code.code().d())
                .orElse(code)
            : code;
    return guesses(workload(code, working), factories.to(working, true)).stream()
        .filter(allowed)
        .map(guess -> price(guess.design()))
        .filter(allowed)
        .limit(PRICED_PER_CODE)
        .min(Comparator.comparingDouble(PricedDesign::score));
  }

  /** The design on the code that fails least, to tell the user how near it comes. */
  Optional<PricedDesign> nearest() {
    return dataLadders().stream()
        .flatMap(ladder -> StreamSupport.stream(ladder.spliterator(), false))
        .filter(block -> stores() || unsupported(block).isEmpty())
        .min(Comparator.comparingDouble(BlockCosts::failurePerRound))
        .flatMap(code -> regardless(code, priced -> true));
  }

  /** Changes one count at a time for as long as that helps. */
  private PricedDesign refine(PricedDesign start) {
    PricedDesign best = start;
    double allowed = start.error() > budget.total() ? Double.POSITIVE_INFINITY : budget.total();
    Set<List<Object>> seen = new HashSet<>();
    Deque<SizedDesign> open = new ArrayDeque<>(neighbours(best.design()));
    while (!open.isEmpty() && seen.size() < REFINEMENTS) {
      SizedDesign next = open.remove();
      if (seen.add(
          List.of(
              next.ancillaFactories(), next.scratchBlocks(), next.magicQubits(), next.lanes()))) {
        PricedDesign priced = price(next);
        if (priced.error() <= allowed && allowed(priced) && priced.score() < best.score()) {
          best = priced;
          open = new ArrayDeque<>(neighbours(next));
        }
      }
    }
    return best;
  }

  private List<SizedDesign> neighbours(SizedDesign now) {
    List<SizedDesign> all = new ArrayList<>();
    for (int sign : new int[] {1, -1}) {
      all.add(
          new SizedDesign(
              now.work(),
              nudge(now.ancillaFactories(), sign),
              now.scratchBlocks(),
              now.feeds(),
              now.lanes()));
      all.add(
          new SizedDesign(
              now.work(),
              now.ancillaFactories(),
              nudge(now.scratchBlocks(), sign),
              now.feeds(),
              now.lanes()));
      if (now.lanes() > 1) {
        all.add(
            new SizedDesign(
                now.work(),
                now.ancillaFactories(),
                now.scratchBlocks(),
                now.feeds(),
                nudge(now.lanes(), sign)));
      }
      for (int i = 0; i < now.feeds().size(); i++) {
        SizedDesign.Feed feed = now.feeds().get(i);
        List<FactoryCost> choices = factories.to(now.work().processor(), true).get(i);
        FactoryCost other =
            choices.get(
                Math.max(0, Math.min(choices.size() - 1, choices.indexOf(feed.factory()) + sign)));
        for (SizedDesign.Feed changed :
            List.of(
                new SizedDesign.Feed(feed.factory(), nudge(feed.copies(), sign)),
                new SizedDesign.Feed(other, feed.copies()))) {
          List<SizedDesign.Feed> feeds = new ArrayList<>(now.feeds());
          feeds.set(i, changed);
          all.add(
              new SizedDesign(
                  now.work(), now.ancillaFactories(), now.scratchBlocks(), feeds, now.lanes()));
        }
      }
    }
    return all;
  }

  private static int nudge(int count, int sign) {
    return machines(count + sign * Math.max(1.0, count / 3.0));
  }

  private List<PricedDesign> explore(
      double outerBound, int perCode, Predicate<PricedDesign> allowed) {
    return (stores() ? List.of(models.families().ladder(processorFamily(), grid)) : dataLadders())
        .stream().flatMap(ladder -> climb(ladder, outerBound, perCode, allowed).stream()).toList();
  }

  private List<PricedDesign> climb(
      Iterable<BlockCosts> ladder,
      double outerBound,
      int perCode,
      Predicate<PricedDesign> allowed) {
    List<PricedDesign> found = new ArrayList<>();
    int codes = 0;
    for (BlockCosts code : ladder) {
      // Each GPPM's ancilla alone runs d rounds.
      if (unsupported(code).isPresent()
          || code.failurePerRound()
                  * code.code().d()
                  * (tally.gppms().doubleValue() + packed.blocks(Role.DATA))
              > budget.total()) {
        continue;
      }
      Workload work = stores() ? withStore(code).orElse(null) : workload(code, code);
      if (work == null || work.ancillas().error() > budget.total()) {
        continue;
      }
      List<PricedDesign> guesses = guesses(work, factories.to(code, false));
      if (guesses.isEmpty()) {
        break;
      }
      int before = found.size();
      guesses.stream()
          .filter(guess -> guess.error() <= budget.total() && guess.score() <= outerBound)
          .filter(allowed)
          .map(guess -> price(guess.design()))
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
   * Balanced designs for a range of target times, each with a lower bound as its time, best first.
   */
  private List<PricedDesign> guesses(Workload work, List<List<FactoryCost>> offer) {
    if (offer.stream().anyMatch(List::isEmpty)) {
      return List.of();
    }
    double serial = critical(work, 1);
    List<PricedDesign> all = new ArrayList<>(guesses(work, offer, serial, 1));
    if (tally.of(PackedSchedule.Counted.ROTATION) > 1) {
      int lanes = (int) Math.round(serial / critical(work, work.blocks(Role.DATA)));
      if (lanes > 1) {
        all.addAll(guesses(work, offer, critical(work, lanes), lanes));
      }
    }
    all.sort(Comparator.comparingDouble(PricedDesign::score));
    return all;
  }

  /** The time with so many rotations at once, if no factory made anything wait. */
  private static double critical(Workload work, int lanes) {
    SizedDesign unlimited = new SizedDesign(work, 1, 1, List.of(), lanes);
    return roughly(
        unlimited, unlimited.timeline(EnumSet.of(Timeline.Wait.REACTION), Timeline.Detail.NONE));
  }

  private Collection<PricedDesign> guesses(
      Workload work, List<List<FactoryCost>> offer, double critical, int mostLanes) {
    Map<List<Object>, PricedDesign> guesses = new LinkedHashMap<>();
    for (int rank = 0; rank < offer.stream().mapToInt(List::size).max().orElse(1); rank++) {
      for (double target = Math.max(1, critical / 4); ; target *= 1.5) {
        int lanes = Math.min(mostLanes, machines(mostLanes * critical / target));
        List<SizedDesign.Feed> feeds = new ArrayList<>();
        double least = critical * (lanes == mostLanes ? 1 : (mostLanes - 0.5) / lanes);
        for (int i = 0; i < states.size(); i++) {
          FactoryCost factory = offer.get(i).get(Math.min(rank, offer.get(i).size() - 1));
          double batches = tally.of(states.get(i));
          int copies =
              shared(
                  machines(batches / (1 + target / factory.period())),
                  states.get(i) == MagicState.T ? lanes : 1);
          feeds.add(new SizedDesign.Feed(factory, copies));
          least = Math.max(least, (Math.ceil(batches / copies) - 1) * factory.period());
        }
        int ancillas = shared(machines(work.ancillas().work() / target), lanes);
        int scratch = shared(machines(1.5 * work.scratchWork() / target), lanes);
        least =
            Math.max(
                least, Math.max(work.ancillas().work() / ancillas, work.scratchWork() / scratch));
        SizedDesign design = new SizedDesign(work, ancillas, scratch, feeds, lanes);
        guesses.putIfAbsent(
            List.of(ancillas, scratch, design.magicQubits()), new PricedDesign(design, least));
        if (ancillas == 1 && scratch == 1 && feeds.stream().allMatch(feed -> feed.copies() == 1)) {
          break;
        }
      }
    }
    return guesses.values();
  }

  /** About so many machines, and the same number for each lane. */
  private static int shared(int machines, int lanes) {
    return lanes * machines((double) machines / lanes);
  }

  private static int machines(double wanted) {
    return (int) Math.max(1, Math.min(MAX_MACHINES, Math.round(wanted)));
  }

  private boolean stores() {
    return packed.blocks(Role.STORE) > 0;
  }

  private String processorFamily() {
    return packed.schedule.architecture().sectorOf(Role.DATA).family();
  }

  /**
   * The codes that may hold the program's qubits, family by family. A strategy may have compiled
   * for one of its own.
   */
  private List<Iterable<BlockCosts>> dataLadders() {
    String compiledFor =
        packed.schedule.architecture().sectorOf(stores() ? Role.STORE : Role.DATA).family();
    return fixed
        .<List<Iterable<BlockCosts>>>map(code -> List.of(List.of(code)))
        .orElseGet(
            () ->
                (stores() || !compiledFor.equals(Sector.HGP)
                        ? List.of(compiledFor)
                        : choice.families())
                    .stream().map(family -> models.families().ladder(family, grid)).toList());
  }

  /** These patches, with the smallest store that keeps to its share of the budget. */
  private Optional<Workload> withStore(BlockCosts patches) {
    double running = 0;
    for (BlockCosts store : dataLadders().get(0)) {
      Workload work = workload(store, patches);
      if (work.ancillas().error() - work.ancillas().switchError() > budget.total()) {
        break;
      }
      DoublePredicate holds =
          nanos ->
              fixed.isPresent()
                  || work.storeError(nanos) + work.ancillas().switchError()
                      <= STORE_SHARE * budget.total();
      if (holds.test(running)) {
        running =
            guesses(work, factories.to(patches, false)).stream()
                .findFirst()
                .map(guess -> price(guess.design()).running())
                .orElse(0.0);
        if (holds.test(running)) {
          return Optional.of(work);
        }
      }
    }
    return Optional.empty();
  }

  private Workload workload(BlockCosts store, BlockCosts code) {
    return new Workload(models, tally, store, code);
  }
}
