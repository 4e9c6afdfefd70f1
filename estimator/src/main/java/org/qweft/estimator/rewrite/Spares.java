package org.qweft.estimator.rewrite;

import java.util.ArrayDeque;
import java.util.Deque;
import org.qweft.api.program.WorkQubits;

/** The work qubits of one rewrite. No other has them, for it may be at work at the same time. */
final class Spares {
  private final WorkQubits all;
  private final Deque<Integer> idle = new ArrayDeque<>();

  Spares(WorkQubits all) {
    this.all = all;
  }

  /** A qubit in 0. */
  int borrow() {
    return idle.isEmpty() ? all.declare(1) : idle.pop();
  }

  void giveBack(int qubit) {
    idle.push(qubit);
  }
}
