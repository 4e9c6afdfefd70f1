package org.qweft.atoms;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.Pattern;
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

  private final Block store;
  private final GppmWriter gppms;
  private final ColumnPort port;
  private final Block strip;
  private final Block patches;

  private final int rounds;

  PortPlanner(Timetable timetable, int patchDistance, Works works) {
    super(timetable, works);
    gppms = new GppmWriter(works, zones);
    store = MachineWriter.block(script, timetable.code());
    port = script.kept(List.of("port"), () -> new ColumnPort(store.code(), patchDistance));
    strip = script.kept(List.of("strip"), () -> Block.of(port.strip()));
    patches = script.kept(List.of("patches"), () -> Block.of(port.patches()));

    rounds = Math.max(patchDistance, timetable.code().d());
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      zones.hold(zone, store, 0);
      if (isFirst) {
        zones.run(
            zone,
            -timetable.start(),
            new Routine(motion)
                .on(Move.Kind.LOAD, 0, "", store.all())
                .on(Move.Kind.RESET, 0, "Z", store.data()),
            "prepare");
        zones.hold(zone, store, timetable.code().d(), List.of(Basis.Z));
      }
    }
  }

  @Override
  boolean mirrors() {
    return false;
  }

  private Pattern column(Block block, Basis basis, int column) {
    BlockReadings own = new BlockReadings(block);
    return own.logicals(basis, own.lines(0), List.of(column));
  }

  @Override
  double ready(int first) {
    return Math.max(zones.ready(first + STRIP), zones.ready(first + PATCHES));
  }

  private Dock dock(int first) {
    return script.kept(
        List.of("dock", first),
        () -> new Dock(grid, first + PATCHES, patches, 0, timetable.code().grid().rows()));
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
    int host = entry.zones().get(0);
    int column = transfer.column();
    double start = Math.max(entry.start() + late, ready(first));
    make(strip, Basis.X, first + STRIP, start);
    make(patches, Basis.Z, first + PATCHES, start);
    gppms.flip(
        joinStore(column, first, host, start),
        first,
        first + STRIP,
        Basis.X,
        column(strip, Basis.X, 0));
    gppms.flip(
        joinPatches(first, start),
        first + JOINING,
        first + PATCHES,
        Basis.Z,
        column(patches, Basis.Z, 0));
    double done =
        Math.max(
            zones.read(
                first + STRIP,
                Basis.Z,
                Step.ALWAYS,
                first + PATCHES,
                Basis.X,
                column(patches, Basis.X, 0)),
            zones.ready(first + PATCHES));
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      boolean ownZones =
          first + MOVE + 1 < timetable.zones().size()
              && timetable.zones().get(first + MOVE + 1).equals("mask");
      int factory = first + (ownZones ? MOVE : 0);
      GppmWriter.Shape free =
          gppm(
              List.of("free", column),
              () -> port.freeColumn(column),
              factory,
              List.of(host),
              start);
      gppms.flip(free, factory, first + PATCHES, Basis.Z, column(patches, Basis.Z, 0));
      gppms.flip(free, factory, host, Basis.Z, column(store, Basis.Z, column));
      done = Math.max(done, zones.ready(host));
    }
    zones.run(
        first + PATCHES,
        Math.max(done, due - journey),
        script.kept(List.of("unload", first), dock(first)::unload),
        "hand over");
    zones.release(first + PATCHES);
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
    int host = entry.zones().get(0);
    int column = transfer.column();
    zones.run(
        first + PATCHES,
        arrival,
        script.kept(List.of("load", first), () -> dock(first).load(List.of(), Basis.X)),
        "take over");
    zones.hold(first + PATCHES, patches, 0);
    make(strip, Basis.Z, first + STRIP, start);
    gppms.flip(
        joinPatches(first, start),
        first + JOINING,
        first + STRIP,
        Basis.Z,
        column(strip, Basis.Z, 0));
    zones.read(
        first + PATCHES, Basis.Z, Step.ALWAYS, first + STRIP, Basis.X, column(strip, Basis.X, 0));
    gppms.flip(
        joinStore(column, first, host, start),
        first,
        host,
        Basis.X,
        column(store, Basis.X, column));
    zones.read(first + STRIP, Basis.X, Step.ALWAYS, host, Basis.Z, column(store, Basis.Z, column));
  }

  private GppmWriter.Shape joinStore(int column, int first, int host, double start) {
    return gppm(
        List.of("join", column),
        () -> port.joinStore(column),
        first,
        List.of(host, first + STRIP),
        start);
  }

  private GppmWriter.Shape joinPatches(int first, double start) {
    return gppm(
        List.of("join"),
        port::joinPatches,
        first + JOINING,
        List.of(first + STRIP, first + PATCHES),
        start);
  }

  private void make(Block block, Basis basis, int zone, double start) {
    gppms.make(block, basis, rounds, zone, start + NANOSECOND + gppms.making(block, rounds));
  }

  /** Its ancilla is begun no earlier than the transfer. */
  private GppmWriter.Shape gppm(
      List<Object> key, Supplier<Ppm> ppm, int factory, List<Integer> hosts, double start) {
    GppmWriter.Shape shape = script.kept(key, () -> gppms.shape(ppm.get()));
    zones.busy(factory, start, 0);
    if (shape.mask().isPresent()) {
      zones.busy(factory + 1, start, 0);
    }
    gppms.write(shape, rounds, factory, hosts, start, GppmWriter.Guards.NONE);
    return shape;
  }
}
