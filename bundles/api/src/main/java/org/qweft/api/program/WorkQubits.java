package org.qweft.api.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Numbers the qubits of a program or a subroutine, and lends out work qubits in 0. */
public final class WorkQubits {
  private final Deque<Integer> idle = new ArrayDeque<>();
  private int count;

  /** Numbers that many new qubits, and returns the first. */
  public int declare(int qubits) {
    count += qubits;
    return count - qubits;
  }

  /** A qubit in 0. */
  public int borrow() {
    return idle.isEmpty() ? declare(1) : idle.pop();
  }

  /** Takes back a borrowed qubit, which must be in 0 again. */
  public void giveBack(int qubit) {
    idle.push(qubit);
  }

  /** How many qubits have a number. */
  public int count() {
    return count;
  }

  /** A call on these operands, and on work qubits that it has only while it runs. */
  public Statement.Call lendTo(
      Subroutine subroutine, List<Integer> operands, List<Expr> arguments, Site site) {
    List<Integer> qubits = new ArrayList<>(operands);
    for (int i = 0; i < subroutine.workQubits(); i++) {
      qubits.add(borrow());
    }
    // In this order, the next call gets the same qubits in the same places, so none has to move.
    for (int i = qubits.size() - 1; i >= operands.size(); i--) {
      giveBack(qubits.get(i));
    }
    return new Statement.Call(subroutine, qubits, arguments, site);
  }
}
