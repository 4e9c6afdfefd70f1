package org.qweft.stim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/**
 * The stabiliser state of a machine's logical qubits (Aaronson and Gottesman,
 * arXiv:quant-ph/0406196).
 */
final class LogicalTableau {
  /** The operator i^phase X^x Z^z. */
  static final class Row {
    final BitSet x = new BitSet();
    final BitSet z = new BitSet();
    private int phase;

    boolean anticommutes(Basis basis, List<Integer> qubits) {
      return qubits.stream().filter((basis == Basis.Z ? x : z)::get).count() % 2 == 1;
    }

    private void multiply(Row other) {
      BitSet both = (BitSet) z.clone();
      both.and(other.x);
      phase = (phase + other.phase + 2 * both.cardinality()) % 4;
      x.xor(other.x);
      z.xor(other.z);
    }
  }

  /**
   * A measurement's value.
   *
   * @param steering for a random one, a Pauli that takes the state after either outcome to that
   *     after the other
   */
  record Outcome(boolean value, Optional<Row> steering) {}

  private final List<Row> stabilisers = new ArrayList<>();
  private final List<Row> destabilisers = new ArrayList<>();
  private final RandomGenerator random;

  LogicalTableau(RandomGenerator random) {
    this.random = random;
  }

  /** A new qubit in 0. */
  int add() {
    int qubit = stabilisers.size();
    stabilisers.add(new Row());
    destabilisers.add(new Row());
    stabilisers.get(qubit).z.set(qubit);
    destabilisers.get(qubit).x.set(qubit);
    return qubit;
  }

  void reset(int qubit, Basis basis) {
    if (measure(List.of(qubit), basis).value()) {
      pauli(qubit, basis.other());
    }
  }

  void pauli(int qubit, Basis basis) {
    each(
        row ->
            row.phase = (row.phase + ((basis == Basis.X ? row.z : row.x).get(qubit) ? 2 : 0)) % 4);
  }

  void hadamard(int qubit) {
    each(
        row -> {
          boolean x = row.x.get(qubit);
          row.phase = (row.phase + (x && row.z.get(qubit) ? 2 : 0)) % 4;
          row.x.set(qubit, row.z.get(qubit));
          row.z.set(qubit, x);
        });
  }

  void quarterTurn(int qubit, Basis axis) {
    about(
        axis,
        qubit,
        () ->
            each(
                row -> {
                  if (row.x.get(qubit)) {
                    row.phase = (row.phase + 1) % 4;
                    row.z.flip(qubit);
                  }
                }));
  }

  void cnot(int control, int target) {
    each(
        row -> {
          row.x.set(target, row.x.get(target) ^ row.x.get(control));
          row.z.set(control, row.z.get(control) ^ row.z.get(target));
        });
  }

  void swap(int a, int b) {
    cnot(a, b);
    cnot(b, a);
    cnot(a, b);
  }

  /** Measures the product of the basis over the qubits. */
  Outcome measure(List<Integer> qubits, Basis basis) {
    Predicate<Row> anticommutes = row -> row.anticommutes(basis, qubits);
    int pivot =
        IntStream.range(0, stabilisers.size())
            .filter(i -> anticommutes.test(stabilisers.get(i)))
            .findFirst()
            .orElse(-1);
    Row result = new Row();
    if (pivot < 0) {
      IntStream.range(0, stabilisers.size())
          .filter(i -> anticommutes.test(destabilisers.get(i)))
          .forEach(i -> result.multiply(stabilisers.get(i)));
      return new Outcome(result.phase == 2, Optional.empty());
    }
    Row old = stabilisers.get(pivot);
    qubits.forEach((basis == Basis.Z ? result.z : result.x)::set);
    result.phase = random.nextBoolean() ? 2 : 0;
    stabilisers.set(pivot, result);
    each(
        row -> {
          if (anticommutes.test(row)) {
            row.multiply(old);
          }
        });
    destabilisers.set(pivot, old);
    return new Outcome(result.phase == 2, Optional.of(old));
  }

  private void about(Basis axis, int qubit, Runnable aboutZ) {
    if (axis == Basis.X) {
      hadamard(qubit);
    }
    aboutZ.run();
    if (axis == Basis.X) {
      hadamard(qubit);
    }
  }

  private void each(Consumer<Row> change) {
    stabilisers.forEach(change);
    destabilisers.forEach(change);
  }
}
