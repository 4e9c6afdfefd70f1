package org.qweft.stim;

import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Parity;

/**
 * The classical side of a Clifford schedule. One circuit stands for all its shots, so only Paulis
 * may depend on outcomes.
 */
final class CliffordShots implements PhysicalMachine.Controller {
  final ParityLogic logic = new ParityLogic();
  private final PhysicalMachine machine;

  CliffordShots(PhysicalMachine machine) {
    this.machine = machine;
  }

  @Override
  public void execute(Step step) {
    machine.execute(step, this);
  }

  @Override
  public void assign(int slot, Expr value) {
    logic.assign(slot, value);
  }

  @Override
  public void store(int slot, Parity bit) {
    logic.store(slot, bit);
  }

  @Override
  public boolean on(int guard) {
    return guard == Step.ALWAYS || holds(new Expr.Slot(guard));
  }

  @Override
  public Parity parity(Expr condition) {
    Parity bit = logic.test(condition);
    if (bit == null) {
      throw new IllegalArgumentException("in Stim a condition must be a parity of measured bits");
    }
    return bit;
  }
}
