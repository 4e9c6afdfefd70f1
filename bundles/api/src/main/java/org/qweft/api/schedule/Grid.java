package org.qweft.api.schedule;

/** How a block's logical qubits are arranged. A surface-code patch has a single cell. */
public record Grid(int rows, int columns) {
  public static final Grid CELL = new Grid(1, 1);

  public Grid {
    if (rows < 1 || columns < 1) {
      throw new IllegalArgumentException("a grid needs a row and a column");
    }
  }

  public static Grid square(int side) {
    return new Grid(side, side);
  }

  public int cells() {
    return rows * columns;
  }
}
