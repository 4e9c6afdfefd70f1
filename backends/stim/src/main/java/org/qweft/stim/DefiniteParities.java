package org.qweft.stim;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.codes.BitMatrix;

/** Finds the sets of a Clifford program's bits whose parity is the same in every shot. */
final class DefiniteParities {
  private DefiniteParities() {}

  /**
   * A basis of them. Each holds its last bit and earlier random ones, so a definite bit stands
   * alone.
   */
  static List<BitSet> of(List<String> results, int bits) {
    // The columns run from the last bit to the first, as a kernel's vectors begin with their own.
    List<List<Integer>> differences =
        results.stream()
            .map(
                result ->
                    IntStream.range(0, bits)
                        .filter(bit -> result.charAt(bit) != results.get(0).charAt(bit))
                        .mapToObj(bit -> bits - 1 - bit)
                        .toList())
            .toList();
    BitMatrix parities =
        BitMatrix.of(differences, bits).kernel().moveColumns(column -> bits - 1 - column, bits);
    return IntStream.range(0, parities.rows())
        .mapToObj(row -> parities.row(parities.rows() - 1 - row))
        .toList();
  }
}
