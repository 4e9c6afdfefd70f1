package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Applies the operations of traces to the stabiliser state, and keeps what each atom has read. */
final class Light {
  private final Tableau state;
  private final RandomGenerator random;
  private final BitSet results = new BitSet();
  private final BitSet read = new BitSet();
  private final BitSet hidden = new BitSet();

  Light(Tableau state, RandomGenerator random) {
    this.state = state;
    this.random = random;
  }

  int fresh() {
    int qubit = state.create();
    read.clear(qubit);
    return qubit;
  }

  void release(int[] qubits) {
    state.release(qubits, random);
    Arrays.stream(qubits).forEach(hidden::clear);
  }

  /** The parity of these qubits' latest results. */
  boolean parity(int[] qubits) {
    boolean parity = false;
    for (int qubit : qubits) {
      Illegal.unless(read.get(qubit), "it needs the result of an atom that has not been read");
      parity ^= results.get(qubit);
    }
    return parity;
  }

  /** Applies a whole pass as a measurement of checks, and returns false if it is none. */
  boolean round(Trace trace, int[] qubits) {
    boolean hides = !hidden.isEmpty() && Arrays.stream(qubits).anyMatch(hidden::get);
    Optional<CheckRound> found =
        hides
            ? trace.round.flatMap(
                any ->
                    CheckRound.of(
                        trace.operations, qubits.length, atom -> hidden.get(qubits[atom])))
            : trace.round;
    found.ifPresent(
        round -> {
          List<Tableau.Product> products = new ArrayList<>(round.checks().length);
          for (int check = 0; check < round.checks().length; check++) {
            products.add(
                new Tableau.Product(round.inX()[check], of(round.supports()[check], qubits)));
          }
          int[] checks = of(round.checks(), qubits);
          state.isolate(checks, random);
          boolean[] bits = state.measure(products, random);
          for (int check = 0; check < checks.length; check++) {
            state.set(checks[check], round.inX()[check], bits[check]);
            note(checks[check], bits[check]);
          }
          round.rest().forEach(readout -> apply(readout.name(), of(readout.atoms(), qubits)));
        });
    return found.isPresent();
  }

  static int[] of(int[] atoms, int[] qubits) {
    int[] own = new int[atoms.length];
    for (int i = 0; i < own.length; i++) {
      own[i] = qubits[atoms[i]];
    }
    return own;
  }

  private void note(int qubit, boolean bit) {
    read.set(qubit);
    results.set(qubit, bit);
  }

  /** A T gate only makes a state to distil, so an S stands in for it. */
  void apply(String name, int[] all) {
    boolean inX = name.endsWith("X");
    if (name.startsWith("C")) {
      for (int i = 0; i < all.length; i += 2) {
        if (hidden.get(all[i]) || hidden.get(all[i + 1])) {
          continue;
        }
        if (inX) {
          state.cnot(all[i], all[i + 1]);
        } else {
          state.cz(all[i], all[i + 1]);
        }
      }
      return;
    }
    int[] qubits =
        hidden.isEmpty() ? all : Arrays.stream(all).filter(qubit -> !hidden.get(qubit)).toArray();
    switch (name) {
      case "H" -> Arrays.stream(qubits).forEach(state::hadamard);
      case "S", "T" -> Arrays.stream(qubits).forEach(state::phase);
      case "S_DAG" -> {
        Arrays.stream(qubits).forEach(state::phase);
        state.pauli(false, qubits);
      }
      case "RX", "RZ" -> {
        state.isolate(qubits, random);
        Arrays.stream(qubits).forEach(qubit -> state.set(qubit, inX, false));
      }
      case "MX", "MZ" -> {
        Arrays.stream(all).forEach(qubit -> note(qubit, false));
        boolean[] bits = state.read(inX, qubits, random);
        IntStream.range(0, qubits.length).forEach(i -> note(qubits[i], bits[i]));
      }
      case "HIDE" -> Arrays.stream(qubits).forEach(hidden::set);
      default -> throw new IllegalArgumentException("there is no light for " + name);
    }
  }
}
