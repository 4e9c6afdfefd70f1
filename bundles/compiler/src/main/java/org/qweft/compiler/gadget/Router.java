package org.qweft.compiler.gadget;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Operand;

/**
 * Takes cells to any other places in three passes of at most l GPPMs: within lines, across them,
 * and within lines again.
 */
public final class Router {
  private final StepWriter out;
  private final ProductMeasurements products;

  public Router(StepWriter out) {
    this.out = out;
    products = new ProductMeasurements(out);
  }

  /**
   * Rearranges a block's cells, with the scratch block's help. Cells that are not named are lost.
   */
  public void permute(int block, List<Cell> from, List<Cell> to, Site site) {
    List<Cell> middle = middle(Basis.Z, from, to);
    int holder = pass(Basis.Z, block, block, from, middle, site);
    if (finish(Basis.Z, holder, block, middle, to, site) != block) {
      int scratch = out.scratchBlock();
      out.add(new Step.Prepare(block, Basis.Z, site));
      out.add(new Step.Cnot(scratch, block, site));
      int read = out.measure(scratch, Basis.X, to, site);
      IntStream.range(0, to.size())
          .forEach(i -> out.frame(new Operand(block, to.get(i), Basis.Z), Bits.of(read + i), site));
    }
  }

  /** H on each of these cells, which keep their places. */
  public void hadamard(int block, List<Cell> cells, Site site) {
    out.add(new Step.HSwap(block, site));
    permute(block, Operand.mirrored(cells), cells, site);
  }

  /** Where the first pass, within the axis's lines, must put the cells so that none meet later. */
  List<Cell> middle(Basis axis, List<Cell> from, List<Cell> to) {
    int[] sources = from.stream().mapToInt(cell -> Operand.line(cell, axis)).toArray();
    int[] targets = to.stream().mapToInt(cell -> Operand.line(cell, axis)).toArray();
    // Either end's own places spare a pass, if they will do.
    int[] places =
        Stream.of(from, to)
            .map(end -> end.stream().mapToInt(cell -> Operand.line(cell, axis.other())).toArray())
            .filter(own -> apart(sources, own) && apart(targets, own))
            .findFirst()
            .orElseGet(() -> EdgeColouring.of(sources, targets, out.side));
    return IntStream.range(0, places.length)
        .mapToObj(i -> Operand.cell(axis, sources[i], places[i]))
        .toList();
  }

  /**
   * The other two passes, to and fro between the scratch block and a spare one. Returns the block
   * that has the cells.
   */
  int finish(Basis axis, int holder, int spare, List<Cell> middle, List<Cell> to, Site site) {
    List<Cell> across =
        IntStream.range(0, to.size())
            .mapToObj(
                i ->
                    Operand.cell(
                        axis,
                        Operand.line(to.get(i), axis),
                        Operand.line(middle.get(i), axis.other())))
            .toList();
    return pass(
        axis, pass(axis.other(), holder, spare, middle, across, site), spare, across, to, site);
  }

  private boolean apart(int[] lines, int[] places) {
    return IntStream.range(0, lines.length)
            .map(i -> lines[i] * out.side + places[i])
            .distinct()
            .count()
        == lines.length;
  }

  /** Teleports each cell to a fresh block, within its line. */
  private int pass(Basis axis, int holder, int spare, List<Cell> from, List<Cell> to, Site site) {
    if (from.equals(to)) {
      return holder;
    }
    int fresh = holder == spare ? out.scratchBlock() : spare;
    out.add(new Step.Prepare(fresh, axis.other(), site));
    int[] joined =
        products.pairs(Operand.all(holder, from, axis), fresh, to, i -> Step.ALWAYS, site);
    int read = out.measure(holder, axis.other(), from, site);
    for (int i = 0; i < joined.length; i++) {
      out.frame(new Operand(fresh, to.get(i), axis.other()), Bits.of(joined[i]), site);
      out.frame(new Operand(fresh, to.get(i), axis), Bits.of(read + i), site);
    }
    return fresh;
  }
}
