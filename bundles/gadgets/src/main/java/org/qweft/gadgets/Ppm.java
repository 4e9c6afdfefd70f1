package org.qweft.gadgets;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.ClassicalMap;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;

/**
 * The codes behind a parallel Pauli product measurement, in any dimension. For each choice of one
 * edge in every factor, it measures the product of the basis over the cells that the edges span.
 *
 * <p>Factors that carry the basis are merged along their edges, which gives the ancilla. Each other
 * factor gets a mask, unless all its lines are measured singly. Blocks lie side by side along the
 * last factor that carries the basis, and its lines are numbered on through them.
 */
public final class Ppm {
  /** A mask, its map into the ancilla, and the factor in which it differs. */
  public record Mask(int factor, ProductMap map) {}

  private final Basis basis;
  private final List<Hyperedges> edges;
  private final List<ProductMap> toBlocks = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final ProductCode ancilla;
  private final int spanning;

  public Ppm(Basis basis, List<ProductCode> blocks, List<Hyperedges> edges) {
    // One parity check for each edge. Repetition checks, as the paper prints them, measure pairs,
    // not the product.
    this(basis, blocks, edges, List::of);
  }

  Ppm(
      Basis basis,
      List<ProductCode> blocks,
      List<Hyperedges> edges,
      Function<List<Integer>, List<List<Integer>>> maskChecks) {
    this.basis = basis;
    this.edges = List.copyOf(edges);
    List<ProductCode.Factor> factors = blocks.get(0).factors();
    spanning =
        IntStream.range(0, factors.size())
            .filter(i -> factors.get(i).carries() == basis)
            .max()
            .orElseThrow();
    if (edges.size() != factors.size()
        || blocks.stream()
            .anyMatch(
                block ->
                    !block.with(spanning, factors.get(spanning).code()).equals(blocks.get(0)))) {
      throw new IllegalArgumentException(
          "each factor needs its edges, and the blocks may differ only in the factor that they lie along");
    }
    List<ClassicalMap> merged = new ArrayList<>();
    for (int i = 0; i < factors.size(); i++) {
      List<ClassicalCode> parts =
          i == spanning
              ? blocks.stream().map(block -> block.factors().get(spanning).code()).toList()
              : List.of(factors.get(i).code());
      merged.add(
          factors.get(i).carries() == basis
              ? merge(parts, edges.get(i))
              : ClassicalMap.identity(parts.get(0)));
    }
    ancilla =
        new ProductCode(
            IntStream.range(0, factors.size())
                .mapToObj(
                    i -> new ProductCode.Factor(merged.get(i).from(), factors.get(i).carries()))
                .toList());
    int bit = 0;
    int check = 0;
    for (ProductCode block : blocks) {
      ClassicalCode part = block.factors().get(spanning).code();
      List<ClassicalMap> maps = new ArrayList<>(merged);
      maps.set(spanning, merged.get(spanning).onto(part, bit, check));
      toBlocks.add(new ProductMap(ancilla, block, basis, maps));
      bit += part.length();
      check += part.checks().rows();
    }
    IntStream.range(0, factors.size())
        .filter(i -> factors.get(i).carries() != basis)
        .forEach(i -> addMask(i, maskChecks));
  }

  static List<List<Integer>> chain(List<Integer> edge) {
    return IntStream.range(1, edge.size())
        .mapToObj(i -> List.of(edge.get(i - 1), edge.get(i)))
        .toList();
  }

  /** The map of an ancilla's factor into the blocks' factors, which lie side by side. */
  public static ClassicalMap merge(List<ClassicalCode> parts, Hyperedges lines) {
    List<Integer> bitOf = new ArrayList<>();
    int offset = 0;
    for (ClassicalCode part : parts) {
      for (int line = 0; line < part.dimension(); line++) {
        bitOf.add(offset + line);
      }
      offset += part.length();
    }
    List<List<Integer>> bits =
        lines.edges().stream().map(edge -> edge.stream().map(bitOf::get).toList()).toList();
    Set<Integer> unused = new HashSet<>(bitOf);
    bits.forEach(edge -> edge.forEach(unused::remove));
    ClassicalMap merged =
        ClassicalMap.identity(parts.stream().reduce(ClassicalCode::directSum).orElseThrow())
            .augment(bits.stream().flatMap(edge -> chain(edge).stream()).toList());
    if (!oneInEachPart(parts, lines)) {
      return merged.puncture(unused);
    }
    ClassicalMap narrow =
        merged.puncture(untouched(parts, lines.edges().get(0))).withoutEmptyChecks();
    return GppmShape.closesUp(parts.size(), parts.get(0).dimension()) ? narrow.closedUp() : narrow;
  }

  /** Whether there is a single edge, which has one line of each block. */
  private static boolean oneInEachPart(List<ClassicalCode> parts, Hyperedges lines) {
    List<Integer> edge = lines.edges().get(0);
    return lines.edges().size() == 1
        && edge.size() == parts.size()
        && IntStream.range(0, parts.size())
            .allMatch(i -> Math.min(edge.get(i) / parts.get(0).dimension(), parts.size() - 1) == i);
  }

  /** The bits outside the codewords of that edge's lines, which the product never touches. */
  private static Set<Integer> untouched(List<ClassicalCode> parts, List<Integer> edge) {
    Set<Integer> outside = new HashSet<>();
    int bit = 0;
    int line = 0;
    for (int i = 0; i < parts.size(); i++) {
      ClassicalCode part = parts.get(i);
      BitSet codeword = part.generator().row(edge.get(i) - line);
      for (int own = 0; own < part.length(); own++, bit++) {
        if (!codeword.get(own)) {
          outside.add(bit);
        }
      }
      line += part.dimension();
    }
    return outside;
  }

  private void addMask(int factor, Function<List<Integer>, List<List<Integer>>> maskChecks) {
    ClassicalCode code = ancilla.factors().get(factor).code();
    List<List<Integer>> lines = edges.get(factor).edges();
    lines.forEach(edge -> edge.forEach(line -> Objects.checkIndex(line, code.dimension())));
    Set<Integer> singletons =
        lines.stream()
            .filter(edge -> edge.size() == 1)
            .map(edge -> edge.get(0))
            .collect(Collectors.toSet());
    if (singletons.size() < code.dimension()) {
      List<ClassicalMap> maps = new ArrayList<>(ProductMap.identity(ancilla).factors());
      maps.set(
          factor,
          maps.get(factor)
              .augment(
                  lines.stream()
                      .filter(edge -> edge.size() > 1)
                      .flatMap(edge -> maskChecks.apply(edge).stream())
                      .toList())
              .puncture(singletons));
      if (singletons.size() == code.dimension() - 1) {
        // The mask has one codeword left, and needs only its bits.
        int left =
            IntStream.range(0, code.dimension())
                .filter(line -> !singletons.contains(line))
                .findFirst()
                .orElseThrow();
        maps.set(
            factor,
            ClassicalMap.identity(code)
                .puncture(untouched(List.of(code), List.of(left)))
                .withoutEmptyChecks());
      }
      masks.add(
          new Mask(
              factor,
              new ProductMap(
                  ancilla.with(factor, maps.get(factor).from()), ancilla, basis.other(), maps)));
    }
  }

  public Basis basis() {
    return basis;
  }

  /** The edges of each factor. */
  public List<Hyperedges> edges() {
    return edges;
  }

  /** The factor along which the blocks lie. */
  public int spanning() {
    return spanning;
  }

  public ProductCode ancilla() {
    return ancilla;
  }

  /** The ancilla's map into each block. */
  public List<ProductMap> toBlocks() {
    return Collections.unmodifiableList(toBlocks);
  }

  public List<Mask> masks() {
    return Collections.unmodifiableList(masks);
  }

  /** The ancilla, then the masks. */
  public List<ProductCode> helpers() {
    return Stream.concat(Stream.of(ancilla), masks.stream().map(mask -> mask.map().from()))
        .toList();
  }
}
