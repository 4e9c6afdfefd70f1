package org.qweft.replay;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An AOD that is switched on: its lines, and the atom at each crossing. */
final class Aod {
  int[] xs;
  int[] ys;
  private final int[] atoms;
  private final double gap;

  /** The rectangle that its traps have visited since it was switched on, and that time. */
  MoveFile.Box visited;

  final double since;

  /** Takes whatever atoms lie at the crossings. */
  Aod(int[] xs, int[] ys, int expected, double gap, StillAtoms still, double since) {
    this.since = since;
    visited = MoveFile.Box.around(xs, ys);
    this.xs = xs;
    this.ys = ys;
    this.gap = gap;
    requireOrder();
    atoms =
        IntStream.range(0, xs.length * ys.length)
            .map(i -> still.remove(xs[i % xs.length], ys[i / xs.length]))
            .toArray();
    long taken = Arrays.stream(atoms).filter(atom -> atom != StillAtoms.NONE).count();
    Illegal.unless(
        taken == expected,
        (taken > expected ? "stray pick-up" : "missing atom")
            + ": the crossings hold "
            + taken
            + " atoms, not "
            + expected);
  }

  /** A single shift is for all the lines. */
  Flight shift(List<Integer> right, List<Integer> down) {
    Flight flight = new Flight(xs, ys, shifted(xs, right), shifted(ys, down));
    xs = flight.xs;
    ys = flight.ys;
    visited = visited.with(flight.end());
    requireOrder();
    return flight;
  }

  Flight resting() {
    return new Flight(xs, ys, xs, ys);
  }

  void forEach(StillAtoms.Visitor visitor) {
    for (int i = 0; i < atoms.length; i++) {
      if (atoms[i] != StillAtoms.NONE) {
        visitor.visit(xs[i % xs.length], ys[i / xs.length], atoms[i]);
      }
    }
  }

  int at(int x, int y) {
    int column = Arrays.binarySearch(xs, x);
    int row = column < 0 ? -1 : Arrays.binarySearch(ys, y);
    return row < 0 ? StillAtoms.NONE : atoms[row * xs.length + column];
  }

  private static int[] shifted(int[] lines, List<Integer> shifts) {
    Illegal.unless(
        shifts.size() == 1 || shifts.size() == lines.length,
        "a move needs one shift, or one for each line");
    return IntStream.range(0, lines.length)
        .map(i -> Math.addExact(lines[i], shifts.get(i % shifts.size())))
        .toArray();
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
