package org.qweft.api.schedule;

/** A Pauli axis that a GPPM can measure. */
public enum Basis {
  X,
  Z;

  public Basis other() {
    return this == X ? Z : X;
  }
}
