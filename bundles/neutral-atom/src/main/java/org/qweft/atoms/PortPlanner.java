package org.qweft.atoms;

import java.util.List;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Ppm;

/**
 * Plans HGP stores and their ports. A port's zones are the ancillas of its two GPPMs, the strip and
 * the patches. A move's ancilla and mask follow them, or else take the first two zones afterwards.
 */
final class PortPlanner extends MemoryPlanner {

  private static final int STRIP = 2;
  private static final int PATCHES = 3;
  private static final int MOVE = 4;

  private final double decoding;
  private final GppmWriter gppms;
  private final ColumnPort port;
  private final Block strip;
  private final Block patches;

  private final int rounds;

  PortPlanner(Timetable timetable, int patchDistance, AtomArray array) {
    super(timetable, timetable.ancillaLines(), array);
    decoding = array.decoding(MachineWriter.product(timetable.code()).shape());
    gppms = new GppmWriter(array, grid, zones, new Visits(grid, zones));
    Block store = MachineWriter.block(timetable.code());
    port = new ColumnPort(store.code(), patchDistance);
    strip = Block.of(port.strip());
    patches = Block.of(port.patches());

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

  @Override
  double ready(int first) {
    return Math.max(zones.ready(first + STRIP), zones.ready(first + PATCHES));
  }

  @Override
  double decoding() {
    return decoding;
  }

  @Override
  double fetch(Step.Transfer transfer, int first, int store, double start, double due) {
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

  @Override
  double writeBack(Step.Transfer transfer, int first, int store, double start) {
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
