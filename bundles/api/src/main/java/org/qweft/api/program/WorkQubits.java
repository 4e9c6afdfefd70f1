package org.qweft.api.program;

import java.util.ArrayDeque;
import java.util.Deque;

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
}
