package org.qweft.replay;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Which static traps hold an atom, as a row of bits for each y. */
final class StillAtoms {
  /**
   * The places that it has room for along each axis. A file of version 1 or 2 may reach a little
   * before 0.
   */
  private static final int MARGIN = 1 << 10;

  private static final int SIDE = 1 << 22;
  private static final long[] EMPTY = new long[0];

  /** Receives a place. */
  interface Visitor {
    void visit(int x, int y);
  }

  private long[][] rows = new long[0][];

  /** The atoms at each x, and at each y. */
  private final int[][] counts = {new int[0], new int[0]};

  private long size;

  /** Both coordinates as one number. Such numbers rise row by row. */
  static long key(int x, int y) {
    return (long) y << Integer.SIZE | x + (1L << 31);
  }

  static int x(long key) {
    return (int) key - Integer.MIN_VALUE;
  }

  static int y(long key) {
    return (int) (key >> Integer.SIZE);
  }

  long size() {
    return size;
  }

  private long[] row(int y) {
    int at = y + MARGIN;
    return at >= 0 && at < rows.length && rows[at] != null ? rows[at] : EMPTY;
  }

  /** The 64 traps of a row from that x on. */
  private static long word(long[] row, int x) {
    int at = x + MARGIN;
    int index = at >> 6;
    long low = index >= 0 && index < row.length ? row[index] : 0;
    long high = index >= -1 && index + 1 < row.length ? row[index + 1] : 0;
    return (at & 63) == 0 ? low : low >>> at | high << -at;
  }

  boolean has(int x, int y) {
    long[] row = row(y);
    int at = x + MARGIN;
    return at >= 0 && at >> 6 < row.length && (row[at >> 6] >>> at & 1) == 1;
  }

  void put(int x, int y) {
    Illegal.unless(
        Math.min(x, y) >= -MARGIN && Math.max(x, y) < SIDE, "an atom lies off the floor");
    Illegal.unless(!has(x, y), "collision: two atoms share a trap");
    int at = y + MARGIN;
    rows = at < rows.length ? rows : Arrays.copyOf(rows, 2 * at + 1);
    int index = (x + MARGIN) >> 6;
    rows[at] = index < row(y).length ? row(y) : Arrays.copyOf(row(y), index + index / 2 + 1);
    flip(x, y, 1);
  }

  /** Returns whether there was an atom. */
  boolean remove(int x, int y) {
    boolean has = has(x, y);
    if (has) {
      flip(x, y, -1);
    }
    return has;
  }

  private void flip(int x, int y, int change) {
    rows[y + MARGIN][(x + MARGIN) >> 6] ^= 1L << (x + MARGIN);
    count(0, x + MARGIN, change);
    count(1, y + MARGIN, change);
    size += change;
  }

  private void count(int axis, int line, int change) {
    counts[axis] =
        line < counts[axis].length ? counts[axis] : Arrays.copyOf(counts[axis], 2 * line + 1);
    counts[axis][line] += change;
  }

  /** The xs, on axis 0, or else the ys, between those two that have an atom anywhere. */
  int[] lines(int axis, int from, int to) {
    int[] own = counts[axis];
    return IntStream.rangeClosed(Math.max(0, from + MARGIN), Math.min(own.length - 1, to + MARGIN))
        .filter(line -> own[line] > 0)
        .map(line -> line - MARGIN)
        .toArray();
  }

  /** Receives the traps of a row from x on. */
  private interface Words {
    void visit(int x, int y, long word);
  }

  private void words(MoveFile.Box box, Words visitor) {
    for (int y = Math.max(-MARGIN, box.top());
        y <= Math.min(rows.length - MARGIN - 1, box.bottom());
        y++) {
      long[] row = row(y);
      int end = Math.min(box.right() + 1, Long.SIZE * row.length - MARGIN);
      for (int x = Math.max(-MARGIN, box.left());
          x < end && counts[1][y + MARGIN] > 0;
          x += Long.SIZE) {
        long word = word(row, x) & (end - x < Long.SIZE ? (1L << (end - x)) - 1 : -1);
        if (word != 0) {
          visitor.visit(x, y, word);
        }
      }
    }
  }

  /** Row by row. The visitor may remove the atom that it is given. */
  void within(MoveFile.Box box, Visitor visitor) {
    words(
        box,
        (x, y, word) -> {
          for (long rest = word; rest != 0; rest &= rest - 1) {
            visitor.visit(x + Long.numberOfTrailingZeros(rest), y);
          }
        });
  }

  /** The {@link #key}s of the atoms in the box, rising. */
  long[] places(MoveFile.Box box) {
    LongStream.Builder all = LongStream.builder();
    within(box, (x, y) -> all.add(key(x, y)));
    return all.build().toArray();
  }

  /** A hash of where the atoms in the box lie, counted from its corner. It is 0 for none. */
  long layout(MoveFile.Box box) {
    long[] hash = {0};
    words(box, (x, y, word) -> hash[0] += mix(word + mix(key(x - box.left(), y - box.top()))));
    return hash[0];
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }

  /** The atoms that have gone from a box and come to it, counted from some origin. */
  @SuppressWarnings("ArrayRecordComponent")
  record Change(long[] gone, long[] come) {
    static Change between(long[] before, long[] after, int x, int y) {
      BinaryOperator<long[]> only =
          (some, others) ->
              Arrays.stream(some)
                  .filter(key -> Arrays.binarySearch(others, key) < 0)
                  .map(key -> key(x(key) - x, y(key) - y))
                  .toArray();
      return new Change(only.apply(before, after), only.apply(after, before));
    }

    boolean isEmpty() {
      return gone.length + come.length == 0;
    }

    Change inverse() {
      return new Change(come, gone);
    }
  }

  void apply(Change change, int x, int y) {
    for (long key : change.gone()) {
      remove(x(key) + x, y(key) + y);
    }
    for (long key : change.come()) {
      put(x(key) + x, y(key) + y);
    }
  }
}
