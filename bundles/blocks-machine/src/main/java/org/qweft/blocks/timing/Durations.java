package org.qweft.blocks.timing;

import java.util.List;

/**
 * How long each kind of instruction takes on one design, in nanoseconds. It is all that the timing
 * knows of the codes.
 *
 * @param preparation of a block in the processor; {@code storePreparation} is a store's
 * @param ancillas by the number of the GPPM's shape
 * @param intake of one part of a state, at a magic port
 * @param longestMaking of any ancilla or scratch block
 */
public record Durations(
    double round,
    double preparation,
    double storePreparation,
    double readout,
    double decoding,
    double hSwap,
    double czS,
    double translation,
    List<Ancilla> ancillas,
    Ancilla switchingIn,
    Ancilla switchingOut,
    Ancilla intake,
    double longestMaking) {
  /**
   * An ancilla's times: from a free factory until it can leave, one of its rounds, and its
   * decoding.
   */
  public record Ancilla(double making, double round, double decoding, boolean narrow) {}
}
