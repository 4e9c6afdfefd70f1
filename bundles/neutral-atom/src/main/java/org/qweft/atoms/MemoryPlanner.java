package org.qweft.atoms;

import java.util.List;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Pattern;
import org.qweft.api.schedule.Step;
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

  final Script script;

  /** Whether the stores are still to be prepared. */
  final boolean isFirst;

  MemoryPlanner(Timetable timetable, Works works) {
    this.timetable = timetable;
    motion = works.array().motion();
    grid = works.lot().grid;
    script = works.script();
    isFirst = works.place() == BodyPlanner.Place.FIRST;
    zones = new Zones(script, isFirst ? -timetable.start() : 0);
    journey = works.lot().transfer().time();
  }

  static MemoryPlanner of(Timetable stores, int patchDistance, Works works) {
    return stores.code() instanceof StoreCode code
        ? new SurgeryPlanner(stores, code, patchDistance, works)
        : new PortPlanner(stores, patchDistance, works);
  }

  /** The atoms of the frame's logical operator, in a store of that code. */
  static Pattern logical(Script script, BlockCode code, Step.Frame frame) {
    return code instanceof StoreCode own
        ? new CombReadings(own.round()).data(own.logical(frame.basis(), frame.cell().column()))
        : new BlockReadings(MachineWriter.block(script, code)).logical(frame.basis(), frame.cell());
  }

  /** Whether a port's patches lie mirrored, with their logical X along a row. */
  abstract boolean mirrors();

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
