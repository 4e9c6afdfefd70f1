package org.qweft.api.patches;

/** The times of single patches on some hardware, in nanoseconds. */
public interface PatchHardware {
  /**
   * The parts of a beat, in order, and what they add to the error of a patch's mean atom.
   *
   * @param decision a decoding, and then the readouts whose bases it gives
   * @param chain how many of those follow each other
   * @param waiting for the last beat's outcomes
   * @param flights the CNOTs, and the arrival of fresh patches
   * @param reaction an early readout and its decoding
   * @param folds the S and H gates, which lengthen the round
   * @param noise of every patch, by idling and by the transfers of its checks
   * @param cnotNoise more, by their own transfers, for patches with a CNOT
   * @param foldNoise the same for patches with an S or an H
   */
  record Times(
      double decision,
      int chain,
      double waiting,
      double flights,
      double reaction,
      double folds,
      double round,
      double noise,
      double cnotNoise,
      double foldNoise) {
    public double decisions() {
      return chain * decision;
    }

    public double total() {
      return decisions() + waiting + flights + reaction + folds + round;
    }
  }

  Times times(BeatShape beat, PatchCode code);
}
