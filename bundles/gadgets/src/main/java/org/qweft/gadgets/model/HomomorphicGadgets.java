package org.qweft.gadgets.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.code.Travel;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.service.GadgetModel;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.codes.Sweep;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Ppm;

/** Sizes each ancilla and mask as the physical circuit builds them. */
@Component
public final class HomomorphicGadgets implements GadgetModel {
  /** So many copies of a code's classical code, side by side. */
  private record Row(Code code, int copies) {}

  private final Memo<Row, Sweep> sweeps = new Memo<>(2048);
  private final Memo<List<Code>, List<BlockShape>> switches = new Memo<>(2048);
  private final Memo<List<Object>, List<BlockShape>> ports = new Memo<>(2048);
  private final Memo<Code, ClassicalCode> expanded = new Memo<>(2048);

  @Override
  public String name() {
    return "homomorphic";
  }

  /** An X-type GPPM is the mirror image of a Z-type one. */
  @Override
  public List<BlockShape> gppm(Code code, GppmShape shape) {
    BlockShape.Factor plain = code.shape().vertical();
    GppmShape.Lines spanning = shape.spanning();
    BlockShape.Factor merged =
        new BlockShape.Factor(
            shape.blocks() * (plain.bits() - code.side()) + spanning.used(),
            shape.blocks() * plain.checks() + spanning.used() - spanning.edges(),
            plain.degree(),
            travel(new Row(code, shape.blocks()), spanning));
    GppmShape.Lines shared = shape.shared();
    BlockShape ancilla = new BlockShape(plain, merged);
    if (shared.singles() == code.side()) {
      return List.of(ancilla);
    }
    BlockShape.Factor masked =
        new BlockShape.Factor(
            plain.bits() - shared.singles(),
            plain.checks() + shared.edges() - shared.singles(),
            plain.degree(),
            travel(new Row(code, 1), shared));
    return List.of(ancilla, new BlockShape(masked, merged));
  }

  private Travel travel(Row row, GppmShape.Lines lines) {
    int side = row.code().side();
    int bits = row.code().shape().vertical().bits();
    SortedSet<Integer> gaps = new TreeSet<>();
    for (int gap : lines.gaps()) {
      gaps.add(0);
      gaps.add(gap + (gap + side) / (2 * side) * (bits - 2 * side));
    }
    return sweeps
        .get(
            row,
            key ->
                Collections.nCopies(row.copies(), classical(row.code())).stream()
                    .reduce(ClassicalCode::directSum)
                    .orElseThrow()
                    .lines()
                    .sweep())
        .travel(List.copyOf(gaps));
  }

  @Override
  public List<BlockShape> codeSwitch(Code from, Code to) {
    return switches.get(List.of(from, to), key -> buildSwitch(from, to));
  }

  @Override
  public List<BlockShape> port(Code store, int patchDistance) {
    return ports.get(
        List.of(store, patchDistance),
        key ->
            shapes(new ColumnPort(ProductCode.power(classical(store), 2), patchDistance).blocks()));
  }

  private List<BlockShape> buildSwitch(Code from, Code to) {
    int side = from.side();
    Hyperedges all = consecutive(Collections.nCopies(side, 1));
    Hyperedges pairs =
        new Hyperedges(IntStream.range(0, side).mapToObj(i -> List.of(i, side + i)).toList());
    ProductCode between = ProductCode.hypergraph(classical(from), classical(to));
    return shapes(
        List.of(
            new Ppm(
                    Basis.Z,
                    List.of(ProductCode.power(classical(from), 2), between),
                    List.of(all, pairs))
                .ancilla(),
            new Ppm(
                    Basis.X,
                    List.of(between, ProductCode.power(classical(to), 2)),
                    List.of(pairs, all))
                .ancilla(),
            between));
  }

  /** A block needs d rounds unless metachecks guard the checks that start out random. */
  @Override
  public List<PpmCost> acrossDimensions(Code code) {
    return IntStream.rangeClosed(2, 4)
        .mapToObj(
            dimensions -> {
              ProductCode block = ProductCode.power(classical(code), dimensions);
              List<ProductCode> helpers =
                  new Ppm(
                          Basis.Z,
                          List.of(block),
                          Collections.nCopies(dimensions, consecutive(List.of(1))))
                      .helpers();
              boolean singleShot = block.size(2) > 0 && block.size(-2) > 0;
              return new PpmCost(
                  dimensions,
                  block.size(0),
                  Math.round(Math.pow(code.side(), dimensions)),
                  helpers.stream().mapToLong(helper -> helper.size(0)).sum(),
                  singleShot ? 1 : code.d());
            })
        .toList();
  }

  private static List<BlockShape> shapes(List<ProductCode> codes) {
    return codes.stream()
        .map(
            code ->
                new BlockShape(
                    code.factors().get(0).code().size(), code.factors().get(1).code().size()))
        .toList();
  }

  private ClassicalCode classical(Code code) {
    return expanded.get(
        code, key -> QuasiCyclic.parse(code.circulant(), code.exponents()).expand());
  }

  private static Hyperedges consecutive(List<Integer> sizes) {
    List<List<Integer>> edges = new ArrayList<>();
    int next = 0;
    for (int size : sizes) {
      edges.add(IntStream.range(next, next + size).boxed().toList());
      next += size;
    }
    return new Hyperedges(edges);
  }
}
