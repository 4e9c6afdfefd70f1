package org.qweft.api.schedule;

/** The states that factories make. */
public enum MagicState {
  T(1),
  CCZ(3);

  private final int blocks;

  MagicState(int blocks) {
    this.blocks = blocks;
  }

  /** How many blocks one state spans. */
  public int blocks() {
    return blocks;
  }
}
