package org.qweft.atoms;

import org.qweft.api.service.HardwareModel;

/**
 * A machine's floor: equal zones in a square, with a corridor above and to the left of each. A zone
 * leaves half a block free before its atoms and a whole block after, for lines that overhang.
 */
final class Grid implements HardwareModel.Floor {
  private final Motion motion;
  private final int lines;
  private final int ancillaLines;
  private final int hostLines;
  private final int columns;
  private final int rows;

  /** The time of a move over so many zones. The first entry is that of leaving a zone. */
  private final double[] across;

  /**
   * The sides of the largest block that is folded, of the largest of any kind, and of the largest
   * that is visited.
   */
  Grid(Motion motion, int zones, int lines, int ancillaLines, int hostLines) {
    this.hostLines = hostLines;
    this.motion = motion;
    this.lines = lines;
    this.ancillaLines = ancillaLines;
    columns = Math.max(2, 2 * (int) Math.round(Math.sqrt(zones) / 2));
    rows = Math.max(1, (zones + columns - 1) / columns);
    across = new double[Math.max(rows, columns) + 1];
    for (int i = 0; i < across.length; i++) {
      across[i] = motion.move((double) pitch() * i);
    }
    across[0] = motion.lift() + across[1];
  }

  /** An even number, so that each mask lies beside its ancilla. */
  int columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  Motion motion() {
    return motion;
  }

  int corridor() {
    return hostLines + 2;
  }

  /** The free sites between the corridor and a zone's first atom. */
  int margin() {
    return Math.max(lines / 2, ancillaLines / 4) + 3;
  }

  /** From one zone to the next. */
  int pitch() {
    return corridor() + margin() + Math.max(2 * lines, ancillaLines) + 3;
  }

  /** Out of the zone, down one corridor, and down another. */
  @Override
  public double approach(int from, int to) {
    return motion.turns()
        * (across[0]
            + across[
                1 + apart(from < 0 ? from : from % columns, to < 0 ? to : to % columns, columns)]
            + across[
                1 + apart(from < 0 ? from : from / columns, to < 0 ? to : to / columns, rows)]);
  }

  private static int apart(int from, int to, int size) {
    if (from == ANYWHERE && to == ANYWHERE) {
      return size - 1;
    }
    int known = Math.max(from, to);
    return from == ANYWHERE || to == ANYWHERE
        ? Math.max(known, size - 1 - known)
        : Math.abs(from - to);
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

  @Override
  public double area() {
    double site = motion.spacing() / 1000;
    return (columns * pitch() + corridor()) * site * (rows * pitch() + corridor()) * site;
  }
}
