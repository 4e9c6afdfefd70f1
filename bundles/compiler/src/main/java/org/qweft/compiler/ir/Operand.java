package org.qweft.compiler.ir;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;

/** A Pauli on one cell: what a program's Z on a qubit is, once the qubit's H frame is applied. */
public record Operand(int block, Cell cell, Basis axis) {
  /** The line that a GPPM on this axis shares between blocks: the row for Z, the column for X. */
  public int line() {
    return line(cell, axis);
  }

  public static int line(Cell cell, Basis axis) {
    return axis == Basis.Z ? cell.row() : cell.column();
  }

  /** The place along that line. */
  public int along() {
    return line(cell, axis.other());
  }

  public static List<Operand> all(int block, List<Cell> cells, Basis axis) {
    return cells.stream().map(cell -> new Operand(block, cell, axis)).toList();
  }

  public static List<Cell> cells(List<Operand> operands) {
    return operands.stream().map(Operand::cell).toList();
  }

  /** Where an H-SWAP takes the cells. */
  public static List<Cell> mirrored(List<Cell> cells) {
    List<Cell> mirrored = new ArrayList<>(cells.size());
    cells.forEach(cell -> mirrored.add(new Cell(cell.column(), cell.row())));
    return mirrored;
  }

  /** The cell on a shared line, at a place along it. */
  public static Cell cell(Basis axis, int line, int along) {
    return axis == Basis.Z ? new Cell(line, along) : new Cell(along, line);
  }

  public Operand otherAxis() {
    return new Operand(block, cell, axis.other());
  }
}
