package org.qweft.gadgets;

import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;
import org.qweft.codes.ProductCode;

/** Receives a physical circuit. Measurements are numbered from 0, in order. */
public interface Circuit {
  /** The physical gates. One on two qubits takes its targets in pairs, control first. */
  enum Operation {
    H,
    S,
    S_DAG,
    CX,
    CZ
  }

  /** Puts qubits in 0 or +. */
  void reset(Basis basis, int[] qubits);

  void apply(Operation operation, int[] targets);

  /** Returns the number of the first qubit's measurement. */
  int measure(Basis basis, int[] qubits);

  /** Declares a parity that is 0 unless there is a fault. */
  void detector(Parity parity);

  /** The qubits of a block wait through one of so many layers of its round. */
  default void idle(ProductCode code, int[] qubits, int layers) {}

  /** The same for a surface-code patch. */
  default void idlePatch(int[] qubits, int layers) {}

  /** The same for one pulse of a store of another family. */
  default void idleCombs(CombRound round, int[] qubits) {}

  /** Ends a layer. */
  void tick();

  /** Repeats what the body writes once. Returns how many measurements the later passes add. */
  int repeat(int passes, Runnable body);
}
