package org.qweft.compiler;

import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;

/** A Pauli on one cell: what a program's Z on a qubit is, once the qubit's H frame is applied. */
record Operand(int block, Cell cell, Basis axis) {
  /** The line that a GPPM on this axis shares between blocks: the row for Z, the column for X. */
  int line() {
    return line(cell, axis);
  }

  static int line(Cell cell, Basis axis) {
    return axis == Basis.Z ? cell.row() : cell.column();
  }

  /** The cell on a shared line, at a place along it. */
  static Cell cell(Basis axis, int line, int along) {
    return axis == Basis.Z ? new Cell(line, along) : new Cell(along, line);
  }

  Operand otherAxis() {
    return new Operand(block, cell, axis.other());
  }
}
