package org.qweft.api.code;

/** The size of a hypergraph product, from its two classical codes. */
public record BlockShape(Factor vertical, Factor horizontal) {
  /**
   * One classical code's size.
   *
   * @param degree the most edges at a node of its Tanner graph, and so its number of gate layers
   */
  public record Factor(int bits, int checks, int degree) {}

  /** Bit x bit and check x check qubits. */
  public long dataQubits() {
    return (long) vertical.bits * horizontal.bits + (long) vertical.checks * horizontal.checks;
  }

  /** Data qubits and one qubit for each check. */
  public long atoms() {
    return (long) (vertical.bits + vertical.checks) * (horizontal.bits + horizontal.checks);
  }

  /** The gate layers of one syndrome round. */
  public int layers() {
    return vertical.degree + horizontal.degree;
  }
}
