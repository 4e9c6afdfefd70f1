package org.qweft.api.patches;

import java.util.List;

/**
 * All that the time of a beat depends on. In a beat each patch takes at most one CNOT, and then all
 * run a syndrome round, in the middle of which some may take an S and an H.
 *
 * @param waves the sets of patches that fly to their partners and back, one set after another
 * @param delivery the slots that the farthest fresh patch passes, or 0
 * @param deliveryTurns 0 if fresh patches arrive while the waves fly; else in how many turns they
 *     come after them
 * @param sTurns in how many turns the AODs make the S gates
 * @param waits whether the beat must first wait for the last one's outcomes
 * @param readsEarly whether an S waits for an outcome of this same beat
 * @param decisions the longest chain of readouts, at its start, whose bases each depend on the one
 *     before
 * @param aods the most that are in use at once
 */
public record BeatShape(
    List<Reach> waves,
    int delivery,
    int deliveryTurns,
    int sTurns,
    int hTurns,
    boolean waits,
    boolean readsEarly,
    int decisions,
    int aods) {
  /** A round takes this many AODs, and so does an S or an H in one row of slots. */
  public static final int LEAST_AODS = 4;

  /**
   * The longest ways of one wave, in slots.
   *
   * @param wide whether it uses the outer lanes too
   */
  public record Reach(int across, int down, boolean wide) {}

  public BeatShape {
    waves = List.copyOf(waves);
  }
}
