package org.qweft.stim;

import java.util.List;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/** A store in a physical circuit, with its port. */
interface PhysicalStore {
  /**
   * Fresh patches with the Z value of each cell of the column. With {@code moves}, the cells are
   * left in +.
   */
  List<ColumnPort.Patch> fetch(int column, boolean moves);

  /** Hands the patches' qubits to a column that is in +, and ends the patches. */
  void writeBack(List<ColumnPort.Patch> patches, int column);

  /** Adds a Pauli to the frame if the bit is 1. */
  void correct(Basis basis, Cell cell, Parity bit);

  /** An HGP block, whose port takes a whole column. */
  record Product(Processor processor, CodeBlock block, ColumnPort port) implements PhysicalStore {
    @Override
    public List<ColumnPort.Patch> fetch(int column, boolean moves) {
      return port.fetch(processor, block, column, moves);
    }

    @Override
    public void writeBack(List<ColumnPort.Patch> patches, int column) {
      port.writeBack(processor, patches, block, column);
    }

    @Override
    public void correct(Basis basis, Cell cell, Parity bit) {
      block.correct(basis, List.of(cell.row(), cell.column()), bit);
    }
  }
}
