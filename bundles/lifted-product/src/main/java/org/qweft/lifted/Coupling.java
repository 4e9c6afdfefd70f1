package org.qweft.lifted;

import java.util.List;

/**
 * The CNOTs between a row of checks and a row of data: each check meets the qubit {@code offset}
 * columns to its right, if there is one.
 */
record Coupling(int check, int data, int offset) {
  /**
   * A cyclic shift, in rows of that width. The checks that wrap around need a coupling of their
   * own.
   */
  static List<Coupling> cyclic(int check, int data, int shift, int width) {
    int offset = Math.floorMod(shift, width);
    return offset == 0
        ? List.of(new Coupling(check, data, 0))
        : List.of(new Coupling(check, data, offset), new Coupling(check, data, offset - width));
  }
}
