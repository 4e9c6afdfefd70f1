package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** One load, from a pick-up to the next drop-off. It follows how far each of its lines gets. */
final class Hold {
  /** The lines from {@code left} to before {@code right}, and so on, which one AOD carries. */
  record Tile(int left, int right, int top, int bottom, int atoms) {
    Routine.Goal of(Routine.Goal lines) {
      return new Routine.Goal(
          lines.aod(),
          Arrays.copyOfRange(lines.xs(), left, right),
          Arrays.copyOfRange(lines.ys(), top, bottom));
    }
  }

  private final Routine.Goal home;
  private final ToIntFunction<Routine.Goal> atoms;
  private final int[][] least;
  private final int[][] most;
  private Routine.Goal now;

  /** {@code atoms} counts the atoms on some of the lines, by their places at {@code home}. */
  Hold(Routine.Goal home, ToIntFunction<Routine.Goal> atoms, Routine.Goal start) {
    this.home = home;
    this.atoms = atoms;
    now = start;
    least = new int[][] {start.ys().clone(), start.xs().clone()};
    most = new int[][] {start.ys().clone(), start.xs().clone()};
  }

  Routine.Goal now() {
    return now;
  }

  /** The same load, picked up again where it is. */
  Hold again() {
    return new Hold(home, atoms, now);
  }

  void go(Routine.Goal goal) {
    now = goal;
    for (int axis = 0; axis < 2; axis++) {
      int[] lines = goal.along(axis);
      for (int i = 0; i < lines.length; i++) {
        least[axis][i] = Math.min(least[axis][i], lines[i]);
        most[axis][i] = Math.max(most[axis][i], lines[i]);
      }
    }
  }

  /** How far apart the places of one line would lie, if the load went on to that goal. */
  int range(Routine.Goal goal) {
    int range = 0;
    for (int axis = 0; axis < 2; axis++) {
      int[] lines = goal.along(axis);
      for (int i = 0; i < lines.length; i++) {
        range =
            Math.max(range, Math.max(most[axis][i], lines[i]) - Math.min(least[axis][i], lines[i]));
      }
    }
    return range;
  }

  /** The longer side of the rectangle that it has visited. */
  int extent() {
    return IntStream.range(0, 2)
        .map(axis -> most[axis][most[axis].length - 1] - least[axis][0])
        .max()
        .orElseThrow();
  }

  /** The fewest tiles that each stay within a field of that side. Empty ones are left out. */
  List<Tile> tiles(double field) {
    List<Integer> rows = cuts(0, field);
    List<Integer> columns = cuts(1, field);
    List<Tile> tiles = new ArrayList<>();
    for (int row = 1; row < rows.size(); row++) {
      for (int column = 1; column < columns.size(); column++) {
        Tile lines =
            new Tile(
                columns.get(column - 1), columns.get(column), rows.get(row - 1), rows.get(row), 0);
        int count = atoms.applyAsInt(lines.of(home));
        if (count > 0) {
          tiles.add(new Tile(lines.left, lines.right, lines.top, lines.bottom, count));
        }
      }
    }
    return tiles;
  }

  /**
   * Lines keep their order, so a tile reaches from its first line's least to its last line's most.
   */
  private List<Integer> cuts(int axis, double field) {
    List<Integer> cuts = new ArrayList<>(List.of(0));
    for (int line = 1, first = 0; line < least[axis].length; line++) {
      if (most[axis][line] - least[axis][first] > field) {
        first = line;
        cuts.add(line);
      }
    }
    cuts.add(least[axis].length);
    return cuts;
  }
}
