package org.qweft.api.schedule;

/** What a block of a schedule is for. */
public enum Role {
  /** Holds the qubits of the program or of a distillation protocol. */
  DATA,
  /** Lives from a prepare to a measure, in whichever of the design's scratch blocks is free. */
  SCRATCH,
  /** Holds states from a factory. */
  MAGIC,
  /**
   * Holds qubits in the design's other code, and takes no instruction but a prepare, a switch and a
   * measure.
   */
  STORE
}
