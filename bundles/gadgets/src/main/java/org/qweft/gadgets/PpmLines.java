package org.qweft.gadgets;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;

/**
 * Where a PPM's outcomes and corrections lie in its ancilla and its masks, along one factor. Lines
 * are numbered on through the blocks.
 */
public record PpmLines(Ppm ppm, int factor) {
  public boolean carries() {
    return ppm.ancilla().factors().get(factor).carries() == ppm.basis();
  }

  /** The line's edge, which is empty if it is not measured. */
  List<Integer> edgeOf(int line) {
    return ppm.edges().get(factor).edges().stream()
        .filter(edge -> edge.contains(line))
        .findFirst()
        .orElse(List.of());
  }

  /** The ancilla's bits whose readout gives the product over that edge. */
  public List<Integer> outcome(List<Integer> edge) {
    // The sum of the lines' codewords over an edge avoids the punctured bits.
    return carries()
        ? sum(edge.stream().map(line -> inAncilla(line, (code, bit) -> code.codeword(factor, bit))))
        : edge;
  }

  int ancillaBit(int line) {
    return inAncilla(line, (code, bit) -> List.of(bit)).get(0);
  }

  /** The codeword of the first line of the line's edge. */
  List<Integer> odd(int line) {
    return edgeOf(line).isEmpty() ? List.of() : ppm.ancilla().codeword(factor, edgeOf(line).get(0));
  }

  /**
   * The bits of that mask whose readout says whether a cell on that line needs a Pauli, if this is
   * the only mask.
   */
  public List<Integer> correction(Ppm.Mask mask, int line) {
    return carries()
        ? edgeOf(line).stream().limit(1).map(this::ancillaBit).toList()
        : inMask(mask, sum(Stream.of(ppm.ancilla().codeword(factor, line), odd(line)))).stream()
            .filter(bit -> bit >= 0)
            .toList();
  }

  List<Integer> inMask(Ppm.Mask mask, List<Integer> bits) {
    return bits.stream().map(mask.map().factors().get(factor).bits()::indexOf).toList();
  }

  /** The ancilla's bits that it would lack without that edge. */
  public List<Integer> bits(List<Integer> edge) {
    return edge.stream().map(this::ancillaBit).toList();
  }

  /** The ancilla's checks that chain the lines of that edge. */
  public List<Integer> chain(List<Integer> edge) {
    List<List<Integer>> all = ppm.edges().get(factor).edges();
    int first =
        ppm.ancilla().factors().get(factor).code().checks().rows()
            - all.subList(all.indexOf(edge), all.size()).stream()
                .mapToInt(own -> own.size() - 1)
                .sum();
    return IntStream.range(first, first + edge.size() - 1).boxed().toList();
  }

  private List<Integer> inAncilla(int line, BiFunction<ProductCode, Integer, List<Integer>> bits) {
    int lines = ppm.toBlocks().get(0).to().factors().get(factor).code().dimension();
    ProductMap map = ppm.toBlocks().get(line / lines);
    return bits.apply(map.to(), line % lines).stream()
        .map(map.factors().get(factor).bits()::indexOf)
        .toList();
  }

  static List<Integer> sum(Stream<List<Integer>> vectors) {
    BitSet sum = new BitSet();
    vectors.forEach(vector -> vector.forEach(sum::flip));
    return sum.stream().boxed().toList();
  }
}
