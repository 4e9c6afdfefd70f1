package org.qweft.replay;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;

/** An AOD that is switched on: its lines, and the atom at each crossing. */
final class Aod {
  static final int NONE = -1;

  /** Receives an atom and its place. */
  interface Visitor {
    void visit(int x, int y, int atom);
  }

  int[] xs;
  int[] ys;

  /** The rectangle that its traps have visited since it was switched on, and that time. */
  MoveFile.Box visited;

  final double since;

  private final int[] atoms;
  private final double gap;

  /** The least and the most place of each of its columns, and of each of its rows. */
  private final int[][] least;

  private final int[][] most;

  /** Takes whatever atoms {@code lift} finds at the crossings. */
  Aod(int[] xs, int[] ys, int expected, double gap, IntBinaryOperator lift, double since) {
    this.since = since;
    this.xs = xs;
    this.ys = ys;
    this.gap = gap;
    visited = MoveFile.Box.around(xs, ys);
    least = new int[][] {xs.clone(), ys.clone()};
    most = new int[][] {xs.clone(), ys.clone()};
    requireOrder();
    atoms = new int[Math.multiplyExact(xs.length, ys.length)];
    int taken = 0;
    for (int i = 0; i < atoms.length; i++) {
      atoms[i] = lift.applyAsInt(xs[i % xs.length], ys[i / xs.length]);
      taken += atoms[i] == NONE ? 0 : 1;
    }
    if (taken != expected) {
      throw new Illegal(
          (taken > expected ? "stray pick-up" : "missing atom")
              + ": the crossings hold "
              + taken
              + " atoms, not "
              + expected);
    }
  }

  /** A single shift is for all the lines. */
  Flight shift(int[] right, int[] down) {
    Flight flight = new Flight(xs, ys, shifted(0, xs, right), shifted(1, ys, down));
    xs = flight.xs;
    ys = flight.ys;
    visited = visited.with(flight.end());
    requireOrder();
    return flight;
  }

  /** How far apart the places lie that any one line has visited. */
  int sway() {
    int sway = 0;
    for (int axis = 0; axis < 2; axis++) {
      for (int line = 0; line < least[axis].length; line++) {
        sway = Math.max(sway, most[axis][line] - least[axis][line]);
      }
    }
    return sway;
  }

  /** The longer side of the rectangle that it has visited. */
  long extent() {
    return Math.max(
        (long) visited.right() - visited.left(), (long) visited.bottom() - visited.top());
  }

  Flight resting() {
    return new Flight(xs, ys, xs, ys);
  }

  void forEach(Visitor visitor) {
    for (int i = 0; i < atoms.length; i++) {
      if (atoms[i] != NONE) {
        visitor.visit(xs[i % xs.length], ys[i / xs.length], atoms[i]);
      }
    }
  }

  int at(int x, int y) {
    int column = Arrays.binarySearch(xs, x);
    int row = column < 0 ? -1 : Arrays.binarySearch(ys, y);
    return row < 0 ? NONE : atoms[row * xs.length + column];
  }

  private int[] shifted(int axis, int[] lines, int[] shifts) {
    Illegal.unless(
        shifts.length == 1 || shifts.length == lines.length,
        "a move needs one shift, or one for each line");
    int[] moved = new int[lines.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = Math.addExact(lines[i], shifts[i % shifts.length]);
      least[axis][i] = Math.min(least[axis][i], moved[i]);
      most[axis][i] = Math.max(most[axis][i], moved[i]);
    }
    return moved;
  }

  /** Lines move in step, so what holds at both ends of a move holds throughout. */
  private void requireOrder() {
    for (int[] lines : List.of(xs, ys)) {
      for (int i = 1; i < lines.length; i++) {
        Illegal.unless(lines[i] > lines[i - 1], "crossing: an AOD's lines must keep their order");
        Illegal.unless(
            lines[i] - lines[i - 1] >= gap,
            "two lines of an AOD are nearer than the minimum spacing");
      }
    }
  }
}
