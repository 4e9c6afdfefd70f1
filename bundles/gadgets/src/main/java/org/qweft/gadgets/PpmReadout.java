package org.qweft.gadgets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductMap;

/**
 * Works out a PPM's outcomes and its Pauli corrections from the readouts of its ancilla and masks.
 * Both were made with random checks of one basis, and those values enter the result.
 */
final class PpmReadout {
  private final Ppm ppm;
  private final Basis basis;
  private final CodeBlock ancilla;
  private final List<CodeBlock> masks;
  private final int dimensions;

  /** The ancilla and the masks have been read out. */
  PpmReadout(Ppm ppm, CodeBlock ancilla, List<CodeBlock> masks) {
    this.ppm = ppm;
    this.ancilla = ancilla;
    this.masks = masks;
    basis = ppm.basis();
    dimensions = ppm.edges().size();
  }

  /** The product over one edge of each factor, before the blocks' frames. */
  Parity outcome(List<List<Integer>> edges) {
    List<List<Integer>> support = each(i -> along(i).outcome(edges.get(i)));
    Parity outcome = ancilla.readout(ppm.ancilla().elements(0, support));
    for (int m = 0; m < masks.size(); m++) {
      int factor = ppm.masks().get(m).factor();
      int position =
          ppm.edges().get(factor).edges().stream()
              .filter(edge -> edge.size() > 1)
              .toList()
              .indexOf(edges.get(factor));
      if (position >= 0) {
        int check = ppm.ancilla().factors().get(factor).code().checks().rows() + position;
        outcome =
            outcome.plus(
                masks
                    .get(m)
                    .syndrome(
                        basis,
                        1 << factor,
                        each(i -> i == factor ? List.of(check) : support.get(i))));
      }
    }
    return outcome;
  }

  /** Whether a cell, numbered on through the blocks, needs a Pauli of the measured basis. */
  Parity correction(List<Integer> cell) {
    List<List<Integer>> edges = each(i -> along(i).edgeOf(cell.get(i)));
    if (IntStream.range(0, dimensions)
        .anyMatch(i -> along(i).carries() && edges.get(i).isEmpty())) {
      return Parity.ZERO;
    }
    // The cell's other logical operator has spread onto the ancilla. Chain checks move it to each
    // edge's first line.
    List<List<Integer>> support =
        each(
            i ->
                along(i).carries()
                    ? List.of(along(i).ancillaBit(cell.get(i)))
                    : ppm.ancilla().codeword(i, cell.get(i)));
    Parity flip = Parity.ZERO;
    for (int i = 0; i < dimensions; i++) {
      if (along(i).carries()) {
        support.set(i, along(i).chain(edges.get(i)).subList(0, edges.get(i).indexOf(cell.get(i))));
        flip = flip.plus(ancilla.syndrome(basis.other(), 1 << i, support));
        support.set(i, List.of(along(i).ancillaBit(edges.get(i).get(0))));
      }
    }
    // Each mask then accounts for the part of it that is even on that factor's edges.
    for (int m = 0; m < masks.size(); m++) {
      int factor = ppm.masks().get(m).factor();
      ProductMap map = ppm.masks().get(m).map();
      List<Integer> odd = along(factor).odd(cell.get(factor));
      support.set(
          factor,
          along(factor)
              .inMask(ppm.masks().get(m), PpmLines.sum(Stream.of(support.get(factor), odd))));
      flip =
          flip.plus(
              masks
                  .get(m)
                  .readout(
                      Arrays.stream(map.from().elements(0, support))
                          .filter(qubit -> qubit >= 0)
                          .toArray()));
      support.set(factor, odd);
    }
    return flip;
  }

  private List<List<Integer>> each(IntFunction<List<Integer>> along) {
    return IntStream.range(0, dimensions)
        .mapToObj(along)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private PpmLines along(int factor) {
    return new PpmLines(ppm, factor);
  }
}
