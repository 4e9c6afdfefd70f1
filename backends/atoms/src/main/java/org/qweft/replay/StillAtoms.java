package org.qweft.replay;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The atoms that lie in static traps. */
final class StillAtoms {
  static final int NONE = -1;

  /** Receives an atom and its place. */
  interface Visitor {
    void visit(int x, int y, int atom);
  }

  private final NavigableMap<Integer, NavigableMap<Integer, Integer>> rows = new TreeMap<>();
  private final NavigableMap<Integer, Integer> inColumn = new TreeMap<>();

  int at(int x, int y) {
    Map<Integer, Integer> row = rows.get(y);
    return row == null ? NONE : row.getOrDefault(x, NONE);
  }

  void put(int x, int y, int atom) {
    Illegal.unless(
        rows.computeIfAbsent(y, row -> new TreeMap<>()).put(x, atom) == null,
        "collision: two atoms share a trap");
    inColumn.merge(x, 1, Integer::sum);
  }

  int remove(int x, int y) {
    Map<Integer, Integer> row = rows.get(y);
    Integer atom = row == null ? null : row.remove(x);
    if (row == null || atom == null) {
      return NONE;
    }
    if (row.isEmpty()) {
      rows.remove(y);
    }
    inColumn.computeIfPresent(x, (column, count) -> count == 1 ? null : count - 1);
    return atom;
  }

  void within(MoveFile.Box box, Visitor visitor) {
    rows.subMap(box.top(), true, box.bottom(), true)
        .forEach(
            (y, row) ->
                row.subMap(box.left(), true, box.right(), true)
                    .forEach((x, atom) -> visitor.visit(x, y, atom)));
  }

  /** The columns and rows near the box that hold an atom somewhere. */
  Flight near(MoveFile.Box box, int margin) {
    int[] xs =
        inColumn.subMap(box.left() - margin, true, box.right() + margin, true).keySet().stream()
            .mapToInt(x -> x)
            .toArray();
    int[] ys =
        rows.subMap(box.top() - margin, true, box.bottom() + margin, true).keySet().stream()
            .mapToInt(y -> y)
            .toArray();
    return new Flight(xs, ys, xs, ys);
  }
}
