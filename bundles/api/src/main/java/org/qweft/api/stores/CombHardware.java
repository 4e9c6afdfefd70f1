package org.qweft.api.stores;

import org.qweft.api.floor.Span;

/** The costs of a {@link CombRound} on some hardware. */
public interface CombHardware {
  /**
   * Times are in nanoseconds.
   *
   * @param idleNoise what a round adds to an atom's error by idling and transfers
   * @param down the sites that the round needs, as {@code across} does for the other direction
   * @param load the time to fill a zone with the atoms
   */
  record Costs(
      double round,
      double idleNoise,
      long atoms,
      Span down,
      Span across,
      double load,
      double decoding) {}

  Costs costs(CombRound round);
}
