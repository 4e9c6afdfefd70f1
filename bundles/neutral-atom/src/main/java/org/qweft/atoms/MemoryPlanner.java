package org.qweft.atoms;

import java.util.Comparator;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;

/**
 * Plans a memory's stores and ports. Times count from the start of the run, when the stores are
 * prepared.
 */
abstract class MemoryPlanner {
  /** Keeps a load behind the hand-over before it, whatever the rounding. */
  static final double NANOSECOND = 1;

  final Grid grid;
  final Zones zones;
  final Timetable timetable;
  final Motion motion;

  private final Iterator<Timetable.Entry> transfers;

  /** Each zone has room for a block of so many lines. */
  MemoryPlanner(Timetable timetable, int lines, AtomArray array) {
    this.timetable = timetable;
    motion = array.motion();
    grid = array.floor(timetable.zones().size(), lines, lines, lines);
    zones = new Zones(timetable.zones(), grid, array);
    transfers = timetable.entries().iterator();
  }

  static MemoryPlanner of(Timetable stores, Timetable.Beats beats, AtomArray array) {
    return stores.code() instanceof StoreCode code
        ? new SurgeryPlanner(stores, code, beats.distance(), array)
        : new PortPlanner(stores, beats.distance(), array);
  }

  /**
   * Plans the next transfer, whose patches are due then by the processor's clock. Returns when they
   * can arrive or leave.
   */
  final double next(double due, double late) {
    Timetable.Entry entry = transfers.next();
    Step.Transfer transfer = (Step.Transfer) entry.step();
    zones.atLine(transfer.site().line());
    boolean back = transfer.mode() == Step.Transfer.Mode.WRITE_BACK;
    double start =
        Math.max(timetable.start() + (back ? due : entry.start() + late), ready(entry.factory()));
    return (back
            ? writeBack(transfer, entry.factory(), entry.zones().get(0), start)
            : fetch(
                transfer, entry.factory(), entry.zones().get(0), start, timetable.start() + due))
        - timetable.start();
  }

  /** The stores run rounds until the processor has ended. */
  final void finish(double end) {
    IntStream.range(0, zones.all.size())
        .forEach(
            zone -> zones.idleUntil(zone, Math.max(timetable.start() + end, zones.ready(zone))));
    zones.events.sort(Comparator.comparingDouble(MovePlan.Event::start));
  }

  /** When the port that has this as its first zone can begin a transfer. */
  abstract double ready(int port);

  /** Returns when the patches leave the port. */
  abstract double fetch(Step.Transfer transfer, int port, int store, double start, double due);

  /** Returns when the port takes the patches. */
  abstract double writeBack(Step.Transfer transfer, int port, int store, double start);

  /** From a store's readout until its outcome is known. */
  abstract double decoding();
}
