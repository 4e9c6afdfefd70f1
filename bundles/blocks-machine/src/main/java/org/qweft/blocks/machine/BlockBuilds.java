package org.qweft.blocks.machine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qweft.api.InputException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.blocks.factory.FactoryOffers;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.pricing.Ports;
import org.qweft.blocks.pricing.Workload;
import org.qweft.machine.Build;
import org.qweft.machine.Builds;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Ladder;
import org.qweft.machine.context.Options;

/** The choices that a schedule on blocks leaves open before its pools are sized. */
final class BlockBuilds implements Builds {
  /**
   * The search begins with ports whose patches take no more than this part of what the blocks leave
   * of the budget.
   */
  private static final double PATCH_SHARE = 0.5;

  /** Ancillas take long to build, so a start is sought on so many rungs only. */
  private static final int RUNGS_TRIED = 8;

  /**
   * A point of the grid.
   *
   * @param rung of the processor's code on its family's ladder
   * @param patch the steps by which the ports' patches are larger than the least that suit the code
   * @param lanes the place of the number of rotations at once, among those on offer
   * @param split 1 if narrow GPPMs have ancilla factories of their own
   * @param store the rung of the stores' code, where a saved schedule has stores
   */
  private record Point(int rung, int patch, int family, int lanes, int split, int store) {
    static Point of(List<Integer> at) {
      return new Point(at.get(0), at.get(1), at.get(2), at.get(3), at.get(4), at.get(5));
    }

    List<Integer> list() {
      return List.of(rung, patch, family, lanes, split, store);
    }
  }

  private final Context context;
  private final Tally tally;
  private final BlockCompilation compilation;
  private final PackedSchedule packed;
  private final FactoryOffers factories;
  private final List<Ladder> ladders;
  private final Optional<Ladder> stores;
  private final Map<List<Integer>, Optional<Workload>> workloads = new HashMap<>();
  private final Map<BlockCosts, Integer> leastPatches = new HashMap<>();

  /** For each family, the rung below which no code can meet the budget. */
  private final Map<Integer, Integer> firstRungs = new HashMap<>();

  private final List<List<Integer>> starts = new ArrayList<>();

  /** The numbers of rotations at once that are on offer, falling. */
  private List<Integer> lanes = List.of(1);

  BlockBuilds(Context context, Tally tally, BlockCompilation compilation) {
    this.context = context;
    this.tally = tally;
    this.compilation = compilation;
    packed = tally.packed();
    factories = new FactoryOffers(context, tally);
    Codes codes = context.codes();
    Codes.Choice choice = codes.choose(Options.CODE);
    Sector processor = packed.schedule.architecture().sectorOf(Role.DATA);
    Grid grid = processor.grid();
    stores =
        packed
            .schedule
            .architecture()
            .sector(Sector.Purpose.MEMORY)
            .filter(any -> packed.blocks(Role.STORE) > 0)
            .map(sector -> codes.ladder(choice, sector.family(), grid));
    // A strategy may have compiled for a family of its own.
    ladders =
        stores.isPresent()
            ? List.of(codes.ladder(processor.family(), grid))
            : (processor.family().equals(Sector.HGP)
                    ? choice.families()
                    : List.of(processor.family()))
                .stream().map(family -> codes.ladder(choice, family, grid)).toList();
    choice.fixed().ifPresent(this::requireFit);
    findStarts();
  }

  private void requireFit(BlockCode code) {
    boolean translates = code.supports(InstructionKind.TRANSLATE);
    if (!tally.states().isEmpty()
        && !packed.hasPorts()
        && (!translates || context.codes().ladder(code.family(), code.grid()).at(0).isEmpty())) {
      throw new InputException(
          Options.CODE.key(),
          code.parameters()
              + " can run only Clifford programs: magic states need "
              + (translates
                  ? "catalogue codes of its grid side"
                  : "translations, and its matrix has no cyclic symmetry"));
    }
    Optional<InstructionKind> missing = unsupported(code);
    if (missing.isPresent() && stores.isEmpty()) {
      throw new InputException(
          Options.CODE.key(),
          code.parameters()
              + " has no "
              + missing.get().jsonName()
              + " instruction, which this program needs");
    }
  }

  /** A code that has no port says so when it is asked for one. */
  private Optional<InstructionKind> unsupported(BlockCode code) {
    return packed.kinds.stream()
        .filter(kind -> kind.isInstruction() || kind == InstructionKind.SUPPLY)
        .filter(kind -> kind != InstructionKind.CONSUME && !code.supports(kind))
        .findFirst();
  }

  private void findStarts() {
    double budget = context.budget().total();
    int store = stores.map(own -> own.firstRung(this::roughError, budget)).orElse(0);
    List<Point> points = new ArrayList<>();
    for (int family = 0; family < ladders.size(); family++) {
      int own = family;
      int first = ladders.get(family).firstRung(this::roughError, budget);
      firstRungs.put(family, first);
      IntFunction<Point> on = rung -> new Point(rung, 0, own, 0, 0, store);
      Point point =
          on.apply(
              Ladder.firstWithin(
                  IntStream.range(first, first + RUNGS_TRIED),
                  rung -> leastError(on.apply(rung).list()),
                  budget));
      workload(point).ifPresent(any -> points.add(point));
    }
    if (!points.isEmpty() && tally.of(PackedSchedule.Counted.ROTATION) > 1) {
      lanes = usefulLanes(workload(points.get(0)).orElseThrow());
    }
    points.forEach(point -> starts.add(point.list()));
  }

  /** It needs no ancilla to be built: each GPPM's ancilla alone runs d rounds. */
  private double roughError(BlockCosts block) {
    return Workload.rotationError(tally)
        + block.failurePerRound()
            * block.code().d()
            * (tally.gppms().doubleValue() + packed.blocks(Role.DATA));
  }

  /** The least distance of the ports' patches that leaves some of the budget to the factories. */
  private int leastPatches(BlockCosts memory, BlockCosts processor) {
    double parts = tally.portParts().doubleValue();
    double budget = context.budget().total();
    int last = context.goal().maxDistance();
    int d = 3;
    // No port does better than its patches would in d rounds of their own.
    while (d + 2 <= last
        && context.surfaceErrorRate() < context.surface().threshold()
        && parts * context.surface().perCycle(packed.schedule.side(), d, context.surfaceErrorRate())
            > PATCH_SHARE * budget) {
      d += 2;
    }
    Optional<Workload> work = workload(memory, processor, d);
    if (work.isEmpty()) {
      return d;
    }
    IntToDoubleFunction error =
        own ->
            parts * Ports.of(context, packed, processor, own).orElseThrow().intake().patchError();
    double blocks =
        work.get().ancillas().error() + work.get().rotationError() - error.applyAsDouble(d);
    double allowed = PATCH_SHARE * Math.abs(budget - blocks);
    while (d + 2 <= last
        && error.applyAsDouble(d) > allowed
        && error.applyAsDouble(d + 2) < error.applyAsDouble(d)) {
      d += 2;
    }
    return d;
  }

  /**
   * As many lanes as the program has room for on average, then as many as get through those
   * rotations in two turns, in three, and so on.
   */
  private List<Integer> usefulLanes(Workload work) {
    int most = Math.max(1, work.blocks(Role.DATA));
    double useful =
        Math.round(compilation.profile(work, 1).path() / compilation.profile(work, most).path());
    return IntStream.concat(
            IntStream.iterate(1, turns -> turns < useful, turns -> turns + Math.max(1, turns / 2))
                .map(turns -> (int) Math.min(most, Math.ceil(useful / turns))),
            IntStream.of(1))
        .distinct()
        .boxed()
        .toList();
  }

  @Override
  public List<List<Integer>> starts() {
    return starts;
  }

  private Optional<BlockCosts> processor(Point point) {
    return point.family() < 0 || point.family() >= ladders.size()
        ? Optional.empty()
        : ladders
            .get(point.family())
            .at(point.rung())
            .filter(block -> unsupported(block.code()).isEmpty());
  }

  private Optional<Workload> workload(Point point) {
    return workloads.computeIfAbsent(
        List.of(point.rung(), point.family(), point.patch(), point.store()),
        key -> processor(point).flatMap(processor -> workload(point, processor)));
  }

  private Optional<Workload> workload(Point point, BlockCosts processor) {
    Optional<BlockCosts> memory =
        stores.isPresent()
            ? stores.get().at(point.store())
            : Optional.of(processor).filter(any -> point.store() == 0);
    if (!packed.hasPorts()) {
      return memory
          .filter(any -> point.patch() == 0)
          .map(store -> new Workload(context, tally, store, processor));
    }
    int forced = context.goal().settings().get(Options.PATCH_DISTANCE);
    if (forced > 0) {
      return memory
          .filter(any -> point.patch() == 0)
          .flatMap(store -> workload(store, processor, forced));
    }
    return memory.flatMap(
        store ->
            Optional.of(
                    leastPatches.computeIfAbsent(processor, key -> leastPatches(store, processor))
                        + 2 * point.patch())
                .filter(d -> d >= 3 && d <= context.goal().maxDistance())
                .flatMap(d -> workload(store, processor, d)));
  }

  /** It is empty if the code has no port. */
  private Optional<Workload> workload(BlockCosts memory, BlockCosts processor, int distance) {
    return Ports.of(context, packed, processor, distance)
        .map(ports -> new Workload(context, tally, memory, processor, Optional.of(ports)));
  }

  @Override
  public double leastError(List<Integer> at) {
    Point point = Point.of(at);
    if (point.lanes() < 0
        || point.lanes() >= lanes.size()
        || point.split() < 0
        || point.split() > 1) {
      return Double.POSITIVE_INFINITY;
    }
    if (point.rung() < firstRungs.getOrDefault(point.family(), 0)) {
      return Double.POSITIVE_INFINITY;
    }
    return workload(point)
        .filter(work -> point.split() <= (work.ancillas().areMixed() ? 1 : 0))
        .map(work -> work.ancillas().error() + work.rotationError())
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public Build at(List<Integer> at) {
    Point point = Point.of(at);
    Workload work = workload(point).orElseThrow();
    return new BlockBuild(
        compilation, work, lanes.get(point.lanes()), point.split() == 1, factories.to(work));
  }
}
