package org.qweft.api.patches;

/** The times of single patches on some hardware, in nanoseconds. */
public interface PatchHardware {
  /**
   * The parts of a beat, in order.
   *
   * @param waiting for the last beat's outcomes
   * @param flights the CNOTs, and the arrival of fresh patches
   * @param reaction an early readout and its decoding
   * @param folds the S and H gates, which lengthen the round
   * @param noise what the beat adds to an atom's error by idling, transfers and loss
   */
  record Times(
      double waiting, double flights, double reaction, double folds, double round, double noise) {
    public double total() {
      return waiting + flights + reaction + folds + round;
    }
  }

  Times times(BeatShape beat, PatchCode code);

  /** The side of a slot, in millimetres. */
  double slotSide(PatchCode code);

  /** One straight flight over so many millimetres, with its pick-up and drop-off. */
  double flight(double millimetres);
}
