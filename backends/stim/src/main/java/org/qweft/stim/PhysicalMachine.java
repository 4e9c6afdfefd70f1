package org.qweft.stim;

import java.util.List;
import java.util.function.Supplier;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;

/** Writes the physical circuits of one architecture's instructions. */
interface PhysicalMachine {
  static PhysicalMachine of(
      Schedule schedule, Design design, Circuit circuit, Supplier<Timetable> timetable) {
    return schedule.architecture().computesOnPatches()
        ? new PatchMachine(schedule, design, circuit, timetable)
        : new BlockMachine(schedule, design, circuit);
  }

  /** The classical side of a run. */
  interface Controller {
    /** Whether a guard is on. It must not depend on a measurement. */
    boolean on(int guard);

    Parity parity(Expr condition);

    /** The value of a condition that decides more than a Pauli. */
    default boolean holds(Expr condition) {
      Parity bit = parity(condition);
      if (!bit.isConstant()) {
        throw new IllegalArgumentException("in Stim only a Pauli gate can depend on a measurement");
      }
      return bit.flipped();
    }

    void store(int slot, Parity bit);

    void assign(int slot, Expr value);

    /** Sends an instruction, a supply or a frame to the machine. */
    void execute(Step step);
  }

  /**
   * Takes an instruction or a frame. What it cannot run, it refuses with an {@link
   * IllegalArgumentException}.
   */
  void execute(Step step, Controller controller);

  /**
   * Measures each of the part's cells together with a patch, through a magic port, and ends the
   * patches.
   */
  default List<Parity> join(Step.Consume.Part part, List<Integer> patches) {
    throw new IllegalArgumentException("only blocks have a magic port");
  }

  /** Ends the circuit. */
  default void finish() {}
}
