package org.qweft.atoms;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.stores.StoreCode;

/**
 * Plans a memory's stores and ports. Times are the processor's, so the stores are prepared before
 * 0.
 */
abstract class MemoryPlanner {
  /** Keeps a load behind the hand-over before it, whatever the rounding. */
  static final double NANOSECOND = 1;

  final Grid grid;
  final Zones zones;
  final Timetable timetable;
  final Motion motion;

  /** How long patches take from a port to their slots, by the estimate. */
  final double journey;

  private final Iterator<Timetable.Entry> transfers;

  MemoryPlanner(Timetable timetable, Works works) {
    this.timetable = timetable;
    motion = works.array().motion();
    grid = works.lot().grid;
    zones = new Zones(works.script(), -timetable.start());
    journey = works.lot().transfer().time();
    transfers = timetable.entries().iterator();
  }

  static MemoryPlanner of(Timetable stores, int patchDistance, Works works) {
    return stores.code() instanceof StoreCode code
        ? new SurgeryPlanner(stores, code, patchDistance, works)
        : new PortPlanner(stores, patchDistance, works);
  }

  /** The next transfer, as the ports make it. */
  final Timetable.Entry next() {
    return transfers.next();
  }

  /** The stores run rounds until the processor has ended. */
  final void finish(double end) {
    IntStream.range(0, grid.rooms.size())
        .forEach(zone -> zones.idleUntil(zone, Math.max(end, zones.ready(zone))));
  }

  /** When the port that has this as its first zone is free, or has its patches ready to leave. */
  abstract double ready(int port);

  /**
   * Plans a fetch that is so much behind its time, and whose patches are due at their slots then.
   * Returns where they wait.
   */
  abstract List<Terminal> fetch(Timetable.Entry transfer, double late, double due);

  /** Keeps the zone of that fetch's patches taken until then. */
  abstract void hold(Timetable.Entry transfer, double until);

  /**
   * Empties the zone for a write-back's patches then, and returns where they are to be set down.
   */
  abstract List<Terminal> vacate(Timetable.Entry transfer, double time);

  /**
   * Plans a write-back that begins at {@code start}, and whose patches have all come by {@code
   * arrival}.
   */
  abstract void writeBack(Timetable.Entry transfer, double start, double arrival);
}
