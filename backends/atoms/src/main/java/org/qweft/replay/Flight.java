package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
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
  private final MoveFile.Box start;
  private final MoveFile.Box end;

  Flight(int[] fromXs, int[] fromYs, int[] xs, int[] ys) {
    this.fromXs = fromXs;
    this.fromYs = fromYs;
    this.xs = xs;
    this.ys = ys;
    start = MoveFile.Box.around(fromXs, fromYs);
    end = MoveFile.Box.around(xs, ys);
  }

  MoveFile.Box box() {
    return start().with(end());
  }

  MoveFile.Box start() {
    return start;
  }

  MoveFile.Box end() {
    return end;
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
    // Most flights keep to a lane, so the axis along which they move less has no pass at all.
    boolean rowsFirst = farthest(fromYs, ys) <= farthest(fromXs, xs);
    Supplier<List<Pass>> down = () -> passes(fromYs, ys, other.fromYs, other.ys, gap);
    Supplier<List<Pass>> across = () -> passes(fromXs, xs, other.fromXs, other.xs, gap);
    List<Pass> first =
        box().isNearer(other.box(), gap) ? (rowsFirst ? down : across).get() : List.of();
    List<Pass> second = first.isEmpty() ? first : (rowsFirst ? across : down).get();
    List<Pass> rows = rowsFirst ? first : second;
    for (Pass column : rowsFirst ? second : first) {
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
      // The other's lines rise at both ends, so those that this one passes follow each other.
      int low = Math.min(after(otherFrom, from[i] - gap), after(otherTo, to[i] - gap));
      int high = Math.max(after(otherFrom, from[i] + gap), after(otherTo, to[i] + gap));
      for (int j = low; j < high; j++) {
        int first = from[i] - otherFrom[j];
        int last = to[i] - otherTo[j];
        if (Math.min(first, last) < gap && Math.max(first, last) > -gap) {
          passes.add(new Pass(i, j, first, last));
        }
      }
    }
    return passes;
  }

  /** The first of the rising lines that lies beyond that place. */
  private static int after(int[] lines, double place) {
    int found = Arrays.binarySearch(lines, (int) Math.floor(place));
    return found >= 0 ? found + 1 : -found - 1;
  }

  Flight shifted(int x, int y) {
    BiFunction<int[], Integer, int[]> plus =
        (lines, shift) -> Arrays.stream(lines).map(line -> line + shift).toArray();
    return new Flight(
        plus.apply(fromXs, x), plus.apply(fromYs, y), plus.apply(xs, x), plus.apply(ys, y));
  }

  /** The same for the atoms in static traps. */
  Optional<String> hit(StillAtoms still, double gap, Occupied occupied) {
    int margin = (int) Math.ceil(gap);
    int[] columns = still.lines(0, box().left() - margin, box().right() + margin);
    int[] rows = still.lines(1, box().top() - margin, box().bottom() + margin);
    return hit(new Flight(columns, rows, columns, rows), gap, occupied);
  }
}
