package org.qweft.api.moves;

import java.util.List;

/**
 * A floor plan and the timed moves on it. docs/atoms.md describes it. Places are whole units, and
 * times are in nanoseconds.
 *
 * @param banks the number of AODs in each set. The zones that name one set take turns with it.
 * @param machines the processor, and then each stage of its magic-state factories
 */
public record MovePlan(Rules rules, List<Long> banks, List<Machine> machines) {
  public MovePlan {
    machines = List.copyOf(machines);
  }

  /**
   * The hardware. Lengths are in micrometres, the acceleration is in m/s^2, and the top speed in
   * m/s. A top speed or a reach of 0 is no limit.
   */
  public record Rules(
      double unit,
      double minSpacing,
      double interactionRadius,
      double acceleration,
      double topSpeed,
      double aodReach,
      double transferTime,
      double gateTime,
      double readoutTime) {}

  /**
   * Copies of one machine, which all run the same events.
   *
   * @param area of the first copy with its own feeders, counted from the corner of its user's area
   * @param copies for each copy of its user. They follow in rows of {@code copiesInRow}, with a
   *     street of that height between two rows.
   * @param feeders the machines whose first batches it waits for
   * @param decodingTime from the end of a readout until its outcome is known
   */
  public record Machine(
      String name,
      Box area,
      long copies,
      int copiesInRow,
      int street,
      double start,
      List<Integer> feeders,
      double decodingTime,
      List<Zone> zones,
      List<List<Move>> routines,
      List<Event> events) {}

  /** The places from (left, top) to (right, bottom). */
  public record Box(int left, int top, int right, int bottom) {}

  /**
   * Room for one block, whose first atom lies at (x, y) of the machine. Its bank is -1 if it has no
   * AOD.
   */
  public record Zone(String name, int x, int y, Box area, int aods, int bank) {}

  /** Runs a routine so many times, with its places counted from a zone's first atom. */
  public record Event(double start, int zone, int routine, long repeat, String label, int line) {}
}
