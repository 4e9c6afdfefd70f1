package org.qweft.api.patches;

/**
 * Where patches lie: a grid of slots, numbered row by row. A patch's block number is its slot.
 *
 * @param columns one more than a multiple of three, so that pairs of columns can lie between
 *     columns of short-lived patches
 */
public record PatchFloor(int rows, int columns) {
  /**
   * With no more columns than this, a street on the right would cost more room than it saves time.
   */
  private static final int ONE_SIDED = 4;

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

  /** The slots that a flight between the two passes, along a row and down a column. */
  public int distance(int from, int to) {
    return Math.abs(row(from) - row(to)) + Math.abs(column(from) - column(to));
  }

  /** The slot that lies that part of the straight way from one to the other. */
  public int between(int from, int to, double part) {
    return (int) Math.round(row(from) + part * (row(to) - row(from))) * columns
        + (int) Math.round(column(from) + part * (column(to) - column(from)));
  }

  /** Whether fresh patches also come from the right, and not from the left alone. */
  public boolean isTwoSided() {
    return columns > ONE_SIDED;
  }

  /** Whether a fresh patch for that slot waits at the right end of its row. */
  public boolean fromRight(int slot) {
    return isTwoSided() && 2 * column(slot) >= columns;
  }

  /** How many slots a patch passes on its way in along its row. */
  public int fromEdge(int slot) {
    return fromRight(slot) ? columns - column(slot) : 1 + column(slot);
  }
}
