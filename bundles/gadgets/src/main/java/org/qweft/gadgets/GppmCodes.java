package org.qweft.gadgets;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.code.BlockShape;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ClassicalCode;

/**
 * The classical codes behind a Z-type GPPM; an X-type one is its mirror image. The ancilla is
 * HGP(vertical, merged) and the mask HGP(masked, merged).
 */
record GppmCodes(ClassicalCode vertical, ClassicalCode merged, Optional<ClassicalCode> masked) {
  /** Column j of block b is numbered b * side + j. */
  static GppmCodes of(
      int side,
      ClassicalCode vertical,
      List<ClassicalCode> horizontals,
      Hyperedges rows,
      Hyperedges columns) {
    List<Integer> bitOf = new ArrayList<>();
    int offset = 0;
    for (ClassicalCode horizontal : horizontals) {
      for (int column = 0; column < side; column++) {
        bitOf.add(offset + column);
      }
      offset += horizontal.length();
    }
    Set<Integer> unused = new HashSet<>(bitOf);
    List<List<Integer>> chains = new ArrayList<>();
    for (List<Integer> edge : columns.edges()) {
      edge.forEach(column -> unused.remove(bitOf.get(column)));
      for (int i = 1; i < edge.size(); i++) {
        chains.add(List.of(bitOf.get(edge.get(i - 1)), bitOf.get(edge.get(i))));
      }
    }
    ClassicalCode merged =
        horizontals.stream()
            .reduce(ClassicalCode::directSum)
            .orElseThrow()
            .augment(chains)
            .puncture(unused);
    // One parity check for each row edge. Repetition checks, as the paper prints them, measure
    // pairs, not the product.
    List<List<Integer>> parities = rows.edges().stream().filter(edge -> edge.size() > 1).toList();
    Set<Integer> singletons =
        rows.edges().stream()
            .filter(edge -> edge.size() == 1)
            .map(edge -> edge.get(0))
            .collect(Collectors.toSet());
    return new GppmCodes(
        vertical,
        merged,
        singletons.size() == side
            ? Optional.empty()
            : Optional.of(vertical.augment(parities).puncture(singletons)));
  }

  /** The ancilla, then the mask if there is one. */
  List<BlockShape> shapes() {
    BlockShape.Factor horizontal = merged.size();
    return Stream.concat(Stream.of(vertical), masked.stream())
        .map(code -> new BlockShape(code.size(), horizontal))
        .toList();
  }
}
