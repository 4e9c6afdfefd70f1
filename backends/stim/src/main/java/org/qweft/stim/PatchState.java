package org.qweft.stim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;
import org.qweft.gadgets.Parity;

/** A patch in a physical circuit: its qubits, what its checks should read, and its Pauli frame. */
final class PatchState {
  /** The circuit's qubit at each of the patch's places, numbered as in {@link MidRoundCode}. */
  int[] qubits;

  /** Null for a check that has not been read since the patch was prepared, and is random. */
  final @Nullable Parity[] expected;

  /** The logical X and Z that the patch is off by. */
  Parity x = Parity.ZERO;

  Parity z = Parity.ZERO;

  /** The folds of its next round. */
  @Nullable Basis quarterTurn;

  boolean hadamard;
  boolean fresh = true;
  private final MidRoundCode layout;

  PatchState(MidRoundCode layout, int[] qubits, Basis basis) {
    this.layout = layout;
    this.qubits = qubits;
    expected =
        layout.code.checks.stream()
            .map(check -> check.basis() == basis ? Parity.ZERO : null)
            .toArray(Parity[]::new);
  }

  int[] data() {
    return Arrays.copyOf(qubits, layout.code.d * layout.code.d);
  }

  Parity expected(int check) {
    return requireNonNull(expected[check]);
  }

  /** Takes a round's outcomes, and returns its detectors. */
  List<Parity> hear(IntFunction<Parity> outcome) {
    return hear(outcome, quarterTurn == null && !hadamard ? null : folded(outcome));
  }

  /** The same, given the sign of each mid-round stabiliser unless the round was a plain one. */
  List<Parity> hear(IntFunction<Parity> outcome, Parity @Nullable [] signs) {
    List<Parity> detectors = new ArrayList<>();
    for (int c = 0; c < expected.length; c++) {
      Parity read = outcome.apply(c);
      boolean ended = signs != null && layout.mirrorFaces[2 * c + 1] >= 0;
      boolean begun = signs != null && layout.mirrorFaces[2 * c] >= 0;
      Parity before = signs != null && ended ? signs[2 * c + 1] : expected[c];
      if (before != null) {
        detectors.add(read.plus(before));
      }
      expected[c] = signs == null || !begun ? read : ended ? read.plus(signs[2 * c]) : signs[2 * c];
    }
    quarterTurn = null;
    hadamard = false;
    fresh = false;
    return detectors;
  }

  /** The sign of each mid-round stabiliser after the folds. */
  Parity[] folded(IntFunction<Parity> outcome) {
    int[] mirror = layout.mirrorFaces;
    // An outer check that has met its data by then carries the sign of its face to its readout.
    Parity[] signs =
        IntStream.range(0, mirror.length)
            .mapToObj(
                face ->
                    face % 2 == 1
                        ? expected(face / 2)
                        : mirror[face + 1] < 0 ? outcome.apply(face / 2) : Parity.ZERO)
            .toArray(Parity[]::new);
    Parity[] turned =
        IntStream.range(0, mirror.length)
            .mapToObj(
                face ->
                    mirror[face] >= 0
                            && quarterTurn == layout.code.checks.get(face / 2).basis().other()
                        ? signs[face].plus(signs[mirror[face]])
                        : signs[face])
            .toArray(Parity[]::new);
    return IntStream.range(0, mirror.length)
        .mapToObj(face -> turned[hadamard && mirror[face] >= 0 ? mirror[face] : face])
        .toArray(Parity[]::new);
  }
}
