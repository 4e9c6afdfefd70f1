package org.qweft.api.schedule;

import java.util.List;
import java.util.stream.IntStream;

/** The batches of states that factories make: on a block's diagonal, or in all its cells. */
public enum MagicState {
  T(1, false),
  CCZ(3, false),
  T_BLOCK(1, true),
  CCZ_BLOCK(3, true);

  private final int blocks;
  private final boolean fillsBlock;

  MagicState(int blocks, boolean fillsBlock) {
    this.blocks = blocks;
    this.fillsBlock = fillsBlock;
  }

  /** How many blocks one state spans. */
  public int blocks() {
    return blocks;
  }

  public boolean fillsBlock() {
    return fillsBlock;
  }

  /** The T states, on the same cells, that these are distilled from. */
  public MagicState input() {
    return fillsBlock ? T_BLOCK : T;
  }

  /** How many states a batch has. */
  public int count(int side) {
    return fillsBlock ? side * side : side;
  }

  /** Where they lie. */
  public List<Cell> cells(int side) {
    return IntStream.range(0, count(side))
        .mapToObj(i -> new Cell(fillsBlock ? i / side : i, i % side))
        .toList();
  }
}
