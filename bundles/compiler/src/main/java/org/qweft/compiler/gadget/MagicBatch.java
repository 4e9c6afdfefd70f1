package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Operand;

/** The batch of magic states in use: state i starts at cell (i, i) of each of its blocks. */
final class MagicBatch {
  /** Where one block's states lie now: state i at (i + rows, i + columns), on this axis. */
  private static final class Block {
    private final int number;
    private int rows;
    private int columns;
    private Basis axis = Basis.Z;

    Block(int number) {
      this.number = number;
    }
  }

  private final StepWriter out;
  private final ProductMeasurements products;
  private final MagicState state;
  private final List<Integer> numbers = new ArrayList<>();
  private final BitSet unused = new BitSet();
  private List<Block> blocks = List.of();

  MagicBatch(StepWriter out, MagicState state) {
    this.out = out;
    this.state = state;
    products = new ProductMeasurements(out);
  }

  /** How many states are left, after taking a new batch if there were none. */
  int refill(Site site) {
    if (unused.isEmpty()) {
      while (numbers.size() < state.blocks()) {
        numbers.add(out.block(Role.MAGIC));
      }
      out.add(new Step.Supply(state, numbers, site));
      blocks = numbers.stream().map(Block::new).toList();
      unused.set(0, out.side);
    }
    return unused.cardinality();
  }

  /** Picks an unused state; where it can, one that lies on the operand's line already. */
  int take(Operand near, Site site) {
    Block block = face(0, near.axis(), site);
    int inLine = Math.floorMod(near.line() - Operand.line(cell(block, 0), near.axis()), out.side);
    int index = unused.get(inLine) ? inLine : unused.nextSetBit(0);
    unused.clear(index);
    return index;
  }

  /** Measures the operand together with one part of a state. Returns the outcome's slot. */
  int join(Operand operand, int part, int index, int guard, Site site) {
    Block block = face(part, operand.axis(), site);
    int shift =
        Math.floorMod(operand.line() - Operand.line(cell(block, index), operand.axis()), out.side);
    if (shift != 0) {
      Cell by = Operand.cell(operand.axis(), shift, 0);
      out.add(new Step.Translate(block.number, by.row(), by.column(), Step.ALWAYS, site));
      block.rows = (block.rows + by.row()) % out.side;
      block.columns = (block.columns + by.column()) % out.side;
    }
    return products.pair(operand, block.number, cell(block, index), guard, site);
  }

  /** Reads one part of these states out, and the whole block once the batch is spent. */
  int[] readOut(int part, List<Integer> indices, Site site) {
    Block block = blocks.get(part);
    List<Cell> cells = new ArrayList<>(indices.size());
    indices.forEach(index -> cells.add(cell(block, index)));
    int[] outcomes = new int[cells.size()];
    if (unused.isEmpty()) {
      int first = out.measure(block.number, block.axis.other(), cells, site);
      Arrays.setAll(outcomes, i -> first + i);
      return outcomes;
    }
    if (cells.size() == 1) {
      return new int[] {
        products.single(
            new Operand(block.number, cells.get(0), block.axis.other()), Step.ALWAYS, site)
      };
    }
    // The rectangle around the cells holds no other state, so one GPPM reads them all.
    int first = out.slots(cells.size() * cells.size());
    out.add(
        new Step.Gppm(
            block.axis.other(),
            List.of(block.number),
            Hyperedges.singletons(cells.stream().map(Cell::row).toList()),
            Hyperedges.singletons(cells.stream().map(Cell::column).toList()),
            first,
            Step.ALWAYS,
            site));
    Arrays.setAll(outcomes, i -> first + i * (cells.size() + 1));
    return outcomes;
  }

  /** Gives up the states that are left. */
  void discard(Site site) {
    if (!unused.isEmpty()) {
      blocks.forEach(block -> out.measure(block.number, Basis.Z, List.of(), site));
    }
    unused.clear();
  }

  private Block face(int part, Basis axis, Site site) {
    Block block = blocks.get(part);
    if (block.axis != axis) {
      out.add(new Step.HSwap(block.number, site));
      int rows = block.rows;
      block.rows = block.columns;
      block.columns = rows;
      block.axis = axis;
    }
    return block;
  }

  private Cell cell(Block block, int index) {
    return new Cell((index + block.rows) % out.side, (index + block.columns) % out.side);
  }
}
