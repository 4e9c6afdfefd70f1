package org.qweft.api.moves;

import java.util.List;

/**
 * A floor plan and the timed moves on it. docs/atoms.md describes it. Places are whole units, and
 * times are in nanoseconds.
 *
 * @param machines the processor, and then each stage of its magic-state factories
 */
public record MovePlan(Rules rules, List<Machine> machines) {
  public MovePlan {
    machines = List.copyOf(machines);
  }

  /** The hardware. Lengths are in micrometres, and the acceleration is in m/s^2. */
  public record Rules(
      double unit,
      double minSpacing,
      double interactionRadius,
      double acceleration,
      double transferTime,
      double gateTime,
      double readoutTime) {}

  /**
   * Copies of one machine, which all run the same events.
   *
   * @param area the first copy's place on the whole floor; the others follow in rows of {@code
   *     copiesInRow}
   * @param feeders the machines whose first batches it waits for
   * @param decodingTime from the end of a readout until its outcome is known
   */
  public record Machine(
      String name,
      Box area,
      long copies,
      int copiesInRow,
      double start,
      List<Integer> feeders,
      double decodingTime,
      List<Zone> zones,
      List<List<Move>> routines,
      List<Event> events) {}

  /** The places from (left, top) to (right, bottom). */
  public record Box(int left, int top, int right, int bottom) {}

  /** Room for one block, whose first atom lies at (x, y) of the machine. */
  public record Zone(String name, int x, int y, Box area, int aods) {}

  /** Runs a routine so many times, with its places counted from a zone's first atom. */
  public record Event(double start, int zone, int routine, long repeat, String label, int line) {}
}
