package org.qweft.simulator;

import java.util.BitSet;
import org.qweft.api.schedule.Basis;

/** The operator i^phase X^x Z^z, on numbered qubits. */
final class Pauli {
  final BitSet x = new BitSet();
  final BitSet z = new BitSet();
  int phase;

  static Pauli of(Basis basis, int... qubits) {
    Pauli pauli = new Pauli();
    for (int qubit : qubits) {
      (basis == Basis.X ? pauli.x : pauli.z).set(qubit);
    }
    return pauli;
  }

  Pauli copy() {
    Pauli copy = new Pauli();
    copy.multiply(this);
    return copy;
  }

  boolean anticommutes(Pauli other) {
    return odd(x, other.z) != odd(z, other.x);
  }

  /** Multiplies by the other on the right. */
  void multiply(Pauli other) {
    phase = (phase + other.phase + (odd(z, other.x) ? 2 : 0)) & 3;
    x.xor(other.x);
    z.xor(other.z);
  }

  void negateIf(boolean condition) {
    phase = (phase + (condition ? 2 : 0)) & 3;
  }

  /** Whether the two sets share an odd number of members. */
  static boolean odd(BitSet a, BitSet b) {
    boolean odd = false;
    if (a.intersects(b)) {
      for (int i = b.nextSetBit(0); i >= 0; i = b.nextSetBit(i + 1)) {
        odd ^= a.get(i);
      }
    }
    return odd;
  }
}
