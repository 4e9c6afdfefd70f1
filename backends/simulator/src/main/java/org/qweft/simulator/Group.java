package org.qweft.simulator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.qweft.api.schedule.Basis;

/**
 * Qubits that may be entangled: a sum of terms c D^b |S>. |S> is a stabiliser state, and each term
 * applies some of its destabilisers D. Clifford gates change only the tableau, never the terms.
 *
 * <p>The gate that makes a magic state is <em>deferred</em>: it is carried through the Clifford
 * gates as its Paulis, until a measurement or a rotation fails to commute with one. By then a
 * teleported Toffoli has reached its operands, and where its controls are in a basis state it only
 * permutes the terms.
 */
final class Group {
  /** Rounding can leave an impossible outcome a chance of about 1e-16. */
  private static final double IMPOSSIBLE = 1e-12;

  /** Every Clifford gate has to carry the deferred gates along. */
  private static final int MOST_DEFERRED = 16;

  private static final int SHORT = 64;

  /** A stabiliser and its destabiliser. Terms name them by the number. */
  private static final class Generator {
    private final int number;
    private Pauli stabiliser;
    private Pauli destabiliser;

    Generator(int number, Pauli stabiliser, Pauli destabiliser) {
      this.number = number;
      this.stabiliser = stabiliser;
      this.destabiliser = destabiliser;
    }
  }

  final List<Integer> qubits = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private final int maxTerms;

  /** Each is a T about one Pauli, or a CCZ on three. They all commute, and come after the terms. */
  private final List<List<Pauli>> deferred = new ArrayList<>();

  private Terms terms = Terms.one();

  /**
   * One qubit in an eigenstate of the basis. The generator's number must be unique among live
   * groups.
   */
  Group(int qubit, int generator, Basis basis, boolean negative, int maxTerms) {
    this.maxTerms = maxTerms;
    qubits.add(qubit);
    Pauli stabiliser = Pauli.of(basis, qubit);
    stabiliser.negateIf(negative);
    generators.add(new Generator(generator, stabiliser, Pauli.of(basis.other(), qubit)));
  }

  int terms() {
    return terms.count();
  }

  void absorb(Group other) {
    if ((long) terms() * other.terms() > maxTerms) {
      throw new QuantumState.TooLarge();
    }
    qubits.addAll(other.qubits);
    generators.addAll(other.generators);
    deferred.addAll(other.deferred);
    terms = terms.times(other.terms);
  }

  /** Applies T about one Pauli, or CCZ on three. They must be on fresh qubits. */
  void defer(List<Pauli> gate) {
    deferred.add(gate);
  }

  /** Applies a Clifford gate, given by how it changes a Pauli in place. */
  void conjugate(Consumer<Pauli> gate) {
    for (Generator generator : generators) {
      gate.accept(generator.stabiliser);
      gate.accept(generator.destabiliser);
    }
    deferred.forEach(own -> own.forEach(gate));
  }

  /** Applies exp(-i angle P / 2). */
  void rotate(Pauli pauli, double angle) {
    catchUp(pauli);
    keep(terms.rotated(action(pauli), angle));
  }

  /**
   * Applies the deferred gates that do not commute with the Pauli, and the oldest if there are
   * many.
   */
  private void catchUp(Pauli pauli) {
    for (Iterator<List<Pauli>> gates = deferred.iterator(); gates.hasNext(); ) {
      List<Pauli> gate = gates.next();
      if (deferred.size() > MOST_DEFERRED || gate.stream().anyMatch(pauli::anticommutes)) {
        gates.remove();
        if (gate.size() == 1) {
          keep(terms.rotated(action(gate.get(0)), Math.PI / 4));
        } else {
          ccz(gate);
          shorten();
        }
      }
    }
  }

  /**
   * Two of the Paulis are made diagonal, those that take the fewest terms. They then control the
   * third.
   */
  private void ccz(List<Pauli> gate) {
    List<Terms.Action> actions =
        gate.stream()
            .map(this::action)
            .sorted(Comparator.comparing(own -> !own.isDiagonal()))
            .toList();
    if (actions.get(1).isDiagonal()) {
      keep(terms.controlled(actions.get(0), actions.get(1), actions.get(2)));
      return;
    }
    // An AND's target is first among its state's patches, and is best left as it is.
    Pauli best = gate.get(0);
    Terms fewest = null;
    for (Pauli pauli : gate) {
      Terms.Action action = action(pauli);
      Terms split = action.isDiagonal() ? null : terms.split(action, pivot(action));
      if (split != null && (fewest == null || split.count() <= fewest.count())) {
        best = pauli;
        fewest = split;
      }
    }
    Terms.Action action = action(best);
    replace(pivot(action), action, best.copy());
    keep(requireNonNull(fewest));
    ccz(gate);
  }

  /**
   * Measures, and leaves the signed Pauli as the last stabiliser, which no term flips. Returns
   * whether it is -1.
   */
  boolean measure(Pauli pauli, RandomGenerator random) {
    catchUp(pauli);
    return project(pauli, random.nextDouble());
  }

  /** The outcome is -1 if the draw, from 0 to 1, is below its chance. */
  private boolean project(Pauli pauli, double draw) {
    Terms.Action action = action(pauli);
    int pivot = pivot(action);
    boolean negative;
    if (action.isDiagonal() ? terms.hasAny(action.signs()) : terms.has(pivot)) {
      Terms split = terms.split(action, pivot);
      double chance = split.weight(pivot);
      negative = chance > 1 - IMPOSSIBLE || (chance >= IMPOSSIBLE && draw < chance);
      terms = split.where(pivot, negative);
    } else {
      negative = action.isDiagonal() ? action.phase() == 2 : draw < 0.5;
    }
    pauli.negateIf(negative);
    replace(pivot, action, pauli);
    return negative;
  }

  private int pivot(Terms.Action action) {
    return terms.pivot(action.isDiagonal() ? action.signs() : action.flips());
  }

  /** Makes the Pauli the last stabiliser, in place of the one with that number. */
  private void replace(int number, Terms.Action action, Pauli pauli) {
    Generator pivot =
        generators.stream()
            .filter(generator -> generator.number == number)
            .findFirst()
            .orElseThrow();
    generators.remove(pivot);
    for (Generator other : generators) {
      if (action.flips().get(other.number)) {
        other.stabiliser.multiply(pivot.stabiliser);
      }
      if (action.signs().get(other.number)) {
        other.destabiliser.multiply(action.isDiagonal() ? pivot.destabiliser : pivot.stabiliser);
      }
    }
    if (!action.isDiagonal()) {
      pivot.destabiliser = pivot.stabiliser;
    }
    pivot.stabiliser = pauli;
    generators.add(pivot);
  }

  /**
   * Takes every symmetry of a short sum into the tableau, so that joining groups multiplies no
   * needless terms.
   */
  void shorten() {
    while (terms() <= SHORT) {
      Symmetry.Found symmetry = Symmetry.of(terms.asMap()).orElse(null);
      if (symmetry == null) {
        return;
      }
      Pauli pauli = new Pauli();
      generators.stream()
          .filter(generator -> symmetry.flips().get(generator.number))
          .forEach(generator -> pauli.multiply(generator.destabiliser));
      generators.stream()
          .filter(generator -> symmetry.signs().get(generator.number))
          .forEach(generator -> pauli.multiply(generator.stabiliser));
      pauli.phase = Pauli.odd(pauli.x, pauli.z) ? 1 : 0;
      project(pauli, 0);
    }
  }

  /**
   * Drops a qubit that was just measured alone. Returns the number of the generator that goes with
   * it.
   */
  int removeMeasured(int qubit) {
    Generator measured = generators.remove(generators.size() - 1);
    qubits.remove(Integer.valueOf(qubit));
    conjugate(
        row -> {
          if (row.x.get(qubit) || row.z.get(qubit)) {
            row.multiply(measured.stabiliser);
          }
        });
    return measured.number;
  }

  private Terms.Action action(Pauli pauli) {
    BitSet flips = new BitSet();
    BitSet signs = new BitSet();
    Pauli destabilisers = new Pauli();
    Pauli stabilisers = new Pauli();
    for (Generator generator : generators) {
      if (generator.stabiliser.anticommutes(pauli)) {
        flips.set(generator.number);
        destabilisers.multiply(generator.destabiliser);
      }
      if (generator.destabiliser.anticommutes(pauli)) {
        signs.set(generator.number);
        stabilisers.multiply(generator.stabiliser);
      }
    }
    destabilisers.multiply(stabilisers);
    return new Terms.Action(flips, signs, (pauli.phase - destabilisers.phase) & 3);
  }

  private void keep(Terms next) {
    if (next.count() > maxTerms) {
      throw new QuantumState.TooLarge();
    }
    terms = next;
  }
}
