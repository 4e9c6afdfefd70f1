package org.qweft.simulator;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.qweft.api.schedule.Basis;

/**
 * Qubits that may be entangled: a sum of terms c D^b |S>. |S> is a stabiliser state, and each term
 * applies some of its destabilisers D. Clifford gates change only the tableau, never the terms.
 */
final class Group {
  private static final double NEGLIGIBLE = 1e-22;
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

  /** A Pauli as i^phase D^flips S^signs. */
  private record Action(BitSet flips, BitSet signs, int phase) {
    BitSet move(BitSet term) {
      BitSet moved = (BitSet) term.clone();
      moved.xor(flips);
      return moved;
    }

    int quarters(BitSet term) {
      return phase + (Pauli.odd(term, signs) ? 2 : 0);
    }
  }

  final List<Integer> qubits = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private Map<BitSet, Amplitude> terms = new LinkedHashMap<>();

  /**
   * One qubit in an eigenstate of the basis. The generator's number must be unique among live
   * groups.
   */
  Group(int qubit, int generator, Basis basis, boolean negative) {
    qubits.add(qubit);
    Pauli stabiliser = Pauli.of(basis, qubit);
    stabiliser.negateIf(negative);
    generators.add(new Generator(generator, stabiliser, Pauli.of(basis.other(), qubit)));
    terms.put(new BitSet(), Amplitude.ONE);
  }

  int terms() {
    return terms.size();
  }

  void absorb(Group other) {
    qubits.addAll(other.qubits);
    generators.addAll(other.generators);
    if (other.terms.size() == 1 && other.terms.containsKey(new BitSet())) {
      return;
    }
    Map<BitSet, Amplitude> product = new LinkedHashMap<>();
    terms.forEach(
        (mine, a) ->
            other.terms.forEach(
                (theirs, b) -> {
                  BitSet both = (BitSet) mine.clone();
                  both.or(theirs);
                  product.put(both, a.times(b));
                }));
    terms = product;
  }

  /** Applies a Clifford gate, given by how it changes a Pauli in place. */
  void conjugate(Consumer<Pauli> gate) {
    for (Generator generator : generators) {
      gate.accept(generator.stabiliser);
      gate.accept(generator.destabiliser);
    }
  }

  /** Applies exp(-i angle P / 2). */
  void rotate(Pauli pauli, double angle) {
    Action action = action(pauli);
    Map<BitSet, Amplitude> sum = new LinkedHashMap<>();
    terms.forEach(
        (term, amplitude) -> {
          sum.merge(term, amplitude.times(Math.cos(angle / 2)), Amplitude::plus);
          sum.merge(
              action.move(term),
              amplitude.turn(action.quarters(term) + 3).times(Math.sin(angle / 2)),
              Amplitude::plus);
        });
    keep(sum);
  }

  /**
   * Measures, and leaves the signed Pauli as the last stabiliser, which no term flips. Returns
   * whether it is -1.
   */
  boolean measure(Pauli pauli, RandomGenerator random) {
    Action action = action(pauli);
    boolean anticommutes = !action.flips().isEmpty();
    int number = (anticommutes ? action.flips() : action.signs()).length() - 1;
    Generator pivot =
        generators.stream()
            .filter(generator -> generator.number == number)
            .findFirst()
            .orElseThrow();
    Map<BitSet, Amplitude> positive = project(action, number, false);
    boolean negative = random.nextDouble() >= weight(positive) * (anticommutes ? 0.5 : 1);
    Map<BitSet, Amplitude> kept = negative ? project(action, number, true) : positive;
    // Rounding can leave an impossible outcome a chance of about 1e-16.
    if (weight(kept) < 1e-12) {
      negative = !negative;
      kept = project(action, number, negative);
    }
    keep(kept);
    generators.remove(pivot);
    for (Generator other : generators) {
      if (action.flips().get(other.number)) {
        other.stabiliser.multiply(pivot.stabiliser);
      }
      if (action.signs().get(other.number)) {
        other.destabiliser.multiply(anticommutes ? pivot.stabiliser : pivot.destabiliser);
      }
    }
    if (anticommutes) {
      pivot.destabiliser = pivot.stabiliser;
    }
    pivot.stabiliser = pauli;
    pauli.negateIf(negative);
    generators.add(pivot);
    return negative;
  }

  /**
   * Takes every symmetry of a short sum into the tableau, so that joining groups multiplies no
   * needless terms.
   */
  void shorten(RandomGenerator random) {
    while (terms.size() <= SHORT) {
      Symmetry.Found symmetry = Symmetry.of(terms).orElse(null);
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
      measure(pauli, random);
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

  /**
   * The terms of one outcome, in the basis that the measurement leaves, where none has the pivot.
   */
  private Map<BitSet, Amplitude> project(Action action, int pivot, boolean negative) {
    Map<BitSet, Amplitude> kept = new LinkedHashMap<>();
    int sign = negative ? 2 : 0;
    terms.forEach(
        (term, amplitude) -> {
          if (action.flips().isEmpty()) {
            if ((action.quarters(term) & 3) == sign) {
              BitSet cleared = (BitSet) term.clone();
              cleared.clear(pivot);
              kept.put(cleared, amplitude);
            }
          } else if (term.get(pivot)) {
            kept.merge(
                action.move(term), amplitude.turn(action.quarters(term) + sign), Amplitude::plus);
          } else {
            kept.merge(term, amplitude, Amplitude::plus);
          }
        });
    return kept;
  }

  private Action action(Pauli pauli) {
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
    return new Action(flips, signs, (pauli.phase - destabilisers.phase) & 3);
  }

  private void keep(Map<BitSet, Amplitude> sum) {
    double scale = 1 / Math.sqrt(weight(sum));
    sum.replaceAll((term, amplitude) -> amplitude.times(scale));
    sum.values().removeIf(amplitude -> amplitude.norm() < NEGLIGIBLE);
    terms = sum;
  }

  private static double weight(Map<BitSet, Amplitude> sum) {
    double weight = 0;
    for (Amplitude amplitude : sum.values()) {
      weight += amplitude.norm();
    }
    return weight;
  }
}
