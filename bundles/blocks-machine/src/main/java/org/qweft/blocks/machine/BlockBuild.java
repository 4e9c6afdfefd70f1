package org.qweft.blocks.machine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.floor.Room;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.Turns;
import org.qweft.blocks.pricing.PricedDesign;
import org.qweft.blocks.pricing.SizedDesign;
import org.qweft.blocks.pricing.Workload;
import org.qweft.machine.Build;
import org.qweft.machine.Cost;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.Pool;
import org.qweft.machine.Profile;
import org.qweft.machine.Replayed;
import org.qweft.machine.Sizes;

/**
 * A workload on blocks with so many rotations at once. Its pools are those of the {@link Turns}'
 * kinds that the workload uses.
 */
final class BlockBuild implements Build {
  private static final int MOST_UNITS = 20_000;

  private final BlockCompilation compilation;
  private final Workload work;
  private final int lanes;
  private final List<List<MagicFactory>> factories;
  private final Profile profile;

  /** The pools by their kind, in the order of the profile. */
  private final Map<Integer, Pool> pools = new LinkedHashMap<>();

  /** For each pool, the area of one unit's zones. Factories have none, for they lie apart. */
  private final List<Double> areas = new ArrayList<>();

  private final Map<Integer, Double> gadgetErrors = new HashMap<>();

  /**
   * With {@code split}, narrow GPPMs have smaller ancilla factories of their own. There are some
   * factories for each kind of state that the workload takes.
   */
  BlockBuild(
      BlockCompilation compilation,
      Workload work,
      int lanes,
      boolean split,
      List<List<MagicFactory>> factories) {
    this.compilation = compilation;
    this.work = work;
    this.lanes = lanes;
    this.factories = factories;
    Workload.Ancillas ancillas = work.ancillas();
    // Each lane has an equal share of all that a rotation needs. With a port, that is T states
    // only.
    int share = work.ports().isPresent() ? 1 : lanes;
    if (ancillas.atoms() > 0) {
      add(Turns.ANCILLA, split ? 1 : share, ancillas.atoms(), ancillas.rooms(), 0);
    }
    if (split) {
      add(Turns.NARROW, share, ancillas.narrowAtoms(), ancillas.rooms(), 0);
    }
    if (work.blocks(Role.SCRATCH) > 0) {
      add(
          Turns.SCRATCH,
          share,
          work.processor().atoms(),
          List.of(work.room(Role.SCRATCH)),
          work.idleError(1, 1));
    }
    List<MagicState> states = work.tally().states();
    for (int i = 0; i < states.size(); i++) {
      addState(states.get(i), factories.get(i));
    }
    profile =
        compilation
            .profile(work, lanes)
            .pooled(
                pools.keySet().stream()
                    .map(
                        kind ->
                            kind == Turns.ANCILLA && !split
                                ? List.of(kind, Turns.NARROW)
                                : List.of(kind))
                    .toList());
  }

  private void addState(MagicState state, List<MagicFactory> offers) {
    int step = state == MagicState.T ? lanes : 1;
    double waiting = work.ports().isPresent() ? 0 : work.idleError(state.blocks(), 1);
    areas.add(0.0);
    pools.put(
        Turns.of(state),
        new Pool(
            step,
            offers.stream()
                .map(own -> own.option(work.states(state), work.tally().of(state), waiting))
                .toList()));
    work.ports()
        .ifPresent(
            ports ->
                add(
                    Turns.portOf(state),
                    step,
                    ports.atoms(state),
                    ports.rooms(state),
                    ports.waiting(state)));
  }

  /** Each unit has those zones, and fails at that rate while the program runs. */
  private void add(int kind, int step, long atoms, List<Room> rooms, double errorPerNanosecond) {
    HardwareModel.Machine hardware = work.context().hardware();
    Footprint each = hardware.footprint(rooms);
    areas.add(each.area());
    double withSpares = atoms * (1 + hardware.spares(work.processor().round()));
    pools.put(
        kind,
        Pool.of(
            step,
            MOST_UNITS,
            new Cost(
                withSpares,
                (double) each.aods() / hardware.turns(),
                each.area(),
                0,
                errorPerNanosecond)));
  }

  @Override
  public Cost fixed() {
    SizedDesign bare = new SizedDesign(work, 0, 0, 0, List.of(), lanes);
    HardwareModel.Layout layout = bare.layout();
    return new Cost(
        (double) (bare.qubits() + layout.plan().spares()),
        (double) layout.footprint().aods(),
        layout.footprint().area(),
        bare.gadgetError() + work.rotationError(),
        work.idleError(work.blocks(Role.DATA) + bare.waitingBlocks(), 1) + work.storeError(1));
  }

  @Override
  public List<Pool> pools() {
    return List.copyOf(pools.values());
  }

  @Override
  public Profile profile() {
    return profile;
  }

  /**
   * Sizes are taken for the equal numbers of units that fill the same area. Between two powers of
   * two the error follows a power law.
   */
  @Override
  public double journeyError(Sizes sizes) {
    double area = 0;
    double ofOneEach = 0;
    for (int pool = 0; pool < areas.size(); pool++) {
      area += sizes.count(pool) * areas.get(pool);
      ofOneEach += areas.get(pool);
    }
    if (area == 0) {
      return 0;
    }
    double units = area / ofOneEach;
    int power = Math.max(0, Math.getExponent(units));
    double below = gadgetError(1 << power);
    return below == 0
        ? 0
        : below
                * Math.pow(
                    Math.scalb(units, -power),
                    Math.log(gadgetError(2 << power) / below) / Math.log(2))
            - gadgetError(0);
  }

  /** On a floor with so many units in each pool that has zones. */
  private double gadgetError(int units) {
    return gadgetErrors.computeIfAbsent(
        units,
        key ->
            new SizedDesign(
                    work,
                    units,
                    pools.containsKey(Turns.NARROW) ? units : 0,
                    units,
                    factories.stream()
                        .map(
                            offers ->
                                new SizedDesign.Feed(
                                    offers.get(0), 1, work.ports().isPresent() ? units : 0))
                        .toList(),
                    lanes)
                .gadgetError());
  }

  @Override
  public Replayed replay(Sizes sizes) {
    List<Integer> kinds = List.copyOf(pools.keySet());
    IntUnaryOperator count = kind -> kinds.contains(kind) ? sizes.count(kinds.indexOf(kind)) : 0;
    List<SizedDesign.Feed> feeds = new ArrayList<>();
    for (MagicState state : work.tally().states()) {
      int pool = kinds.indexOf(Turns.of(state));
      feeds.add(
          new SizedDesign.Feed(
              factories.get(feeds.size()).get(sizes.option(pool)),
              sizes.count(pool),
              count.applyAsInt(Turns.portOf(state))));
    }
    SizedDesign design =
        new SizedDesign(
            work,
            count.applyAsInt(Turns.ANCILLA),
            count.applyAsInt(Turns.NARROW),
            count.applyAsInt(Turns.SCRATCH),
            feeds,
            lanes);
    return new BlockDesign(new PricedDesign(design, compilation.replay(design)));
  }
}
