package org.qweft.gadgets;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.ProductCode;

/**
 * Measures cells of one line of a block together with patches, and reads the patches out.
 *
 * <p>For Z, the strip HGP(H, R) has a cell beside each row of the block. One GPPM teleports the
 * patches to their rows of it, and puts the other rows in +. A second measures ZZ between the strip
 * and the block's column, in every row, so neither needs a mask. A row in + only gets a copy of its
 * cell's Z value, which the strip's readout in X erases. For X all is mirrored.
 */
public final class MagicPort {

  private final ProductCode block;
  private final Basis basis;
  private final List<Integer> lines;
  private final int side;

  /** The factor that runs along the measured line, where the strip has a repetition code. */
  private final int along;

  private final ProductCode strip;
  private final ProductCode patches;

  /** There is a patch for each of the lines: rows for Z, and columns for X. */
  public MagicPort(ProductCode block, int patchDistance, Basis basis, List<Integer> lines) {
    this.block = block;
    this.basis = basis;
    this.lines = List.copyOf(lines);
    side = block.factors().get(0).code().dimension();
    along = basis == Basis.Z ? 1 : 0;
    strip = block.with(along, ColumnPort.repetitions(1, patchDistance));
    patches = strip.with(1 - along, ColumnPort.repetitions(lines.size(), patchDistance));
  }

  public ProductCode strip() {
    return strip;
  }

  public ProductCode patches() {
    return patches;
  }

  /** The GPPM between the strip, which begins in the measured basis, and the patches. */
  public Ppm load() {
    return new Ppm(basis.other(), List.of(strip, patches), toPatches());
  }

  /** The GPPM between the block, at that place along its lines, and the strip. */
  public Ppm join(int place) {
    return new Ppm(basis, List.of(block, strip), toStrip(place));
  }

  /** The single patches, one for each line, as one block. */
  public CodeBlock bundle(Processor processor, List<ColumnPort.Patch> states, int distance) {
    return new PatchBundle(patches, lines.size(), distance, 1 - along).join(processor, states);
  }

  /** Ends the patches. Returns each one's product with its cell. */
  public List<Parity> measure(Processor processor, CodeBlock data, int place, CodeBlock states) {
    CodeBlock between = processor.prepare(strip, basis);
    List<Parity> loaded = processor.ppm(basis.other(), List.of(between, states), toPatches());
    Function<List<Integer>, Parity> left = processor.measure(states, basis);
    for (int line = 0; line < side; line++) {
      between.correct(basis, cell(line, 0), loaded.get(line));
      if (lines.contains(line)) {
        between.correct(basis.other(), cell(line, 0), left.apply(cell(lines.indexOf(line), 0)));
      }
    }
    List<Parity> products = processor.ppm(basis, List.of(data, between), toStrip(place));
    Function<List<Integer>, Parity> erased = processor.measure(between, basis.other());
    for (int line = 0; line < side; line++) {
      data.correct(basis, cell(line, place), erased.apply(cell(line, 0)));
    }
    return lines.stream().map(products::get).toList();
  }

  private List<Hyperedges> toPatches() {
    return oriented(
        new Hyperedges(
            IntStream.range(0, side)
                .mapToObj(
                    line ->
                        lines.contains(line)
                            ? List.of(line, side + lines.indexOf(line))
                            : List.of(line))
                .toList()),
        Hyperedges.singletons(List.of(0)));
  }

  private List<Hyperedges> toStrip(int place) {
    return oriented(
        Hyperedges.singletons(IntStream.range(0, side).boxed().toList()),
        new Hyperedges(List.of(List.of(place, side))));
  }

  private List<Integer> cell(int line, int place) {
    return oriented(line, place);
  }

  private <T> List<T> oriented(T ofLines, T ofPlaces) {
    return along == 1 ? List.of(ofLines, ofPlaces) : List.of(ofPlaces, ofLines);
  }
}
