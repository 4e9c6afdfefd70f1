package org.qweft.api.moves;

import java.math.BigInteger;
import java.util.List;
import org.qweft.api.program.Expr;

/**
 * One step of a body of a {@link MovePlan}. Executed one after the other, the steps give the same
 * circuit as they do at their times, and each finds the slots that it reads already written.
 *
 * <p>A condition is a slot, which is on unless it holds 0. {@link #NONE} is always on.
 */
public sealed interface Action {
  /** Stands for no condition, no reading or no machine. */
  int NONE = -1;

  /**
   * Runs routines so many times, with the AODs of a zone. All parts make the same moves, and ride
   * in the same AODs. They may differ in their light.
   *
   * @param when the condition without which nothing happens at all
   * @param cargo empty, or the name of the {@link Supply} and the part of its state that it takes
   * @param line in the program's source, or 0
   */
  record Event(
      double start,
      int zone,
      List<Part> parts,
      long repeat,
      int when,
      List<Integer> cargo,
      String label,
      int line)
      implements Action {
    /** The same at another time. */
    public Event at(double time, long times) {
      return new Event(time, zone, parts, times, when, cargo, label, line);
    }
  }

  /**
   * One routine, which runs in each of these zones with its places counted from the zone's first
   * atom.
   *
   * @param conditions what {@link Move#when} refers to
   * @param reading applies in each zone after each pass
   */
  record Part(int routine, List<Integer> zones, List<Integer> conditions, int reading) {}

  /**
   * Applies a reading to the results in a zone: {@code reading} if the condition is on, and else
   * {@code otherwise}.
   *
   * @param target the zone of the atoms that it flips
   * @param slot of its first observable
   * @param deadline by when the decoder must have corrected the observables
   */
  record Decode(
      int zone, int reading, int when, int otherwise, int target, int slot, double deadline)
      implements Action {}

  /** Stores a classical value. */
  record Assign(int slot, Expr value) implements Action {}

  /**
   * Adds a Pauli to the frame of some atoms, unless the condition is 0.
   *
   * @param machine {@link #NONE}, or a feeder in whose {@code copy} the zone lies
   */
  record Frame(Expr condition, String pauli, int zone, Pattern on, int machine, int copy)
      implements Action {}

  /**
   * Asks a feeder for a batch of magic states. Events then take its parts, under that name.
   *
   * @param state T or CCZ
   * @param axes for each of its parts, without the correction patches, the axis that it is about
   */
  record Supply(int name, int machine, String state, List<String> axes) implements Action {}

  /** Has one copy of a feeder run one of its bodies, once it has ended the check in hand. */
  record Order(double start, int machine, int copy, int body) implements Action {}

  /**
   * Runs a body so many times.
   *
   * @param within empty if the body has the whole machine. All earlier events have then ended, and
   *     later times count from the call's end. Else it has only that area, and the clock runs on.
   */
  record Call(double start, int body, BigInteger passes, List<MovePlan.Box> within)
      implements Action {}

  /** Runs one of two bodies, which has the whole machine. */
  record Branch(double start, Expr condition, int then, int otherwise) implements Action {}

  /**
   * Runs a body, which has the whole machine, while the condition is not 0.
   *
   * @param passes as many as the estimate assumes
   */
  record While(double start, Expr condition, int body, BigInteger passes) implements Action {}
}
