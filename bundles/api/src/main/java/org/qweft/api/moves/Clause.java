package org.qweft.api.moves;

/**
 * One part of a <em>reading</em>, which says what the results of a readout mean. An atom keeps its
 * latest result, so a result is named by the trap in which its atom rests.
 *
 * @param of each member stands for the parity of its atoms' results
 * @param pauli X or Z for a flip, and else empty
 * @param on for a flip, the atoms whose frame gets the Pauli if the same member of {@code of} is 1
 */
public record Clause(Use use, Pattern of, String pauli, Pattern on) {
  /** What the parities are for. */
  public enum Use {
    /** They are 0 unless there is a fault, and go to the decoder. */
    DETECTOR,
    /** They are logical bits, and go to consecutive slots. */
    OBSERVABLE,
    /** They update the Pauli frame. */
    FLIP
  }

  public static Clause detectors(Pattern of) {
    return new Clause(Use.DETECTOR, of, "", Pattern.NONE);
  }

  public static Clause observables(Pattern of) {
    return new Clause(Use.OBSERVABLE, of, "", Pattern.NONE);
  }

  public static Clause flips(Pattern of, String pauli, Pattern on) {
    return new Clause(Use.FLIP, of, pauli, on);
  }
}
