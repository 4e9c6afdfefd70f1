package org.qweft.atoms;

import java.util.function.IntUnaryOperator;
import org.qweft.api.service.HardwareModel;

/**
 * A machine's floor: equal zones in a square, with a corridor above and to the left of each. A zone
 * leaves half a block free before its atoms and a whole block after, for lines that overhang.
 *
 * @param lines the side of the largest block that travels down a corridor
 * @param ancillaLines the side of the largest block of any kind
 */
record Grid(Motion motion, int zones, int lines, int ancillaLines) implements HardwareModel.Floor {
  /** An even number, so that each mask lies beside its ancilla. */
  int columns() {
    return Math.max(2, 2 * (int) Math.round(Math.sqrt(zones) / 2));
  }

  int rows() {
    return Math.max(1, (zones + columns() - 1) / columns());
  }

  int corridor() {
    return lines + 2;
  }

  /** The free sites between the corridor and a zone's first atom. */
  int margin() {
    return ancillaLines / 2 + 3;
  }

  /** From one zone to the next. */
  int pitch() {
    return corridor() + margin() + 2 * ancillaLines + 3;
  }

  /** Out of the zone, down one corridor, and down another. */
  @Override
  public double approach(int from, int to) {
    return motion.turns()
        * (motion.lift()
            + motion.move(pitch())
            + motion.move(
                (double) pitch() * (1 + apart(from, to, zone -> zone % columns(), columns())))
            + motion.move(
                (double) pitch() * (1 + apart(from, to, zone -> zone / columns(), rows()))));
  }

  private static int apart(int from, int to, IntUnaryOperator place, int size) {
    if (from == ANYWHERE && to == ANYWHERE) {
      return size - 1;
    }
    int known = place.applyAsInt(Math.max(from, to));
    return from == ANYWHERE || to == ANYWHERE
        ? Math.max(known, size - 1 - known)
        : Math.abs(place.applyAsInt(from) - place.applyAsInt(to));
  }

  /** A lone AOD carries the two halves of the data one after the other. */
  @Override
  public double visit() {
    double once = motion.turns() * entry();
    return motion.aods() == 2 ? once : 2 * (once + approach(ANYWHERE, ANYWHERE)) + motion.readout();
  }

  /** In from the door, a pulse, and out. */
  double entry() {
    return 2 * motion.move(pitch()) + motion.gate();
  }

  @Override
  public double hop() {
    return motion.turns() * (3 - motion.aods()) * (2 * motion.lift() + entry());
  }
}
