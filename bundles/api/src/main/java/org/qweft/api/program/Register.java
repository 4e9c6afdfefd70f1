package org.qweft.api.program;

/** Consecutive qubits that the program declares under one name. */
public record Register(String name, int first, int size, Use use) {
  /**
   * What the program says of a register's first and last values. All qubits start at 0 in a run.
   */
  public enum Use {
    /** Nothing. */
    PLAIN,
    /** The program is meant for any first value, so the compiler makes no use of the 0. */
    INPUT,
    /** It must end in 0. */
    WORK
  }

  /** A register of which nothing more is said. */
  public Register(String name, int first, int size) {
    this(name, first, size, Use.PLAIN);
  }
}
