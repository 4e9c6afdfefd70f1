package org.qweft.simulator.verify;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * 64 branches of a superposition, each a basis state with a phase. A qubit's values are the bits of
 * one long.
 *
 * <p>Between the two H gates of a Toffoli, its target is in no basis state. So a qubit may also
 * have a <em>pending</em> matrix, the same in all branches, which acts on its value.
 */
final class Branches {
  static final int COUNT = Long.SIZE;
  static final long ALL = -1;

  /** A gate would split the branches. */
  static final class Splits extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final long[] values;
  private final @Nullable Unitary[] pending;
  private final double[] phases = new double[COUNT];
  private long signs;

  Branches(int qubits) {
    values = new long[qubits];
    pending = new Unitary[qubits];
  }

  /** The qubit's value in each branch, before any pending matrix. */
  long values(int qubit) {
    return values[qubit];
  }

  boolean isPlain(int qubit) {
    return pending[qubit] == null;
  }

  /** The branch's phase over the first one's, from -pi to pi. */
  double phase(int branch) {
    return Math.IEEEremainder(
        phases[branch] - phases[0] + Math.PI * ((signs >>> branch ^ signs) & 1), 2 * Math.PI);
  }

  /**
   * Writes a qubit in a basis state as the sum over r of H on r, and keeps one term for each
   * branch.
   */
  void sample(int qubit, long terms) {
    signs ^= values[qubit] & terms;
    values[qubit] = terms;
    pending[qubit] = Unitary.H;
  }

  @SuppressWarnings("ReferenceEquality")
  void apply(Unitary gate, int qubit) {
    Unitary before = pending[qubit];
    if (gate == Unitary.H && (before == null || before == Unitary.H)) {
      pending[qubit] = before == null ? gate : null;
    } else if (gate == Unitary.X || gate == Unitary.Z) {
      pauli(gate, qubit, ALL);
    } else {
      Unitary both = before == null ? gate : gate.after(before);
      pending[qubit] = both.isBasisMap() ? null : both;
      if (both.isBasisMap()) {
        map(both, qubit, ALL);
      }
    }
  }

  /** X or Z, in the branches that are set in {@code where}. */
  @SuppressWarnings("ReferenceEquality")
  void pauli(Unitary gate, int qubit, long where) {
    Unitary before = pending[qubit];
    if (before == null || before == Unitary.H) {
      boolean flips = (gate == Unitary.X) == (before == null);
      signs ^= flips ? 0 : values[qubit] & where;
      values[qubit] ^= flips ? where : 0;
      return;
    }
    Unitary inner = before.inverse().after(gate).after(before);
    if (inner.isBasisMap()) {
      map(inner, qubit, where);
    } else if (where == ALL) {
      pending[qubit] = gate.after(before);
    } else if (where != 0) {
      throw new Splits();
    }
  }

  /** The branches in which the qubit is 1. It must be in a basis state. */
  long control(int qubit) {
    if (!isPlain(qubit)) {
      throw new Splits();
    }
    return values[qubit];
  }

  /** A CNOT, which is also a Z on the control wherever the target is in the minus state. */
  void cnot(int control, int target) {
    if (isPlain(control)) {
      pauli(Unitary.X, target, values[control]);
    } else {
      apply(Unitary.H, target);
      pauli(Unitary.Z, control, control(target));
      apply(Unitary.H, target);
    }
  }

  void swap(int a, int b) {
    long value = values[a];
    values[a] = values[b];
    values[b] = value;
    Unitary matrix = pending[a];
    pending[a] = pending[b];
    pending[b] = matrix;
  }

  /** Measures a qubit that is in no basis state. All branches share the outcome. */
  @SuppressWarnings("ReferenceEquality")
  void project(int qubit, boolean outcome) {
    Unitary matrix = requireNonNull(pending[qubit]);
    int row = outcome ? 1 : 0;
    if (matrix == Unitary.H) {
      signs ^= outcome ? values[qubit] : 0;
    } else if (matrix.isUnbiased()) {
      turn(values[qubit], matrix.angle(row, 1) - matrix.angle(row, 0));
    } else {
      throw new Splits();
    }
    values[qubit] = outcome ? ALL : 0;
    pending[qubit] = null;
  }

  /** Applies a matrix that takes basis states to basis states to the qubit's values. */
  private void map(Unitary matrix, int qubit, long where) {
    int flip = matrix.weight(0, 0) < 0.5 ? 1 : 0;
    turn(where & ~values[qubit], matrix.angle(flip, 0));
    turn(where & values[qubit], matrix.angle(1 - flip, 1));
    values[qubit] ^= flip == 1 ? where : 0;
  }

  private void turn(long where, double angle) {
    for (long left = where; left != 0; left &= left - 1) {
      int branch = Long.numberOfTrailingZeros(left);
      phases[branch] = Math.IEEEremainder(phases[branch] + angle, 2 * Math.PI);
    }
  }
}
