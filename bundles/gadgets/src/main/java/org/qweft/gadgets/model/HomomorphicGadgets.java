package org.qweft.gadgets.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Memo;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.code.Travel;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.service.GadgetModel;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.Lines;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.MagicPort;
import org.qweft.gadgets.Ppm;

/** Sizes each ancilla and mask as the physical circuit builds them. */
@Component
public final class HomomorphicGadgets implements GadgetModel {
  /** So many copies of a code's classical code, side by side. */
  private record Row(Code code, int copies) {}

  /** The bits of a canonical codeword, and the checks that meet them. */
  private record Support(int bits, int checks) {}

  private final Memo<Row, ClassicalCode> sums = new Memo<>(2048);
  private final Memo<List<Object>, Lines> bridges = new Memo<>(1 << 14);
  private final Memo<List<Object>, BlockShape.Factor> closedUp = new Memo<>(1 << 12);
  private final Memo<Code, Support> supports = new Memo<>(2048);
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
    BlockShape.Factor merged =
        merged(new Row(code, shape.blocks()), shape.spanning(), shape.isNarrow(code.side()));
    GppmShape.Lines shared = shape.shared();
    BlockShape ancilla = new BlockShape(plain, merged);
    if (shared.singles() == code.side()) {
      return List.of(ancilla);
    }
    Support kept =
        shared.singles() == code.side() - 1
            ? supports.get(code, this::largestSupport)
            : new Support(
                plain.bits() - shared.singles(),
                plain.checks() + shared.edges() - shared.singles());
    return List.of(
        ancilla,
        new BlockShape(
            new BlockShape.Factor(
                kept.bits(), kept.checks(), plain.degree(), travel(new Row(code, 1), shared)),
            merged));
  }

  private BlockShape.Factor merged(Row row, GppmShape.Lines lines, boolean narrow) {
    Code code = row.code();
    if (narrow && GppmShape.closesUp(row.copies(), code.side())) {
      // A gap counts a block as twice its side.
      List<Integer> edge =
          Stream.concat(
                  Stream.of(lines.first()),
                  lines.gaps().stream().map(gap -> lines.first() + gap - code.side()))
              .toList();
      return closedUp.get(
          List.of(code, edge),
          key ->
              Ppm.merge(
                      Collections.nCopies(row.copies(), classical(code)),
                      new Hyperedges(List.of(edge)))
                  .from()
                  .size());
    }
    BlockShape.Factor plain = code.shape().vertical();
    Support part =
        narrow
            ? supports.get(code, this::largestSupport)
            : new Support(plain.bits() - code.side(), plain.checks());
    return new BlockShape.Factor(
        row.copies() * part.bits() + (narrow ? 0 : lines.used()),
        row.copies() * part.checks() + lines.used() - lines.edges(),
        plain.degree(),
        travel(row, lines));
  }

  /** All lines of a cyclic code are alike. For any other, this bounds them. */
  private Support largestSupport(Code code) {
    ClassicalCode classical = classical(code);
    BitMatrix words = classical.generator();
    BitMatrix checks = classical.checks();
    int met = 0;
    for (int line = 0; line < (code.cyclic() ? 1 : words.rows()); line++) {
      BitSet word = words.row(line);
      met =
          Math.max(
              met,
              (int)
                  IntStream.range(0, checks.rows())
                      .filter(i -> checks.row(i).intersects(word))
                      .count());
    }
    return new Support(words.heaviestRow(), met);
  }

  private Travel travel(Row row, GppmShape.Lines lines) {
    if (lines.gaps().isEmpty()) {
      return row.copies() == 1 ? row.code().shape().vertical().travel() : sum(row).lines().travel();
    }
    List<Lines> added =
        lines.gaps().stream()
            .map(gap -> bridges.get(List.of(row, gap), key -> bridge(row, gap)))
            .toList();
    return added
        .get(0)
        .sweep()
        .travel(added.stream().flatMap(own -> own.gaps().stream()).distinct().sorted().toList());
  }

  /** The row with one added check across that gap. Where the check begins makes no difference. */
  private Lines bridge(Row row, int gap) {
    int side = row.code().side();
    int blocks = (gap + side) / (2 * side);
    int lines = gap - 2 * side * blocks;
    int first = Math.max(0, -lines);
    int last = blocks * row.code().shape().vertical().bits() + first + lines;
    return sum(row).augment(List.of(List.of(first, last))).lines();
  }

  private ClassicalCode sum(Row row) {
    return sums.get(
        row,
        key ->
            Collections.nCopies(row.copies(), classical(row.code())).stream()
                .reduce(ClassicalCode::directSum)
                .orElseThrow());
  }

  @Override
  public List<BlockShape> codeSwitch(Code from, Code to) {
    return switches.get(List.of(from, to), key -> buildSwitch(from, to));
  }

  @Override
  public List<BlockShape> port(Code store, int patchDistance) {
    return ports.get(List.of(store, patchDistance), key -> buildPort(store, patchDistance));
  }

  /**
   * The first column's blocks. Where lines are closed up, each column has a sweep of its own, so
   * they get room for all.
   */
  private List<BlockShape> buildPort(Code store, int patchDistance) {
    ColumnPort port = new ColumnPort(ProductCode.power(classical(store), 2), patchDistance);
    List<BlockShape> blocks = new ArrayList<>(shapes(port.blocks(0)));
    for (int column = 1; column < store.side() && GppmShape.closesUp(1, store.side()); column++) {
      List<BlockShape> others = shapes(port.blocks(column));
      for (int i = 0; i < blocks.size(); i++) {
        blocks.set(
            i,
            new BlockShape(
                withRoomFor(blocks.get(i).vertical(), others.get(i).vertical()),
                withRoomFor(blocks.get(i).horizontal(), others.get(i).horizontal())));
      }
    }
    return blocks;
  }

  private static BlockShape.Factor withRoomFor(BlockShape.Factor own, BlockShape.Factor other) {
    Travel travel = own.travel();
    int overhang =
        Math.max(
            travel.overhang(),
            other.travel().overhang() + Math.max(0, other.travel().lines() - travel.lines()));
    return new BlockShape.Factor(
        own.bits(),
        own.checks(),
        own.degree(),
        new Travel(travel.lines(), travel.pulses(), overhang, travel.whole(), travel.half()));
  }

  /** A single patch is sized for the last row, whose added check has the longest way. */
  @Override
  public List<BlockShape> intake(Code code, int patchDistance, boolean column) {
    return ports.get(
        List.of(code, patchDistance, column),
        key -> {
          MagicPort port =
              new MagicPort(
                  ProductCode.power(classical(code), 2),
                  patchDistance,
                  Basis.Z,
                  IntStream.range(column ? 0 : code.side() - 1, code.side()).boxed().toList());
          return shapes(
              List.of(port.strip(), port.patches(), port.load().ancilla(), port.join(0).ancilla()));
        });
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
