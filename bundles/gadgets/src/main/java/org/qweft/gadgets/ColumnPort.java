package org.qweft.gadgets;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Memo;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;

/**
 * The codes and patterns that take one column of a store to patches. With H the store's classical
 * code and R a repetition code, the strip is HGP(H, R), and the patches are HGP(R, R), one for each
 * row.
 */
public final class ColumnPort {
  /**
   * One unrotated patch. Its data are d x d and then (d - 1) x (d - 1), row by row. An X check is
   * numbered by the data qubit to its left, and a Z check by the one above it.
   *
   * @param x the logical X in its frame
   */
  public record Patch(
      List<Integer> data,
      Map<Integer, Parity> xChecks,
      Map<Integer, Parity> zChecks,
      Parity x,
      Parity z) {}

  /** A code remembers its sweeps, so each is made once. */
  private static final Memo<List<Integer>, ClassicalCode> REPETITIONS = new Memo<>(1024);

  private final int distance;
  private final ProductCode store;
  private final ProductCode strip;
  private final ProductCode patches;
  private final int side;

  public ColumnPort(ProductCode store, int patchDistance) {
    this.store = store;
    distance = patchDistance;
    side = store.factors().get(0).code().dimension();
    strip = store.with(1, repetitions(1, patchDistance));
    patches = strip.with(0, repetitions(side, patchDistance));
  }

  /** So many repetition codes, with their bits shuffled into one another. */
  static ClassicalCode repetitions(int copies, int distance) {
    return REPETITIONS.get(List.of(copies, distance), key -> chains(copies, distance));
  }

  private static ClassicalCode chains(int copies, int distance) {
    String rows =
        IntStream.range(0, distance - 1)
            .mapToObj(
                row ->
                    IntStream.range(0, distance)
                        .mapToObj(column -> column == row || column == row + 1 ? "0" : "-")
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining(";"));
    return QuasiCyclic.parse(copies, rows).expand();
  }

  /** The blocks of that column's transfer, in the order of {@code GadgetModel.port}. */
  public List<ProductCode> blocks(int column) {
    return Stream.concat(
            Stream.of(joinStore(column).ancilla(), strip, joinPatches().ancilla(), patches),
            freeColumn(column).helpers().stream())
        .toList();
  }

  public ProductCode strip() {
    return strip;
  }

  public ProductCode patches() {
    return patches;
  }

  /** ZZ of each cell of the column with the strip's cell in its row. */
  public Ppm joinStore(int column) {
    return new Ppm(Basis.Z, List.of(store, strip), toStrip(column));
  }

  /** XX of each cell of the strip with its patch. */
  public Ppm joinPatches() {
    return new Ppm(Basis.X, List.of(strip, patches), toPatches());
  }

  /** X of each cell of the column, which takes a mask. */
  public Ppm freeColumn(int column) {
    return new Ppm(Basis.X, List.of(store), alone(column));
  }

  /**
   * Fresh patches with the Z value of each cell of the column. With {@code moves}, the cells are
   * left in +.
   */
  public List<Patch> fetch(Processor processor, CodeBlock from, int column, boolean moves) {
    CodeBlock between = processor.prepare(strip, Basis.X);
    CodeBlock to = processor.prepare(patches, Basis.Z);
    correct(between, Basis.X, 0, processor.ppm(Basis.Z, List.of(from, between), toStrip(column)));
    correct(to, Basis.Z, 0, processor.ppm(Basis.X, List.of(between, to), toPatches()));
    correct(to, Basis.X, 0, read(processor, between, Basis.Z));
    if (moves) {
      List<Parity> left = processor.ppm(Basis.X, List.of(from), alone(column));
      correct(to, Basis.Z, 0, left);
      correct(from, Basis.Z, column, left);
    }
    processor.detach(to);
    return IntStream.range(0, side)
        .mapToObj(
            row ->
                new Patch(
                    bundle().data(row).mapToObj(qubit -> to.atoms(0)[qubit]).toList(),
                    bundle().checks(to, Basis.X, row),
                    bundle().checks(to, Basis.Z, row),
                    to.frame(Basis.X, List.of(row, 0)),
                    to.frame(Basis.Z, List.of(row, 0))))
        .toList();
  }

  /** Hands the patches' qubits to a column that is in +, and ends the patches. */
  public void writeBack(Processor processor, List<Patch> rows, CodeBlock to, int column) {
    CodeBlock from = bundle().join(processor, rows);
    CodeBlock between = processor.prepare(strip, Basis.Z);
    correct(between, Basis.Z, 0, processor.ppm(Basis.X, List.of(between, from), toPatches()));
    correct(between, Basis.X, 0, read(processor, from, Basis.Z));
    correct(to, Basis.X, column, processor.ppm(Basis.Z, List.of(to, between), toStrip(column)));
    correct(to, Basis.Z, column, read(processor, between, Basis.X));
  }

  private List<Parity> read(Processor processor, CodeBlock block, Basis basis) {
    return IntStream.range(0, side)
        .mapToObj(row -> List.of(row, 0))
        .map(processor.measure(block, basis))
        .toList();
  }

  private void correct(CodeBlock block, Basis basis, int column, List<Parity> bits) {
    IntStream.range(0, side)
        .forEach(row -> block.correct(basis, List.of(row, column), bits.get(row)));
  }

  private Hyperedges allRows() {
    return Hyperedges.singletons(IntStream.range(0, side).boxed().toList());
  }

  private List<Hyperedges> toStrip(int column) {
    return List.of(allRows(), new Hyperedges(List.of(List.of(column, side))));
  }

  private List<Hyperedges> toPatches() {
    return List.of(
        new Hyperedges(IntStream.range(0, side).mapToObj(row -> List.of(row, side + row)).toList()),
        Hyperedges.singletons(List.of(0)));
  }

  private List<Hyperedges> alone(int column) {
    return List.of(allRows(), Hyperedges.singletons(List.of(column)));
  }

  private PatchBundle bundle() {
    return new PatchBundle(patches, side, distance, 0);
  }
}
