package org.qweft.simulator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/** The live qubits, kept in separate groups until a gate joins them. */
final class QuantumState {
  /** The superposition has outgrown its limit. */
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Map<Integer, Group> groups = new HashMap<>();
  private final BitSet qubits = new BitSet();
  private final BitSet generators = new BitSet();
  private final RandomGenerator random;
  private final int maxTerms;

  QuantumState(RandomGenerator random, int maxTerms) {
    this.random = random;
    this.maxTerms = maxTerms;
  }

  /** A new qubit in 0 or +. */
  int create(Basis basis) {
    int qubit = take(qubits);
    groups.put(qubit, new Group(qubit, take(generators), basis, false, maxTerms));
    return qubit;
  }

  private static int take(BitSet used) {
    int number = used.nextClearBit(0);
    used.set(number);
    return number;
  }

  void pauli(Basis basis, int qubit) {
    group(qubit).conjugate(row -> row.negateIf((basis == Basis.X ? row.z : row.x).get(qubit)));
  }

  void h(int qubit) {
    group(qubit)
        .conjugate(
            row -> {
              boolean x = row.x.get(qubit);
              boolean z = row.z.get(qubit);
              row.negateIf(x && z);
              row.x.set(qubit, z);
              row.z.set(qubit, x);
            });
  }

  void s(int qubit) {
    group(qubit)
        .conjugate(
            row -> {
              if (row.x.get(qubit)) {
                row.phase = (row.phase + 1) & 3;
                row.z.flip(qubit);
              }
            });
  }

  void cnot(int control, int target) {
    join(control, target)
        .conjugate(
            row -> {
              if (row.x.get(control)) {
                row.x.flip(target);
              }
              if (row.z.get(target)) {
                row.z.flip(control);
              }
            });
  }

  void cz(int a, int b) {
    h(b);
    cnot(a, b);
    h(b);
  }

  /** Applies exp(-i angle P / 2) for the product P of the basis over the qubits. */
  void rotate(Basis basis, double angle, int... on) {
    join(on).rotate(Pauli.of(basis, on), angle);
  }

  /** An ideal T state on one new qubit, or a CCZ state on three. */
  int[] magic(int parts) {
    int[] fresh = IntStream.range(0, parts).map(part -> create(Basis.X)).toArray();
    join(fresh).defer(Arrays.stream(fresh).mapToObj(qubit -> Pauli.of(Basis.Z, qubit)).toList());
    return fresh;
  }

  /** Measures the product, and returns whether it is -1. */
  boolean measure(Basis basis, int... on) {
    Group group = join(on);
    boolean negative = group.measure(Pauli.of(basis, on), random);
    if (on.length == 1) {
      groups.put(on[0], new Group(on[0], group.removeMeasured(on[0]), basis, negative, maxTerms));
    }
    return negative;
  }

  /** Measures a qubit and forgets it. */
  boolean destroy(Basis basis, int qubit) {
    Group group = group(qubit);
    boolean negative = group.measure(Pauli.of(basis, qubit), random);
    generators.clear(group.removeMeasured(qubit));
    qubits.clear(qubit);
    groups.remove(qubit);
    return negative;
  }

  private Group group(int qubit) {
    return requireNonNull(groups.get(qubit));
  }

  @SuppressWarnings("ReferenceEquality")
  private Group join(int... on) {
    Group joined = group(on[0]);
    for (int qubit : on) {
      Group other = group(qubit);
      if (other != joined) {
        if (joined.terms() > 1 && other.terms() > 1) {
          joined.shorten();
          other.shorten();
        }

        Group larger = joined.qubits.size() >= other.qubits.size() ? joined : other;
        Group smaller = larger == joined ? other : joined;
        larger.absorb(smaller);
        smaller.qubits.forEach(moved -> groups.put(moved, larger));
        joined = larger;
      }
    }
    return joined;
  }
}
