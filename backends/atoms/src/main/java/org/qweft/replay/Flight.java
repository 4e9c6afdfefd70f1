package org.qweft.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Columns and rows that go from some places to others in one move. All go in straight lines, in
 * step.
 */
final class Flight {
  /** Two lines, and how far the one is past the other at the start and at the end. */
  private record Pass(int mine, int theirs, double first, double last) {}

  /** Says whether the other flight has something at one of its crossings. */
  interface Occupied {
    boolean at(int x, int y);
  }

  private final int[] fromXs;
  private final int[] fromYs;
  final int[] xs;
  final int[] ys;

  Flight(int[] fromXs, int[] fromYs, int[] xs, int[] ys) {
    this.fromXs = fromXs;
    this.fromYs = fromYs;
    this.xs = xs;
    this.ys = ys;
  }

  MoveFile.Box box() {
    return start().with(end());
  }

  MoveFile.Box start() {
    return MoveFile.Box.around(fromXs, fromYs);
  }

  MoveFile.Box end() {
    return MoveFile.Box.around(xs, ys);
  }

  /** The longest way that a crossing goes. */
  double length() {
    return Math.hypot(farthest(fromXs, xs), farthest(fromYs, ys));
  }

  private static int farthest(int[] from, int[] to) {
    return IntStream.range(0, to.length).map(i -> Math.abs(to[i] - from[i])).max().orElse(0);
  }

  /**
   * The place of one of the other's crossings to which a crossing of this flight comes nearer than
   * the gap, if there is one. An empty trap would take the atom along.
   */
  Optional<String> hit(Flight other, double gap, Occupied occupied) {
    List<Pass> rows = passes(fromYs, ys, other.fromYs, other.ys, gap);
    for (Pass column : rows.isEmpty() ? rows : passes(fromXs, xs, other.fromXs, other.xs, gap)) {
      for (Pass row : rows) {
        double dx = column.last() - column.first();
        double dy = row.last() - row.first();
        double speed = dx * dx + dy * dy;
        double nearest =
            speed == 0
                ? 0
                : Math.max(0, Math.min(1, -(column.first() * dx + row.first() * dy) / speed));
        double x = column.first() + nearest * dx;
        double y = row.first() + nearest * dy;
        if (x * x + y * y < gap * gap
            && occupied.at(other.xs[column.theirs()], other.ys[row.theirs()])) {
          return Optional.of("(" + other.xs[column.theirs()] + ", " + other.ys[row.theirs()] + ")");
        }
      }
    }
    return Optional.empty();
  }

  private static List<Pass> passes(
      int[] from, int[] to, int[] otherFrom, int[] otherTo, double gap) {
    List<Pass> passes = new ArrayList<>();
    for (int i = 0; i < to.length; i++) {
      for (int j = 0; j < otherTo.length; j++) {
        int first = from[i] - otherFrom[j];
        int last = to[i] - otherTo[j];
        if (Math.min(first, last) < gap && Math.max(first, last) > -gap) {
          passes.add(new Pass(i, j, first, last));
        }
      }
    }
    return passes;
  }
}
