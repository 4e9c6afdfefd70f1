package org.qweft.compiler.memory;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.qweft.api.internal.calls.Usage;
import org.qweft.api.program.Statement;

/** The columns that each statement of a body needs, and when each column is needed next. */
final class Needs {
  private static final int NEVER = Integer.MAX_VALUE;

  /** The numbers of the statements that use one column. */
  private static final class Column {
    private final int first;
    private int lastWrite = -1;
    private int next;

    /** The place of its latest need, while they are collected. */
    private int latest = -1;

    Column(int first) {
      this.first = first;
    }
  }

  private final Map<Integer, Column> byNumber = new HashMap<>();

  /** Statement i has the needs from {@code starts[i]} up to {@code starts[i + 1]}. */
  private final int[] starts;

  private final BitSet writes = new BitSet();
  private final int[] nextUses;
  private int[] columns;
  private int count;

  /** If the body {@code repeats}, its first uses come again after its last. */
  Needs(List<Statement> body, Usage usage, IntUnaryOperator columnOf, boolean repeats) {
    starts = new int[body.size() + 1];
    columns = new int[2 * body.size() + 1];
    for (int i = 0; i < body.size(); i++) {
      int statement = i;
      int lastWrite = repeats ? body.size() : i;
      usage.forEach(
          body.get(i),
          (qubit, written) -> add(statement, columnOf.applyAsInt(qubit), written ? lastWrite : -1));
      starts[i + 1] = count;
    }
    byNumber.values().forEach(column -> column.next = repeats ? column.first + body.size() : NEVER);
    nextUses = new int[count];
    for (int i = body.size() - 1; i >= 0; i--) {
      for (int need = starts[i]; need < starts[i + 1]; need++) {
        Column column = of(columns[need]);
        nextUses[need] = column.next;
        column.next = i;
      }
    }
  }

  private void add(int statement, int number, int lastWrite) {
    Column column = byNumber.get(number);
    if (column == null) {
      column = new Column(statement);
      byNumber.put(number, column);
    }
    if (column.latest < starts[statement]) {
      if (count == columns.length) {
        columns = Arrays.copyOf(columns, 2 * count);
      }
      column.latest = count;
      columns[count++] = number;
    }
    if (lastWrite >= 0) {
      writes.set(column.latest);
      column.lastWrite = lastWrite;
    }
  }

  /** Goes on to the statement, and returns its columns in the order of their first use. */
  int[] reach(int statement) {
    for (int need = starts[statement]; need < starts[statement + 1]; need++) {
      of(columns[need]).next = nextUses[need];
    }
    return Arrays.copyOfRange(columns, starts[statement], starts[statement + 1]);
  }

  /** Whether the statement writes the column at that place of its list. */
  boolean writes(int statement, int place) {
    return writes.get(starts[statement] + place);
  }

  boolean isWrittenFrom(int statement, int column) {
    return of(column).lastWrite >= statement;
  }

  /** The first statement after the one that was reached to need the column. */
  int nextUse(int number) {
    Column column = byNumber.get(number);
    return column == null ? NEVER : column.next;
  }

  private Column of(int number) {
    return Objects.requireNonNull(byNumber.get(number));
  }
}
