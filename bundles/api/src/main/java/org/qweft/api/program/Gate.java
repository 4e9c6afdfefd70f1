package org.qweft.api.program;

/** The gates without a parameter. {@link GateWriter} reduces all others to these and phases. */
public enum Gate {
  X(1),
  Y(1),
  Z(1),
  H(1),
  CX(2),
  CZ(2),
  SWAP(2),
  CCZ(3),
  /** A Toffoli gate on a target that is in 0. */
  AND(3),
  /** Undoes {@link #AND}, by a measurement and with no magic state. */
  UNAND(3),
  /** Does nothing, but gates on its qubit do not cancel or merge across it. */
  BARRIER(1),
  /**
   * Multiplies the whole state by -1. No machine needs it, but kickmix's simulator follows that
   * sign.
   */
  MINUS(0);

  private final int arity;

  Gate(int arity) {
    this.arity = arity;
  }

  public int arity() {
    return arity;
  }

  /** The gate that undoes this one. */
  public Gate inverse() {
    return switch (this) {
      case AND -> UNAND;
      case UNAND -> AND;
      default -> this;
    };
  }
}
