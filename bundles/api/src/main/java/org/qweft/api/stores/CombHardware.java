package org.qweft.api.stores;

/** The costs of a {@link CombRound} on some hardware. */
public interface CombHardware {
  /**
   * Times are in nanoseconds.
   *
   * @param idleNoise what a round adds to an atom's error by idling, transfers and loss
   * @param atoms with the spares that stand in for lost ones
   * @param lines the side of the smallest block whose zone has room for the round
   * @param load the time to fill a zone with the atoms
   */
  record Costs(
      double round, double idleNoise, long atoms, int lines, double load, double decoding) {}

  Costs costs(CombRound round);
}
