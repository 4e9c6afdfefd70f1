package org.qweft.compiler.gadget;

import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.ProductMeasurements;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * A CNOT or CZ that also applies S to its operands, at no further GPPM. Its scratch cell holds a
 * copy of the first operand, and later of the second, so an S on the cell at that time acts on
 * them. CZ-S gives that S on the diagonal, and a translation takes the cell there.
 */
public final class TurnedCouples {
  private final StepWriter out;
  private final ProductMeasurements products;

  public TurnedCouples(StepWriter out) {
    this.out = out;
    products = new ProductMeasurements(out);
  }

  /** Two blocks of one qubit each may have a transversal CNOT, which is cheaper still. */
  public boolean suits(Op.ControlledPauli gate) {
    return gate.operands().stream().anyMatch(on -> out.occupied(on.block()) != 1);
  }

  /** Each turn is of 0, 2 or 6 eighths. */
  public void write(Op.ControlledPauli gate, int firstTurn, int secondTurn) {
    Site site = gate.site();
    Operand first = gate.operands().get(0);
    Operand second = gate.operands().get(1);
    Cell cell = Operand.cell(first.axis(), first.line(), second.line());
    int scratch = out.scratch(firstTurn == 0 ? first.axis().other() : Basis.X, site);
    if (firstTurn != 0) {
      out.add(new Step.CzS(scratch, site));
      shift(scratch, cell.column() - cell.row(), site);
    }
    Expr copied = Bits.of(products.pair(first, scratch, cell, Step.ALWAYS, site));
    if (first.axis() == second.axis()) {
      cell = mirror(scratch, cell, site);
    }
    Expr joined = Bits.of(products.pair(second, scratch, cell, Step.ALWAYS, site));
    if (secondTurn != 0) {
      cell = second.axis() == Basis.X ? mirror(scratch, cell, site) : cell;
      shift(scratch, cell.row() - cell.column(), site);
      cell = new Cell(cell.row(), cell.row());
      out.add(new Step.CzS(scratch, site));
    }
    Expr read =
        Bits.of(
            out.measure(
                scratch, secondTurn == 0 ? second.axis().other() : Basis.X, List.of(cell), site));
    // A copy that came out flipped turns the other way. Seen from the X axis, so does an i-state.
    out.frame(
        first,
        firstTurn == 0
            ? joined
            : flipped(Bits.xor(joined, copied), (firstTurn == 6) == (first.axis() == Basis.Z)),
        site);
    Expr undone = Bits.xor(copied, read);
    out.frame(
        second,
        secondTurn == 0 ? undone : flipped(Bits.xor(undone, joined), secondTurn == 6),
        site);
  }

  private static Expr flipped(Expr bit, boolean flips) {
    return flips ? Bits.not(bit) : bit;
  }

  private Cell mirror(int block, Cell cell, Site site) {
    out.add(new Step.HSwap(block, site));
    return new Cell(cell.column(), cell.row());
  }

  private void shift(int block, int columns, Site site) {
    if (columns != 0) {
      out.add(new Step.Translate(block, 0, Math.floorMod(columns, out.side), Step.ALWAYS, site));
    }
  }
}
