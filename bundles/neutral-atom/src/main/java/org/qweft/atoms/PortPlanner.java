package org.qweft.atoms;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Ppm;

/**
 * Plans HGP stores and their ports. A port's zones are the ancilla that visits the store, the
 * strip, the ancilla that joins the strip to the patches, and the patches. A move's ancilla and
 * mask follow them, or else take the first two zones afterwards.
 */
final class PortPlanner extends MemoryPlanner {

  private static final int STRIP = 1;
  private static final int JOINING = 2;
  private static final int PATCHES = 3;
  private static final int MOVE = 4;

  private final Map<Integer, Dock> docks = new HashMap<>();
  private final GppmWriter gppms;
  private final ColumnPort port;
  private final Block strip;
  private final Block patches;

  private final int rounds;

  PortPlanner(Timetable timetable, int patchDistance, Works works) {
    super(timetable, works);
    gppms = new GppmWriter(works, zones);
    Block store = MachineWriter.block(timetable.code());
    port = new ColumnPort(store.code(), patchDistance);
    strip = Block.of(port.strip());
    patches = Block.of(port.patches());

    rounds = Math.max(patchDistance, timetable.code().d());
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      zones.run(
          zone,
          -timetable.start(),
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

  private Dock dock(int first) {
    return docks.computeIfAbsent(
        first, key -> new Dock(grid, first + PATCHES, patches, 0, timetable.code().grid().rows()));
  }

  private List<Terminal> spots(int first) {
    return IntStream.range(0, timetable.code().grid().rows())
        .mapToObj(dock(first)::terminal)
        .toList();
  }

  @Override
  List<Terminal> fetch(Timetable.Entry entry, double late, double due) {
    Step.Transfer transfer = (Step.Transfer) entry.step();
    int first = entry.factory();
    int store = entry.zones().get(0);
    double start = Math.max(entry.start() + late, ready(first));
    make(strip, Basis.X, first + STRIP, start);
    make(patches, Basis.Z, first + PATCHES, start);
    gppm(port.joinStore(transfer.column()), first, List.of(store, first + STRIP), start);
    gppm(port.joinPatches(), first + JOINING, List.of(first + STRIP, first + PATCHES), start);
    double done = Math.max(read(first + STRIP, Basis.Z), zones.ready(first + PATCHES));
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      boolean ownZones =
          first + MOVE + 1 < timetable.zones().size()
              && timetable.zones().get(first + MOVE + 1).equals("mask");
      gppm(
          port.freeColumn(transfer.column()), first + (ownZones ? MOVE : 0), List.of(store), start);
      done = Math.max(done, zones.ready(store));
    }
    zones.run(first + PATCHES, Math.max(done, due - journey), dock(first).unload(), "hand over");
    zones.hold(first + PATCHES, null, 0);
    return spots(first);
  }

  @Override
  void hold(Timetable.Entry transfer, double until) {
    zones.busy(transfer.factory() + PATCHES, until, 0);
  }

  @Override
  List<Terminal> vacate(Timetable.Entry transfer, double time) {
    zones.empty(transfer.factory() + PATCHES, time);
    return spots(transfer.factory());
  }

  @Override
  void writeBack(Timetable.Entry entry, double start, double arrival) {
    Step.Transfer transfer = (Step.Transfer) entry.step();
    int first = entry.factory();
    int store = entry.zones().get(0);
    zones.run(first + PATCHES, arrival, dock(first).load(List.of()), "take over");
    zones.hold(first + PATCHES, patches, 0);
    make(strip, Basis.Z, first + STRIP, start);
    gppm(port.joinPatches(), first + JOINING, List.of(first + STRIP, first + PATCHES), start);
    read(first + PATCHES, Basis.Z);
    gppm(port.joinStore(transfer.column()), first, List.of(store, first + STRIP), start);
    read(first + STRIP, Basis.X);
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
