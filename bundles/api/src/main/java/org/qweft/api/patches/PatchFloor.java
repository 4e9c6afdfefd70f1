package org.qweft.api.patches;

/**
 * Where patches lie: a grid of slots, numbered row by row. A patch's block number is its slot.
 *
 * @param columns one more than a multiple of three, so that pairs of columns can lie between
 *     columns of short-lived patches
 */
public record PatchFloor(int rows, int columns) {
  /** The nearly square floor with at least so many slots. */
  public static PatchFloor of(int slots) {
    int columns = 1 + 3 * (int) Math.max(1, Math.ceil((Math.sqrt(slots) - 1) / 3));
    return new PatchFloor((slots + columns - 1) / columns, columns);
  }

  public int slots() {
    return rows * columns;
  }

  public int row(int slot) {
    return slot / columns;
  }

  public int column(int slot) {
    return slot % columns;
  }

  /** How many slots a patch passes on its way in from the nearest edge. */
  public int fromEdge(int slot) {
    return 1
        + Math.min(
            Math.min(row(slot), rows - 1 - row(slot)),
            Math.min(column(slot), columns - 1 - column(slot)));
  }
}
