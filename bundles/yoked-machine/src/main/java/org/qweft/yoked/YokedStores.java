package org.qweft.yoked;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.Quantities;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.SectorDesign;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.beats.BeatClock;
import org.qweft.beats.PackedBeats;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.Storage;
import org.qweft.machine.Replayed;

/** The memory of a design: the schedule's stores, as yoked blocks of patches of one distance. */
final class YokedStores implements Storage {
  /**
   * A block of n patches fails in a cycle of r rounds with r^4 n^2 150^-d / 50,000, at p = 1e-3
   * under uniform noise (the cost model of arXiv:2505.15917).
   */
  private static final double BASE = 150;

  private static final double DIVISOR = 50_000;
  private static final double STATED_ERROR_RATE = 1e-3;

  /**
   * A failure takes the work of four patches' failures, so the law goes with that power of theirs.
   */
  private static final int POWER = 4;

  /** The stores take transfers in turn and in order, so further ports would stand idle. */
  private static final int MOST_PORTS = 4;

  private final BeatCosts patches;
  private final YokedCode code;
  private final StoreWork work;
  private final BeatCosts checks;
  private final BeatCosts pass;
  private final FloorPlan plan;
  private final double copying;
  private final double moving;
  private final Transit journey;

  YokedStores(BeatCosts patches, YokedCode code, StoreWork work) {
    this.patches = patches;
    this.code = code;
    this.work = work;
    checks = costs(work.checks());
    pass = costs(work.pass());
    copying = costs(work.copy()).beatTime();
    moving = costs(work.move()).beatTime();
    plan = pass.floor(List.of(), Optional.empty(), 0);
    journey =
        patches
            .context()
            .hardware()
            .layout(
                new FloorPlan(
                    List.of(),
                    Optional.of(patches.slots()),
                    0,
                    new FloorPlan.Deliveries(work.ports().size(), 0, patches.mostAods()),
                    List.of(new FloorPlan.Feeder(plan, stores()))))
            .delivery(0);
  }

  private BeatCosts costs(PackedBeats beats) {
    return new BeatCosts(patches.context(), beats, new PatchCode(code.inner()));
  }

  private int stores() {
    return patches.packed().stores();
  }

  private double moves() {
    return patches.packed().count(Step.Transfer.Mode.MOVE);
  }

  private double transfers() {
    return Arrays.stream(Step.Transfer.Mode.values()).mapToDouble(patches.packed()::count).sum();
  }

  @Override
  public Storage under(BeatCosts other) {
    return new YokedStores(other, code, work);
  }

  @Override
  public BlockCode code() {
    return code;
  }

  @Override
  public double errorRate() {
    return patches.context().surfaceErrorRate();
  }

  @Override
  public Optional<Annex> annex() {
    return Optional.of(
        new Annex(
            stores(),
            plan,
            work.ports(),
            limit -> timetable(new StoreBeats(code).prepare().checks(), limit),
            new Orders()));
  }

  private Timetable timetable(StoreBeats beats, int limit) {
    return costs(PackedBeats.of(beats.schedule(), 1, work.pass().maxAods()))
        .timetable("yoked store " + code.parameters(), plan, List.of(), Optional.empty(), 0, limit);
  }

  /** What a store does once it is set up, for a plan of its moves. */
  private final class Orders implements Timetable.Store {
    @Override
    public List<Rolled.Source> checks() {
      return IntStream.range(0, 4 * code.side())
          .mapToObj(check -> timetable(new StoreBeats(code).check(check), 0).run())
          .toList();
    }

    @Override
    public Rolled.Source fetch(int column, boolean moves) {
      return timetable(new StoreBeats(code).fetch(column, moves), 0).run();
    }

    @Override
    public List<Integer> logical(Basis basis, Cell cell) {
      return new StoreBeats(code).slots(code.logical(basis, cell));
    }
  }

  /**
   * A check comes between any two transfers of a store, so that transfers never starve the checks.
   */
  @Override
  public BeatClock.Ports timing() {
    double fixed = checks.beatTime() / (4.0 * code.side()) + journey.time();
    return new BeatClock.Ports(Math.min(MOST_PORTS, stores()), copying + fixed, moving + fixed, 0);
  }

  @Override
  public long storeAtoms() {
    return stores() * checks.atoms(work.checks().patches()) - portAtoms();
  }

  @Override
  public long portAtoms() {
    return stores() * checks.atoms(work.ports().size());
  }

  @Override
  public double preparation() {
    return pass.beatTime();
  }

  @Override
  public double idleRate() {
    // Transfers take a store from its checks, for this share of their own time at most.
    double busy =
        (moves() * moving + (transfers() - moves()) * copying)
            / stores()
            / Math.max(1, patches.beatTime());
    double stretch = 1 + Math.min(busy, 4.0 * code.side() * moving / checks.beatTime());
    double rounds = work.checks().beats();
    double own = checks.error(0) / rounds / work.checks().patches();
    double stated =
        patches.context().surface().perCycle(1, code.inner(), STATED_ERROR_RATE) / code.inner();
    double failures =
        Math.pow(stretch * rounds * own / stated, POWER)
            * Math.pow(code.patches(), 2)
            * Math.pow(BASE, -code.inner())
            / DIVISOR;
    return stores() * failures / (stretch * checks.beatTime());
  }

  /** Only the part of a transfer that a large patch makes. The rest is taken to be protected. */
  @Override
  public double portError() {
    return patchesCarried() * patches.error(journey);
  }

  @Override
  public double gppms() {
    return 0;
  }

  @Override
  public List<Room> rooms() {
    return List.of();
  }

  /** Each store has its reservoir on its own floor. */
  @Override
  public double spares() {
    return 0;
  }

  @Override
  public double patchesCarried() {
    return transfers() * work.ports().size();
  }

  @Override
  public SectorDesign sector() {
    return new SectorDesign(
        patches.packed().schedule().architecture().sectorOf(Role.STORE),
        code,
        stores(),
        storeAtoms());
  }

  @Override
  public List<String> assumptions() {
    return List.of(
        "Model: yoked blocks of d = "
            + code.inner()
            + " fail by the law of arXiv:2505.15917, scaled by our patches' law; checks come round in "
            + Quantities.time(checks.beatTime())
            + ".",
        "Model: a read of a yoked block is unprotected until its patch has grown. It is priced as protected, which favours this machine.",
        "The ports make "
            + Quantities.whole(transfers())
            + " transfers, of "
            + Quantities.time(timing().plain())
            + ", or "
            + Quantities.time(timing().moving())
            + " for a move.",
        "A stored qubit takes "
            + checks.atoms(work.checks().patches()) / code.k()
            + " atoms, and a patch "
            + patches.atoms(1)
            + ".");
  }

  @Override
  public List<Replayed.Setting> neighbours() {
    return List.of();
  }
}
