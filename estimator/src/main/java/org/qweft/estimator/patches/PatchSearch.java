package org.qweft.estimator.patches;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.beats.BeatList;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Words;

/** Chooses the distance and the factories for schedules on single patches. */
public final class PatchSearch {
  /**
   * How many distances that meet the budget are tried: a larger one leaves more to the factories.
   */
  private static final int DISTANCES_TRIED = 3;

  /** Factories are sized for run times from this part of the critical path on, in such steps. */
  private static final double FASTEST = 1.0 / 64;

  private static final double STEP = 1.3;
  private static final double[] REFINEMENTS = {0.12, 0.03};
  private static final double LEAST_GAIN = 1e-5;
  private static final double AMPLE = 10;
  private static final double[] ERROR_SHARES = {1, 0.7, 0.3};
  private static final int PER_MERIT = 3;
  private static final int MAX_COPIES = 10_000_000;

  /** A schedule. If it is a sample's, {@code whole} compiles the whole program in the same way. */
  public record Compilation(PackedBeats packed, Supplier<PackedBeats> whole) {}

  private final Models models;
  private final Budget budget;
  private final PatchHardware hardware;
  private final int fixedDistance;
  private final PatchSupplies supplies;

  public PatchSearch(Models models, Budget budget, PatchSupplies supplies) {
 this.supplies = supplies;
    this.models = models;
    this.budget = budget;
    if (!(models.machine() instanceof PatchHardware own)) {
      throw new InfeasibleException(
          "This " + Options.HARDWARE.key() + " has no times for single patches.");
    }
    hardware = own;
    fixedDistance = models.goal().settings().get(Options.PATCH_DISTANCE);
  }

  /** The best design, or an {@link InfeasibleException}. */
  public Estimator.Priced best(List<Compilation> compilations, List<String> notes) {
    PatchFactories factories = factories(compilations.get(0).packed());
    Map<PackedBeats, Compilation> origins = new IdentityHashMap<>();
    compilations.forEach(own -> origins.put(own.packed(), own));
    List<PatchDesign> bounds =
        compilations.stream().flatMap(own -> bounds(own.packed(), factories).stream()).toList();
    PatchDesign chosen = choose(bounds);
    PackedBeats whole = requireNonNull(origins.get(chosen.work().packed)).whole().get();
    List<PatchDesign> listed = new ArrayList<>(bounds);
    if (!whole.equals(chosen.work().packed)) {
      PackedBeats sample = chosen.work().packed;
      List<PatchDesign> exact = bounds(whole, factories(whole));
      listed.removeIf(design -> design.work().packed.equals(sample));
      listed.addAll(exact);
      chosen = choose(exact);
    }
    Compiled compiled = new Compiled(whole.schedule(), budget.counts(), notes);
    return new Estimator.Priced(
        compiled,
        new PatchEstimateWriter(compiled, budget, chosen)
            .write(
                models.goal().frontier() ? frontier(listed, chosen) : List.of(),
                uncertainty(chosen)),
        chosen::timetable);
  }

  /** The same schedule's design, sought again at each edge of the band of the stores' fit. */
  private Optional<Uncertainty> uncertainty(PatchDesign chosen) {
    PackedBeats packed = chosen.work().packed;
    return chosen
        .work()
        .stores
        .filter(any -> models.goal().details() && models.goal().candidates().contains(Architecture.MEMORY))
        .flatMap(
            stores ->
                models
                    .errors()
                    .fit()
                    .map(
                        fit -> {
                          Function<ErrorModel.Rates, Optional<Estimate.Point>> edge =
                              rates -> {
                                PatchSearch search = new PatchSearch(models.under(rates), budget, supplies);
                                return search
                                    .find(search.bounds(packed, factories(packed)))
                                    .map(PatchDesign::point);
                              };
                          return new Uncertainty(
                              fit.largestDistance(),
                              fit.lowestErrorRate(),
                              fit.highestErrorRate(),
                              stores.block().errorRate(),
                              edge.apply(fit.best()),
                              edge.apply(fit.worst()));
                        }));
  }

  private PatchFactories factories(PackedBeats packed) {
    return supplies.forRun(packed::count);
  }

  private static List<MagicState> states(PackedBeats packed) {
    return PackedBeats.STATES.stream().filter(state -> packed.count(state) > 0).toList();
  }

  /** Times the designs in the order of their bounds, until no other can be better. */
  private Optional<PatchDesign> find(List<PatchDesign> bounds) {
    return cheapest(bounds, this::meetsBudget)
        .or(() -> cheapest(bounds, this::isFixed))
        .map(this::refine);
  }

  private PatchDesign choose(List<PatchDesign> bounds) {
    return find(bounds).orElseThrow(() -> nearestMiss(bounds));
  }

  /** Changes one factory's copies at a time, by ever smaller steps, for as long as that helps. */
  private PatchDesign refine(PatchDesign start) {
    PatchDesign best = start;
    for (double change : REFINEMENTS) {
      for (int i = 0; i < start.feeds().size(); i++) {
        for (double factor : new double[] {1 + change, 1 / (1 + change)}) {
          for (boolean better = true; better; ) {
            PatchDesign next = best.scaled(i, factor).timed();
            better =
                next.score() < best.score() - LEAST_GAIN
                    && next.isAllowed()
                    && (meetsBudget(next) || !meetsBudget(start));
            best = better ? next : best;
          }
        }
      }
    }
    return best;
  }

  private static Optional<PatchDesign> cheapest(
      List<PatchDesign> bounds, Predicate<PatchDesign> wanted) {
    PatchDesign best = null;
    for (PatchDesign bound :
        bounds.stream()
            .filter(wanted.and(PatchDesign::isAllowed))
            .sorted(Comparator.comparingDouble(PatchDesign::score))
            .toList()) {
      if (best != null && bound.score() >= best.score()) {
        break;
      }
      PatchDesign timed = bound.timed();
      if (wanted.test(timed)
          && timed.isAllowed()
          && (best == null || timed.score() < best.score())) {
        best = timed;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Whether the user has chosen a code, which is then used whatever its error. */
  private boolean isFixed(PackedBeats packed) {
    return fixedDistance > 0
        || (packed.stores() > 0
            && models.families().choose(Options.MEMORY_CODE).fixed().isPresent());
  }

  private boolean isFixed(PatchDesign design) {
    return isFixed(design.work().packed);
  }

  private boolean meetsBudget(PatchDesign design) {
    return design.error() <= budget.total();
  }

  private List<Estimate.Point> frontier(List<PatchDesign> bounds, PatchDesign chosen) {
    List<PatchDesign> timed = new ArrayList<>(List.of(chosen));
    double fastest = Double.POSITIVE_INFINITY;
    for (PatchDesign bound :
        bounds.stream()
            .filter(this::meetsBudget)
            .filter(PatchDesign::isAllowed)
            .sorted(Comparator.comparingLong(PatchDesign::atoms))
            .toList()) {
      PatchDesign design = bound.runtime() < fastest / 1.05 ? bound.timed() : null;
      if (design != null && meetsBudget(design) && design.isAllowed()) {
        timed.add(design);
        fastest = Math.min(fastest, design.runtime());
      }
    }
    return Objective.frontier(timed, PatchDesign::atoms, PatchDesign::runtime).stream()
        .map(PatchDesign::point)
        .toList();
  }

  /**
   * Designs from lean to fast. If none meets the budget, the one that comes nearest is among them.
   */
  private List<PatchDesign> bounds(PackedBeats packed, PatchFactories factories) {
    if (!Double.isFinite(
        packed.root().loads.values().stream().mapToDouble(BeatList.Load::beats).sum() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
    double rotationError =
        Math.max(budget.counts().rotationCount().doubleValue(), packed.rotations())
            * packed.schedule().synthesis().map(Synthesis::accuracy).orElse(0.0);
    List<PatchDesign> all = new ArrayList<>();
    int last = fixedDistance > 0 ? fixedDistance : models.goal().maxDistance();
    double before = Double.POSITIVE_INFINITY;
    for (int d = Math.max(3, fixedDistance), tried = 0;
        d <= last && tried < DISTANCES_TRIED;
        d += 2) {
      PatchWorkload work = new PatchWorkload(models, hardware, packed, new PatchCode(d));
      boolean hopeless = d + 2 > last || (work.error(0) >= before && d > 2 * DISTANCES_TRIED + 3);
      if (hopeless || work.error(0) + rotationError <= budget.total()) {
        List<PatchDesign> own =
            (packed.stores() == 0
                    ? List.of(work)
                    : StoreSearch.of(work, budget.total() - rotationError))
                .stream().flatMap(each -> sized(each, factories, rotationError).stream()).toList();
        all.addAll(own);
        // A store that the user has fixed may miss the budget at any distance of the patches.
        boolean enough =
            own.stream().anyMatch(this::meetsBudget)
                || (isFixed(packed) && AMPLE * work.error(0) <= budget.total());
        tried += hopeless ? DISTANCES_TRIED : enough ? 1 : 0;
      }
      before = work.error(0);
    }
    return all;
  }

  /**
   * For each run time, the factories that keep up with it: the best, the smallest and the surest.
   */
  @SuppressWarnings("ReferenceEquality")
  private List<PatchDesign> sized(
      PatchWorkload work, PatchFactories factories, double rotationError) {
    List<List<PatchFactory>> choices = List.of(List.of());
    for (MagicState state : states(work.packed)) {
      List<PatchFactory> offers = factories.to(state, work.code.d());
      choices =
          choices.stream()
              .flatMap(
                  chosen ->
                      offers.stream()
                          .map(offer -> Stream.concat(chosen.stream(), Stream.of(offer)).toList()))
              .toList();
    }
    choices =
        promising(
            work, choices, budget.total() - rotationError - work.error(work.critical - work.beats));
    List<PatchDesign> all = new ArrayList<>();
    for (double time = Math.max(1, FASTEST * work.critical); ; time *= STEP) {
      double target = time;
      List<PatchDesign> designs =
          choices.stream()
              .map(
                  chosen ->
                      PatchDesign.bound(
                          work,
                          chosen.stream().map(factory -> feed(work, factory, target)).toList(),
                          rotationError))
              .toList();
      // The stalls that the bound leaves out add errors too.
      List<PatchDesign> good =
          designs.stream()
              .filter(
                  design ->
                      design.error()
                              + work.idleError(
                                  work.packed.patches(), Math.min(target, work.critical) / 2)
                          <= budget.total())
              .toList();
      List<PatchDesign> picked =
          Stream.of(
                  good.stream()
                      .filter(PatchDesign::isAllowed)
                      .min(Comparator.comparingDouble(PatchDesign::score)),
                  good.stream().min(Comparator.comparingLong(PatchDesign::atoms)),
                  good.stream()
                      .filter(any -> models.goal().limits().any())
                      .min(Comparator.comparingDouble(this::excess)),
                  designs.stream().min(Comparator.comparingDouble(PatchDesign::error)))
              .flatMap(Optional::stream)
              .toList();
      designs.stream()
          .filter(design -> picked.stream().anyMatch(own -> own == design))
          .forEach(all::add);
      if (designs.stream()
          .allMatch(design -> design.feeds().stream().allMatch(feed -> feed.copies() == 1))) {
        return List.copyOf(all);
      }
    }
  }

  /**
   * Few choices of factories are worth sizing: the surest, and the best in volume, in atoms and in
   * latency. That holds for the error that is left to them, and for the less that a slow run
   * leaves.
   */
  private static List<List<PatchFactory>> promising(
      PatchWorkload work, List<List<PatchFactory>> choices, double room) {
    ToDoubleFunction<List<PatchFactory>> error =
        chosen -> weighted(work, chosen, PatchFactory::error);
    List<ToDoubleFunction<List<PatchFactory>>> merits =
        List.of(
            chosen -> weighted(work, chosen, PatchFactory::volume),
            chosen -> chosen.stream().mapToLong(PatchFactory::atoms).sum(),
            chosen -> chosen.stream().mapToDouble(PatchFactory::latency).max().orElse(0));
    Set<List<PatchFactory>> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    choices.stream().min(Comparator.comparingDouble(error)).ifPresent(kept::add);
    for (double part : ERROR_SHARES) {
      List<List<PatchFactory>> good =
          choices.stream().filter(chosen -> error.applyAsDouble(chosen) <= part * room).toList();
      merits.forEach(
          merit ->
              good.stream()
                  .sorted(Comparator.comparingDouble(merit))
                  .limit(PER_MERIT)
                  .forEach(kept::add));
    }
    return choices.stream().filter(kept::contains).toList();
  }

  private static double weighted(
      PatchWorkload work, List<PatchFactory> chosen, ToDoubleFunction<PatchFactory> figure) {
    double sum = 0;
    for (PatchFactory factory : chosen) {
      sum += work.packed.count(factory.state()) * figure.applyAsDouble(factory);
    }
    return sum;
  }

  private static PatchFactory.Feed feed(PatchWorkload work, PatchFactory factory, double time) {
    return new PatchFactory.Feed(
        factory,
        (int)
            Math.max(
                1,
                Math.min(
                    MAX_COPIES,
                    Math.round(
                        work.packed.count(factory.state()) / (1 + time / factory.period())))));
  }

  private double excess(PatchDesign design) {
    return models
        .goal()
        .limits()
        .excess(design.atoms(), design.runtime(), design.footprint().aods());
  }

  private InfeasibleException nearestMiss(List<PatchDesign> bounds) {
    List<PatchDesign> timed =
        bounds.stream()
            .filter(design -> isFixed(design) || meetsBudget(design))
            .map(PatchDesign::timed)
            .filter(design -> isFixed(design) || meetsBudget(design))
            .toList();
    if (!timed.isEmpty()) {
      PatchDesign nearest = Collections.min(timed, Comparator.comparingDouble(this::excess));
      return models
          .goal()
          .limits()
          .missedBy(nearest.atoms(), nearest.runtime(), nearest.footprint().aods());
    }
    String nearest =
        bounds.stream()
            .min(Comparator.comparingDouble(PatchDesign::error))
            .map(
                design ->
                    ": the nearest, at d = "
                        + design.work().code.d()
                        + ", has error "
                        + Words.brief(Math.min(1, design.timed().error())))
            .orElse(": no source of magic states is good enough, with idle noise");
    return new InfeasibleException(
        "No design on patches meets the budget "
            + Words.brief(budget.total())
            + " at error rate "
            + Words.brief(models.machine().errorRate())
            + nearest
            + ". Lower qweft.hardware.error-rate, or raise qweft.hardware.coherence-time, qweft.budget or qweft.limits.distance.");
  }
}
