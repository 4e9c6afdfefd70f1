package org.qweft.simulator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds a Pauli that a sum of terms is an eigenstate of. Measuring it halves the terms, and changes
 * nothing else.
 */
final class Symmetry {
  private static final double TOLERANCE = 1e-18;

  /** The Pauli applies the destabilisers in {@code flips} and the stabilisers in {@code signs}. */
  record Found(BitSet flips, BitSet signs) {}

  private record Equation(BitSet members, boolean odd) {}

  private Symmetry() {}

  static Optional<Found> of(Map<BitSet, Amplitude> terms) {
    BitSet first = terms.keySet().iterator().next();
    return terms.keySet().stream()
        .skip(1)
        .map(other -> xor(first, other))
        .flatMap(flips -> signs(terms, first, flips).map(signs -> new Found(flips, signs)).stream())
        .findFirst();
  }

  /**
   * Each term's partner must have its amplitude times one common factor, up to a sign that is a
   * parity of the term.
   */
  private static Optional<BitSet> signs(Map<BitSet, Amplitude> terms, BitSet first, BitSet flips) {
    Amplitude base = requireNonNull(terms.get(first));
    Amplitude moved = requireNonNull(terms.get(xor(first, flips)));
    int quarters =
        IntStream.range(0, 4).filter(turn -> same(base.turn(turn), moved)).findFirst().orElse(-1);
    List<Equation> solved = new ArrayList<>();
    for (Map.Entry<BitSet, Amplitude> term : terms.entrySet()) {
      Amplitude partner = terms.get(xor(term.getKey(), flips));
      boolean odd = partner != null && same(term.getValue().turn(quarters + 2), partner);
      if (quarters < 0
          || partner == null
          || !(odd || same(term.getValue().turn(quarters), partner))) {
        return Optional.empty();
      }
      BitSet members = xor(term.getKey(), first);
      for (Equation earlier : solved) {
        if (members.get(earlier.members().nextSetBit(0))) {
          members.xor(earlier.members());
          odd ^= earlier.odd();
        }
      }
      if (!members.isEmpty()) {
        solved.add(new Equation(members, odd));
      } else if (odd) {
        return Optional.empty();
      }
    }
    BitSet signs = new BitSet();
    for (int i = solved.size() - 1; i >= 0; i--) {
      Equation equation = solved.get(i);
      signs.set(
          equation.members().nextSetBit(0), equation.odd() != Pauli.odd(signs, equation.members()));
    }
    return Optional.of(signs);
  }

  private static boolean same(Amplitude a, Amplitude b) {
    return a.plus(b.turn(2)).norm() < TOLERANCE;
  }

  private static BitSet xor(BitSet a, BitSet b) {
    BitSet result = (BitSet) a.clone();
    result.xor(b);
    return result;
  }
}
