package org.qweft.api.program;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The paper's routines. Each has plain gates that say what it does, and a strategy may use its own
 * construction instead.
 */
public enum Routine {
  /** Takes qubits in 0 to a GHZ state. */
  GHZ(1, 0),
  /** Takes qubits in 0 to i-states. */
  I_STATES(1, 0),
  /** Takes qubits in 0 to T states. */
  T_STATES(1, 0),
  /** Takes three registers in 0 to CCZ states, one across each position. */
  CCZ_STATES(3, 0),
  /** Hadamards, which a whole block undergoes in earnest and not in its frame. */
  H(1, 0),
  /** Moves each qubit's state to the next, and the last one's to the first. */
  SHIFT(1, 0),
  /** Moves the first register's states to the second, which must be in 0. The first ends in 0. */
  TELEPORT(2, 0),
  /** Measures and resets the diagonal of a square register, which is read row by row. */
  RESET_DIAGONAL(1, 0),
  /** Adds the first register to the second, lowest bit first, and drops the carry. */
  ADD(2, 0),
  /** The same, and the carry flips one more qubit. */
  HALF_ADD(2, 1),
  /** The same, with a qubit before the registers that holds a carry to add. */
  FULL_ADD(2, 2);

  private final int registers;
  private final int singles;

  Routine(int registers, int singles) {
    this.registers = registers;
    this.singles = singles;
  }

  /** How many registers of one size it acts on. */
  public int registers() {
    return registers;
  }

  /** The gate's name in {@code qweft.inc}. */
  public String gateName() {
    return "qweft_" + name().toLowerCase(Locale.ROOT);
  }

  /**
   * A call on these qubits, all the operands in a row.
   *
   * @throws IllegalArgumentException if they are not distinct, or do not make up the routine's
   *     registers
   */
  public Statement.Call call(List<Integer> qubits, WorkQubits work, Site site) {
    int width = (qubits.size() - singles) / registers;
    if (width < 1 || width * registers + singles != qubits.size()) {
      throw new IllegalArgumentException(
          gateName()
              + " takes "
              + (registers == 1 ? "a register" : registers + " registers of one size")
              + (singles == 0 ? "" : " and " + singles + " more")
              + ", not "
              + qubits.size()
              + " qubits");
    } else if (this == RESET_DIAGONAL && Math.sqrt(width) % 1 != 0) {
      throw new IllegalArgumentException(
          gateName() + " takes a square number of qubits, not " + width);
    } else if (Set.copyOf(qubits).size() < qubits.size()) {
      throw new IllegalArgumentException(gateName() + " is given the same qubit twice");
    }
    RoutineGates gates = new RoutineGates(this, width, site);
    Subroutine.Known known = new Subroutine.Known(this, width, qubits.size());
    return work.lendTo(
        new Subroutine(gateName(), gates.body(), List.of(), gates.workQubits(), known, false),
        qubits,
        List.of(),
        site);
  }
}
