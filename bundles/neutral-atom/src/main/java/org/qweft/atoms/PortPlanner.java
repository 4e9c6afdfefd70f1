package org.qweft.atoms;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Ppm;

/**
 * Plans a memory's stores and ports. A port's zones are the ancillas of its two GPPMs, the strip
 * and the patches. A move's ancilla and mask follow them, or else take the first two zones
 * afterwards.
 */
final class PortPlanner {
  /** Keeps a load behind the hand-over before it, whatever the rounding. */
  private static final double NANOSECOND = 1;

  private static final int STRIP = 2;
  private static final int PATCHES = 3;
  private static final int MOVE = 4;

  final Grid grid;
  final Zones zones;
  private final Timetable timetable;
  private final Motion motion;
  private final GppmWriter gppms;
  private final ColumnPort port;
  private final Block strip;
  private final Block patches;
  private final Iterator<Timetable.Entry> transfers;
  private final int rounds;

  /** Times count from the start of the run, when the stores are prepared. */
  PortPlanner(Timetable timetable, int patchDistance, AtomArray array) {
    this.timetable = timetable;
    motion = array.motion();

    grid =
        array.floor(timetable.zones().size(), timetable.ancillaLines(), timetable.ancillaLines());
    zones = new Zones(timetable.zones(), grid, array);
    gppms = new GppmWriter(array, grid, zones, new Visits(grid, zones));
    Block store = MachineWriter.block(timetable.code());
    port = new ColumnPort(store.code(), patchDistance);
    strip = Block.of(port.strip());
    patches = Block.of(port.patches());
    transfers = timetable.entries().iterator();
    rounds = Math.max(patchDistance, timetable.code().d());
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      zones.run(
          zone,
          0,
          new Routine(motion)
              .on(Move.Kind.LOAD, 0, "", store.all())
              .on(Move.Kind.RESET, 0, "Z", store.data()),
          "prepare");
      zones.hold(zone, store, timetable.code().d());
    }
  }

  /**
   * Plans the next transfer, whose patches are due then by the processor's clock. Returns when they
   * can arrive or leave.
   */
  double next(double due, double late) {
    Timetable.Entry entry = transfers.next();
    Step.Transfer transfer = (Step.Transfer) entry.step();
    zones.atLine(transfer.site().line());
    double start =
        Math.max(
            timetable.start()
                + (transfer.mode() == Step.Transfer.Mode.WRITE_BACK ? due : entry.start() + late),
            Math.max(zones.ready(entry.factory() + STRIP), zones.ready(entry.factory() + PATCHES)));
    return (transfer.mode() == Step.Transfer.Mode.WRITE_BACK
            ? writeBack(transfer, entry.factory(), entry.zones().get(0), start)
            : fetch(
                transfer, entry.factory(), entry.zones().get(0), start, timetable.start() + due))
        - timetable.start();
  }

  /** The stores run rounds until the processor has ended. */
  void finish(double end) {
    IntStream.range(0, zones.all.size())
        .forEach(
            zone -> zones.idleUntil(zone, Math.max(timetable.start() + end, zones.ready(zone))));
    zones.events.sort(Comparator.comparingDouble(MovePlan.Event::start));
  }

  private double fetch(Step.Transfer transfer, int first, int store, double start, double due) {
    make(strip, Basis.X, first + STRIP, start);
    make(patches, Basis.Z, first + PATCHES, start);
    gppm(port.joinStore(transfer.column()), first, List.of(store, first + STRIP), start);
    gppm(port.joinPatches(), first + 1, List.of(first + STRIP, first + PATCHES), start);
    double done = Math.max(read(first + STRIP, Basis.Z), zones.ready(first + PATCHES));
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      boolean ownZones =
          first + MOVE + 1 < timetable.zones().size()
              && timetable.zones().get(first + MOVE + 1).equals("mask");
      gppm(
          port.freeColumn(transfer.column()), first + (ownZones ? MOVE : 0), List.of(store), start);
      done = Math.max(done, zones.ready(store));
    }
    done = Math.max(done, due);
    zones.run(
        first + PATCHES,
        done,
        new Routine(motion).on(Move.Kind.LOAD, 0, "", List.of()),
        "hand over");
    zones.hold(first + PATCHES, null, 0);
    return done;
  }

  private double writeBack(Step.Transfer transfer, int first, int store, double start) {
    zones.run(
        first + PATCHES,
        start,
        new Routine(motion).on(Move.Kind.LOAD, 0, "", patches.all()),
        "take over");
    zones.hold(first + PATCHES, patches, 0);
    make(strip, Basis.Z, first + STRIP, start);
    gppm(port.joinPatches(), first + 1, List.of(first + STRIP, first + PATCHES), start);
    read(first + PATCHES, Basis.Z);
    gppm(port.joinStore(transfer.column()), first, List.of(store, first + STRIP), start);
    read(first + STRIP, Basis.X);
    return start;
  }

  private void make(Block block, Basis basis, int zone, double start) {
    gppms.make(block, basis, rounds, zone, start + NANOSECOND + gppms.making(block, rounds));
    zones.hold(zone, block, 0);
  }

  /** Its ancilla is begun no earlier than the transfer. */
  private void gppm(Ppm ppm, int factory, List<Integer> hosts, double start) {
    zones.busy(factory, start, 0);
    if (!ppm.masks().isEmpty()) {
      zones.busy(factory + 1, start, 0);
    }
    gppms.write(gppms.pattern(ppm), rounds, factory, hosts, start);
  }

  private double read(int zone, Basis basis) {
    return zones.read(zone, zones.ready(zone), basis);
  }
}
