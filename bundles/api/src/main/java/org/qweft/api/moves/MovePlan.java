package org.qweft.api.moves;

import java.util.List;
import org.qweft.api.program.Output;

/**
 * A floor plan and the timed moves on it. docs/formats.md describes it. Places are whole units, and
 * times are in nanoseconds.
 *
 * @param banks the number of AODs in each set. The zones that name one set take turns with it.
 * @param machines the processor, and then each stage of its magic-state factories
 * @param whole false if it ends early, at a limit
 */
public record MovePlan(Rules rules, List<Long> banks, List<Machine> machines, boolean whole) {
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
   * Copies of one machine, which all run the same program.
   *
   * @param area of the first copy with its own feeders, counted from the corner of its user's area
   * @param copies for each copy of its user. They follow in rows of {@code copiesInRow}, with a
   *     street of that height between two rows.
   * @param feeders the machines whose first batches it waits for
   * @param decodingTime from the end of a readout until its outcome is known
   * @param overhang how long after the start of a body, a call or a branch all earlier outcomes are
   *     known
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
      double overhang,
      List<Zone> zones,
      List<List<Move>> routines,
      List<List<Clause>> readings,
      Logic program) {}

  /** The places from (left, top) to (right, bottom). */
  public record Box(int left, int top, int right, int bottom) {}

  /**
   * Room for one block, whose first atom lies at (x, y) of the machine. Its bank is -1 if it has no
   * AOD.
   */
  public record Zone(String name, int x, int y, Box area, int aods, int bank) {}

  /**
   * A list of steps.
   *
   * @param duration from its start, or from the end of its last step that has the whole machine
   */
  public record Body(List<Action> steps, double duration) {}

  /**
   * What a machine does.
   *
   * @param variables how many of the slots start at 0
   * @param testSlot holds 0, but 1 in a test in which stabiliser states stand in for magic ones
   * @param outputs the registers of the result
   * @param bodies each names only earlier ones
   * @param main the body that the processor and a store run once, and a factory again and again
   * @param waiting the bodies that a store runs in turn while it has no order
   * @param gives for a factory, the code of each part of its state
   */
  public record Logic(
      int slots,
      int variables,
      int testSlot,
      List<Output> outputs,
      List<Body> bodies,
      int main,
      List<Integer> waiting,
      List<Encoding> gives) {}

  /**
   * A code's checks, all of which are +1, and the logical operators of the cells that hold states.
   * Places count from the machine's corner.
   */
  public record Encoding(
      List<Pattern> xChecks, List<Pattern> zChecks, List<Pattern> xs, List<Pattern> zs) {}
}
