package org.qweft.estimator.patches;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.qweft.api.InfeasibleException;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.ErrorRange;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Shortlist;
import org.qweft.estimator.goal.Winner;
import org.qweft.estimator.goal.Words;

/** Chooses the distance, the stores and the factories for schedules on single patches. */
public final class PatchSearch {
  /**
   * Once the patches use less than this part of the budget, even in a slow run, larger ones gain
   * nothing.
   */
  private static final double AMPLE = 0.005;

  /** The folds of a larger patch may be this much quicker, where its lines divide more evenly. */
  private static final double LUCK = 0.9;

  /**
   * Patches that fail no less than the last are still tried up to this distance, for their
   * factories' sake.
   */
  private static final int ALWAYS_TRIED = 9;

  /** A design that uses more than this part of the budget is at its edge. */
  private static final double EDGE = 0.95;

  /** A schedule. If it is a sample's, {@code whole} compiles the whole program in the same way. */
  public record Compilation(
      PackedBeats packed, Optional<Shortlist.Whole<PackedBeats>> whole, List<String> notes) {}

  private final Models models;
  private final Goal goal;
  private final Budget budget;
  private final PatchSupplies supplies;
  private final PatchHardware hardware;
  private final int fixedDistance;
  private final IdentityHashMap<PackedBeats, List<String>> notes = new IdentityHashMap<>();

  public PatchSearch(Models models, Budget budget, PatchSupplies supplies) {
    this.models = models;
    this.budget = budget;
    this.supplies = supplies;
    goal = models.goal();
    if (!(models.machine() instanceof PatchHardware own)) {
      throw new InfeasibleException(
          "This " + Options.HARDWARE.key() + " has no times for single patches.");
    }
    hardware = own;
    fixedDistance = goal.settings().get(Options.PATCH_DISTANCE);
  }

  /** The best design, or an {@link InfeasibleException}. */
  public Winner best(List<Compilation> compilations) {
    Designs<PatchDesign> designs = designs(compilations, budget.total());
    PatchDesign chosen =
        best(designs)
            .or(() -> regardless(compilations))
            .orElseThrow(() -> nearestMiss(compilations, designs));
    List<PatchDesign> frontier = new ArrayList<>();
    if (goal.frontier()) {
      frontier.addAll(designs.frontier(goal.limits()));
      frontier.add(chosen);
    }
    Compiled compiled =
        new Compiled(
            chosen.work().packed.schedule(),
            budget.counts(),
            requireNonNull(notes.get(chosen.work().packed)));
    return details ->
        new Estimator.Priced(
            compiled,
            new PatchEstimateWriter(compiled, budget, chosen)
                .write(
                    Objective.frontier(frontier, PatchDesign::atoms, PatchDesign::runtime).stream()
                        .map(PatchDesign::point)
                        .toList(),
                    details ? uncertainty(chosen) : Optional.empty()),
            chosen::timetable);
  }

  private Optional<PatchDesign> best(Designs<PatchDesign> designs) {
    return designs.best(goal, this::resized);
  }

  /**
   * Where excerpts chose the design, its factories with any copies on the whole schedule. That
   * gains only at the edge of the budget or of a limit, which an excerpt may misplace.
   */
  private Optional<Designs<PatchDesign>> resized(PatchDesign design) {
    double allowed = design.error() > budget.total() ? Double.POSITIVE_INFINITY : budget.total();
    return Optional.of(design.work())
        .filter(work -> isExcerpted(work.packed))
        .filter(work -> goal.limits().any() || design.error() > EDGE * budget.total())
        .map(
            work ->
                new Copies(work, design.rotationError(), allowed, Timing.EXACT)
                    .of(design.feeds().stream().map(PatchFactory.Feed::factory).toList()));
  }

  private boolean isExcerpted(PackedBeats packed) {
    return goal.samples() && packed.isLong();
  }

  /** A code that the user has chosen is used whatever its error. */
  private Optional<PatchDesign> regardless(List<Compilation> compilations) {
    return isFixed(compilations)
        ? best(designs(compilations, Double.POSITIVE_INFINITY))
        : Optional.empty();
  }

  private boolean isFixed(List<Compilation> compilations) {
    return fixedDistance > 0
        || (compilations.get(0).packed().stores() > 0
            && models.families().choose(Options.MEMORY_CODE).fixed().isPresent());
  }

  /**
   * How the chosen design fares at each edge of the band of the stores' fit, and which design each
   * edge needs.
   */
  private Optional<Uncertainty> uncertainty(PatchDesign chosen) {
    List<Compilation> winner =
        List.of(new Compilation(chosen.work().packed, Optional.empty(), List.of()));
    return chosen
        .work()
        .stores
        .flatMap(
            stores ->
                ErrorRange.of(
                    models,
                    stores.block(),
                    other -> {
                      PatchSearch search = new PatchSearch(other, budget, supplies);
                      return search
                          .best(search.designs(winner, budget.total()))
                          .or(() -> search.regardless(winner))
                          .map(PatchDesign::point);
                    },
                    chosen::errorUnder));
  }

  /** Those whose error is at most {@code allowed}. */
  Designs<PatchDesign> designs(List<Compilation> compilations, double allowed) {
    Shortlist<PatchDesign> shortlist = new Shortlist<>(goal, design -> design.work().packed);
    List<Designs<PatchDesign>> all = new ArrayList<>();
    for (Compilation own : compilations) {
      Function<PackedBeats, Designs<PatchDesign>> onWhole =
          packed -> {
            notes.put(packed, own.notes());
            return designs(packed, allowed, isExcerpted(packed) ? Timing.CHECKED : Timing.EXACT);
          };
      all.add(
          shortlist.offer(
              own.packed(),
              own.whole().isPresent()
                  ? designs(own.packed(), allowed, Timing.ROUGH)
                  : onWhole.apply(own.packed()),
              own.whole().map(whole -> whole.map(onWhole))));
    }
    return shortlist.choose(Designs.of(Bound.NOTHING, () -> all));
  }

  private Designs<PatchDesign> designs(PackedBeats packed, double allowed, Timing timing) {
    double beats = packed.beats();
    if (!Double.isFinite(beats * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
    int d = Math.max(3, fixedDistance);
    // No patch fails less than one that only runs its rounds, and this needs no beat to be priced.
    IntToDoubleFunction least =
        own ->
            beats
                * packed.qubits()
                * models.surface().perCycle(1, own, models.machine().errorRate())
                / own;
    while (fixedDistance == 0
        && allowed <= budget.total()
        && d + 2 <= goal.maxDistance()
        && least.applyAsDouble(d) > allowed) {
      d += 2;
    }
    List<Designs<PatchDesign>> all = climb(packed, d, allowed, timing);
    return Designs.of(Bound.NOTHING, () -> all);
  }

  private double rotationError(PackedBeats packed) {
    return Math.max(budget.counts().rotationCount().doubleValue(), packed.rotations())
        * packed.schedule().synthesis().map(Synthesis::accuracy).orElse(0.0);
  }

  /**
   * The designs from the first distance on that can meet the budget. Atoms rise with it. If none
   * can, and any error is allowed, they are those of the distance that comes nearest.
   */
  private List<Designs<PatchDesign>> climb(
      PackedBeats packed, int from, double allowed, Timing timing) {
    int last = fixedDistance > 0 ? fixedDistance : goal.maxDistance();
    double room = budget.total() - rotationError(packed);
    double before = Double.POSITIVE_INFINITY;
    for (int d = from; d <= last; d += 2) {
      PatchWorkload work = new PatchWorkload(models, hardware, packed, new PatchCode(d));
      boolean hopeless = d + 2 > last || (work.gateError() >= before && d > ALWAYS_TRIED);
      // With any error allowed, a fixed store still gets patches that are not what fails.
      if (work.gateError() <= (allowed > budget.total() ? 0.1 : 1) * room
          || (hopeless && allowed > budget.total())) {
        double atoms = (double) (work.dataAtoms() + work.ancillaAtoms());
        return List.of(
            Designs.of(
                Bound.of(atoms, LUCK * work.critical(), 0),
                () -> {
                  List<Designs<PatchDesign>> parts = new ArrayList<>();
                  double slowest = work.critical();
                  FactoryChoices choices =
                      new FactoryChoices(packed, supplies.forRun(packed::count), work.code.d());
                  for (PatchWorkload each :
                      packed.stores() == 0 ? List.of(work) : StoreSearch.of(work, room)) {
                    Copies copies = new Copies(each, rotationError(packed), allowed, timing);
                    for (List<PatchFactory> factories :
                        choices.within(room - each.error(each.critical() - each.beats()))) {
                      parts.add(copies.of(factories));
                      slowest =
                          Math.max(
                              slowest,
                              each.critical()
                                  + FactoryChoices.total(packed, factories, PatchFactory::period));
                    }
                  }
                  // A port's blocks fail as the patches do too, so a memory goes on for longer.
                  if (!hopeless
                      && allowed <= budget.total()
                      && work.error(slowest - work.critical())
                          > AMPLE * room * (packed.stores() == 0 ? 1 : 0.1)) {
                    parts.addAll(climb(packed, work.code.d() + 2, allowed, timing));
                  }
                  return parts;
                }));
      } else if (hopeless) {
        break;
      }
      before = work.gateError();
    }
    return List.of();
  }

  private InfeasibleException nearestMiss(
      List<Compilation> compilations, Designs<PatchDesign> designs) {
    Designs<PatchDesign> all = designs(compilations, Double.POSITIVE_INFINITY);
    Optional<PatchDesign> beyond =
        Optional.of(goal.limits())
            .filter(Limits::any)
            .flatMap(
                limits ->
                    designs
                        .nearest(limits)
                        .or(() -> isFixed(compilations) ? all.nearest(limits) : Optional.empty()));
    if (beyond.isPresent()) {
      return goal.limits()
          .missedBy(beyond.get().atoms(), beyond.get().runtime(), beyond.get().footprint().aods());
    }
    return budget.missedBy(
        "design on patches",
        models.machine().errorRate(),
        all.best(new Objective(1, 1), Limits.NONE)
            .map(
                design ->
                    "the best at d = "
                        + design.work().code.d()
                        + " has error "
                        + Words.brief(Math.min(1, design.error()))));
  }
}
