package org.qweft.stim;

import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Parity;

/** Writes the physical circuits of one architecture's instructions. */
interface PhysicalMachine {
  /** The classical side of a run. */
  interface Controller {
    /** Whether a guard is on. It must not depend on a measurement. */
    boolean on(int guard);

    Parity parity(Expr condition);

    void store(int slot, Parity bit);
  }

  /**
   * Takes an instruction or a frame. What it cannot run, it refuses with an {@link
   * IllegalArgumentException}.
   */
  void execute(Step step, Controller controller);

  /** Ends the circuit. */
  void finish();
}
