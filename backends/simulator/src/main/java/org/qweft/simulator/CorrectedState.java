package org.qweft.simulator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/**
 * A T or CCZ state with its correction patches, after Gidney and Fowler (arXiv:1905.08916). They
 * are entangled with the state before it meets the data. Read in Z they apply an S or a CZ, and
 * read in X they do not, so the choice can wait for the outcomes.
 */
final class CorrectedState {
  private final QuantumState state;
  private final int[] parts;

  /** For T an i-state. For CCZ, by the part that it leaves out, a pair in the state CZ|++>. */
  private final int[][] corrections;

  CorrectedState(QuantumState state, int[] parts) {
    this.state = state;
    this.parts = parts;
    corrections = new int[parts.length][];
    for (int part = 0; part < parts.length; part++) {
      int[] own =
          IntStream.range(0, parts.length == 1 ? 1 : 2).map(i -> state.create(Basis.X)).toArray();
      if (own.length == 1) {
        state.s(own[0]);
      } else {
        state.cz(own[0], own[1]);
      }
      for (int i = 0; i < own.length; i++) {
        state.cnot(parts[other(part, i)], own[i]);
      }
      corrections[part] = own;
    }
  }

  /** The state's parts, and then their correction patches. */
  int[] qubits() {
    return IntStream.concat(
            Arrays.stream(parts), Arrays.stream(corrections).flatMapToInt(Arrays::stream))
        .toArray();
  }

  private int other(int part, int which) {
    return (part + 1 + which) % parts.length;
  }

  /** Applies the gate to those qubits, each about its axis. */
  void consume(List<Basis> axes, List<Integer> qubits) {
    boolean[] joined = new boolean[parts.length];
    boolean[] flips = new boolean[parts.length];
    for (int part = 0; part < parts.length; part++) {
      Basis axis = axes.get(part);
      if (axis == Basis.X) {
        state.h(parts[part]);
      }
      joined[part] = state.measure(axis, qubits.get(part), parts[part]);
      flips[part] = state.destroy(axis.other(), parts[part]);
    }
    for (int part = 0; part < parts.length; part++) {
      int[] own = corrections[part];
      for (int i = 0; i < own.length; i++) {
        boolean bit = state.destroy(joined[part] ? Basis.Z : Basis.X, own[i]);
        // Read in Z, an i-state's 1 is the inverse S that T needs, and a pair's bit is its
        // partner's.
        flips[other(part, joined[part] ? own.length - 1 - i : i)] ^=
            bit ^ (joined[part] && own.length == 1);
      }
      flips[part] ^= parts.length > 1 && joined[other(part, 0)] && joined[other(part, 1)];
    }
    for (int part = 0; part < parts.length; part++) {
      if (flips[part]) {
        state.pauli(axes.get(part), qubits.get(part));
      }
    }
  }
}
