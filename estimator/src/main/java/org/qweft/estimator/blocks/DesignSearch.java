package org.qweft.estimator.blocks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.StreamSupport;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.estimator.factory.FactoryOffers;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Bound;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Designs;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.patches.PatchSupplies;
import org.qweft.estimator.pricing.MagicFactory;
import org.qweft.estimator.pricing.Ports;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.Workload;

/**
 * The designs for one schedule on blocks: its codes, and for each the factories that could feed it.
 */
public final class DesignSearch {
  /**
   * A larger code's rounds may be this much quicker than a smaller one's, by a luckier order of its
   * strips.
   */
  private static final double LUCK = 0.75;

  /**
   * Once its leanest design uses less than this part of the budget, a larger code gains nothing.
   */
  private static final double AMPLE = 0.1;

  /** A lean design's run is taken to last this many times what its machines' work alone would. */
  private static final double AMPLE_TIME = 3;

  /** The part of the budget that a store may use. */
  private static final double STORE_SHARE = 0.25;

  /** The parts of the budget that are tried for a port's patches. */
  private static final double[] PATCH_SHARES = {0.4, 0.05};

  /** Once the ancillas take this part of the budget, patches that hardly fail are tried too. */
  private static final double TIGHT = 0.1;

  private static final double[] TIGHT_PATCH_SHARES = {0.4, 0.05, 0.005};

  private final Models models;
  private final Budget budget;
  private final PatchSupplies supplies;
  private final PackedSchedule packed;
  private final WholeRun whole;
  private final Grid grid;
  private final Tally tally;
  private final FactoryOffers factories;
  private final List<MagicState> states;
  private final Families.Choice choice;
  private final Optional<BlockCosts> fixed;
  private final Designs<PricedDesign> designs;

  public DesignSearch(Models models, Budget budget, PatchSupplies supplies, PackedSchedule packed) {
    whole = new WholeRun(models.goal());
    this.models = models;
    this.budget = budget;
    this.supplies = supplies;
    this.packed = packed;
    tally = new Tally(packed, models.goal().loopPasses());
    grid = packed.schedule.architecture().sectorOf(Role.DATA).grid();
    factories = new FactoryOffers(models, budget, tally);
    states = factories.states();
    choice = models.families().choose(Options.CODE);
    fixed = choice.fixed().map(models.families()::costs);
    fixed.ifPresent(this::requireFit);
    if (!Double.isFinite(tally.gppms().doubleValue() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
    List<Designs<PricedDesign>> ladders =
        (stores() ? List.of(models.families().ladder(processorFamily(), grid)) : dataLadders())
            .stream().flatMap(ladder -> climb(ladder.iterator()).stream()).toList();
    designs =
        ladders.size() == 1
            ? ladders.get(0)
            : Designs.of(ladders.isEmpty() ? Bound.EMPTY : Bound.NOTHING, () -> ladders);
  }

  private void requireFit(BlockCosts block) {
    BlockCode code = block.code();
    boolean translates = code.supports(InstructionKind.TRANSLATE);
    if (!states.isEmpty()
        && !packed.hasPorts()
        && (!translates || !models.families().ladder(code.family(), grid).iterator().hasNext())) {
      throw new InputException(
          Options.CODE.key(),
          code.parameters()
              + " can run only Clifford programs: magic states need "
              + (translates
                  ? "catalogue codes of its grid side"
                  : "translations, and its matrix has no cyclic symmetry"));
    }
    unsupported(block)
        .filter(any -> !stores())
        .ifPresent(
            kind -> {
              throw new InputException(
                  Options.CODE.key(),
                  code.parameters()
                      + " has no "
                      + kind.jsonName()
                      + " instruction, which this program needs");
            });
  }

  /** A code that has no port says so when it is asked for one. */
  private Optional<InstructionKind> unsupported(BlockCosts block) {
    return packed.kinds.stream()
        .filter(
            kind ->
                kind != InstructionKind.CONSUME
                    && (kind.isInstruction() || kind == InstructionKind.SUPPLY)
                    && !block.code().supports(kind))
        .findFirst();
  }

  /** Those that meet the budget. */
  public Designs<PricedDesign> designs() {
    return designs;
  }

  /** Those on the user's code, whatever their error. */
  public Designs<PricedDesign> onFixedCode() {
    return Designs.of(Bound.NOTHING, () -> fixed.map(this::regardless).orElse(List.of()));
  }

  /** The design on the code that fails least, to tell the user how near it comes. */
  public Optional<PricedDesign> surest() {
    return dataLadders().stream()
        .flatMap(ladder -> StreamSupport.stream(ladder.spliterator(), false))
        .filter(block -> stores() || unsupported(block).isEmpty())
        .min(Comparator.comparingDouble(BlockCosts::failurePerRound))
        .flatMap(
            code ->
                Designs.of(Bound.NOTHING, () -> regardless(code))
                    .best(new Objective(1, 1), Limits.NONE));
  }

  private List<Designs<PricedDesign>> regardless(BlockCosts code) {
    BlockCosts working =
        stores()
            ? models
                .families()
                .first(processorFamily(), grid, patches -> patches.code().d() >= code.code().d())
                .orElse(code)
            : code;
    return supplied(new Workload(models, tally, code, working), Double.POSITIVE_INFINITY);
  }

  /** The designs on the codes that are left of a ladder. Their atoms rise along it. */
  private Optional<Designs<PricedDesign>> climb(Iterator<BlockCosts> ladder) {
    while (ladder.hasNext()) {
      BlockCosts code = ladder.next();
      // Each GPPM's ancilla alone runs d rounds.
      if (unsupported(code).isEmpty()
          && code.failurePerRound()
                  * code.code().d()
                  * (tally.gppms().doubleValue() + packed.blocks(Role.DATA))
              <= room()) {
        return Optional.of(
            Designs.of(rough(code).loosened(LUCK), () -> from(code, ladder).stream().toList()));
      }
    }
    return Optional.empty();
  }

  /** What rotations leave of the budget. */
  private double room() {
    return budget.total() - (budget.rotates() ? budget.part() * (1 - 1e-9) : 0);
  }

  /**
   * A bound that needs no ancilla to be built. For each block that it visits, a product code's
   * ancilla has at least the bits and checks of one codeword, and a mask has half as many.
   */
  private Bound rough(BlockCosts code) {
    double preparation = code.code().d() * code.round();
    double strips = 3 * tally.portParts().doubleValue();
    for (GppmShape shape : packed.shapes) {
      strips +=
          tally.of(shape) * shape.blocks() * (shape.shared().singles() < grid.rows() ? 1.5 : 1);
    }
    double atoms =
        code.code() instanceof Code ? strips * code.lines() * (2 * code.code().d() - 1) : 0;
    double data = (double) packed.blocks(Role.DATA) * code.atoms();
    return new Bound(
        data,
        data,
        CriticalPaths.sure(tally)
            * preparation
            * (atoms + tally.of(PackedSchedule.Counted.SCRATCH) * code.atoms()),
        packed.kinds.contains(InstructionKind.PREPARE) && !stores()
            ? preparation
            : strips > 0 ? code.round() : 0,
        Double.POSITIVE_INFINITY,
        0);
  }

  private Optional<Designs<PricedDesign>> from(BlockCosts code, Iterator<BlockCosts> larger) {
    Optional<Workload> work =
        stores() ? withStore(code) : Optional.of(new Workload(models, tally, code, code));
    if (work.isEmpty() || work.get().ancillas().error() > room()) {
      return climb(larger);
    }
    Bound bound = bare(withLeastPorts(work.get()), Double.POSITIVE_INFINITY).bound();
    return Optional.of(
        Designs.of(
            bound.loosened(LUCK),
            () -> {
              List<Designs<PricedDesign>> parts =
                  new ArrayList<>(
                      List.of(Designs.of(bound, () -> supplied(work.get(), budget.total()))));
              double slowest =
                  bound.time()
                      + bound.volume()
                          / Math.max(1, bound.qubits() - bound.fixedQubits())
                          * AMPLE_TIME;
              PricedDesign lean = new PricedDesign(bare(work.get(), 1).leanest(), slowest);
              if (lean.error() - lean.rotationError() > AMPLE * room()) {
                climb(larger).ifPresent(parts::add);
              }
              return parts;
            }));
  }

  private static Sizing bare(Workload work, double allowed) {
    return new Sizing(work, FeedChoices.none(work), new CriticalPaths(work), allowed);
  }

  private Workload withLeastPorts(Workload work) {
    return withPorts(work, PATCH_SHARES[0]).orElse(work);
  }

  /** With the smallest patches whose own errors in the ports keep to that share of the budget. */
  private Optional<Workload> withPorts(Workload work, double share) {
    if (!packed.hasPorts() || !supplies.exist()) {
      return Optional.empty();
    }
    double parts = tally.portParts().doubleValue();
    int chosen = models.goal().settings().get(Options.PATCH_DISTANCE);
    int d = Math.max(3, chosen);
    // No port does better than its patches would in d rounds of their own.
    while (chosen == 0
        && d + 2 <= models.goal().maxDistance()
        && models.surfaceErrorRate() < models.surface().threshold()
        && parts * models.surface().perCycle(grid.rows(), d, models.surfaceErrorRate())
            > share * budget.total()) {
      d += 2;
    }
    for (double before = Double.POSITIVE_INFINITY; ; d += 2) {
      Optional<Ports> ports = Ports.of(models, packed, work.processor(), d);
      double error = parts * ports.map(own -> own.intake().patchError()).orElse(0.0);
      if (chosen > 0
          || error <= share * budget.total()
          || error > before / 2
          || d + 2 > models.goal().maxDistance()) {
        return ports.map(
            own -> new Workload(models, tally, work.memory(), work.processor(), ports));
      }
      before = error;
    }
  }

  /** The designs with each choice of factories. */
  private List<Designs<PricedDesign>> supplied(Workload work, double allowed) {
    if (!packed.hasPorts()) {
      return sized(
          work,
          factories.to(work.processor(), Double.isInfinite(allowed)).stream()
              .map(List::<MagicFactory>copyOf)
              .toList(),
          new CriticalPaths(work),
          allowed);
    }
    Map<Integer, Workload> byDistance = new TreeMap<>();
    for (double share :
        work.ancillas().error() > TIGHT * room() ? TIGHT_PATCH_SHARES : PATCH_SHARES) {
      withPorts(work, share)
          .ifPresent(own -> byDistance.put(own.ports().orElseThrow().patch().d(), own));
    }
    List<Designs<PricedDesign>> all = new ArrayList<>();
    CriticalPaths smallest = null;
    for (Workload own : byDistance.values()) {
      CriticalPaths critical = new CriticalPaths(own, smallest);
      smallest = smallest == null ? critical : smallest;
      Bound bound = new Sizing(own, FeedChoices.none(own), critical, allowed).bound();
      all.add(Designs.of(bound, () -> sized(own, toPorts(own), critical, allowed)));
    }
    return all;
  }

  private List<List<MagicFactory>> toPorts(Workload work) {
    int distance = work.ports().orElseThrow().patch().d();
    return states.stream().map(state -> supplies.toPort(tally::of, state, distance)).toList();
  }

  private List<Designs<PricedDesign>> sized(
      Workload work, List<List<MagicFactory>> offers, CriticalPaths critical, double allowed) {
    return offers.stream().anyMatch(List::isEmpty)
        ? List.of()
        : List.of(
            new Sizing(work, new FeedChoices(work, offers), critical, allowed).designs(whole));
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

  /**
   * These patches, with the smallest store that keeps to its share of the budget in a balanced run.
   */
  private Optional<Workload> withStore(BlockCosts patches) {
    for (BlockCosts store : dataLadders().get(0)) {
      Workload work = new Workload(models, tally, store, patches);
      if (work.ancillas().error() - work.ancillas().switchError() > budget.total()) {
        break;
      }
      DoublePredicate holds =
          nanos ->
              fixed.isPresent()
                  || work.storeError(nanos) + work.ancillas().switchError()
                      <= STORE_SHARE * budget.total();
      if (holds.test(0) && holds.test(2 * new CriticalPaths(work).with(1))) {
        return Optional.of(work);
      }
    }
    return Optional.empty();
  }
}
