package org.qweft.api.moves;

import java.util.List;

/**
 * One operation of a routine. The next begins when it ends.
 *
 * @param detail a pulse's gate, a one-qubit gate, or the basis of a reset or a readout
 * @param when -1, or the place among its part's conditions of the one without which its light stays
 *     off
 */
public record Move(Kind kind, double duration, String detail, int when, List<Traps> traps) {
  public Move {
    traps = List.copyOf(traps);
  }

  /** What an operation does with its traps. */
  public enum Kind {
    /** Empties the zone, and fills these traps with fresh atoms. */
    LOAD,
    /** Switches an AOD's lines on at these places. */
    PICK,
    /** Shifts an AOD's lines by these amounts. A single amount is for all the lines. */
    MOVE,
    DROP,
    /**
     * Entangles the pairs between the first traps' two corners. The AODs of any others carry a
     * CNOT's controls.
     */
    PULSE,
    GATE,
    RESET,
    READOUT,
    WAIT,
    /** Fills these traps, and leaves the rest of the zone as it is. */
    FILL,
    /** Lets go of the atoms between the corners of each of these traps. */
    CLEAR,
    /** The atoms between the corners of each of these traps lie ready for the machine's user. */
    GIVE,
    /**
     * Shelves the atoms in these traps. Until they are let go, no light reaches them, and they read
     * 0.
     */
    HIDE,
    /** Each of these traps that has lost its atom gets a spare one. */
    REPLACE,
    /** Takes over those atoms, at these traps, from the machine whose number is the detail. */
    TAKE
  }

  /**
   * The crossings of some columns and rows.
   *
   * @param aod the AOD's number within the routine, or -1
   * @param atoms how many atoms a pick-up is meant to take
   */
  public record Traps(int aod, List<Integer> xs, List<Integer> ys, int atoms) {
    public Traps {
      xs = List.copyOf(xs);
      ys = List.copyOf(ys);
    }
  }
}
