package org.qweft.replay;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;

/**
 * One copy of a machine during a shot: the qubit in each of its traps, and its classical memory.
 */
final class Floor {
  private static final int PAGE_BITS = 6;

  final MachineRun run;
  final Expressions expressions;
  final Slots slots;

  /** The qubits that it has given and its user has not taken, by the keys of their places. */
  final Map<Long, Integer> given = new HashMap<>();

  /** The place among its waiting bodies of the next. */
  int nextCheck;

  /** By y and by x / 64, each qubit plus 1. */
  private int[][][] pages = new int[0][][];

  Floor(MachineRun run, Expressions expressions) {
    this.run = run;
    this.expressions = expressions;
    MoveFile.Program program = run.machine.program();
    slots =
        new Slots(
            program.slots(),
            program.variables(),
            external -> {
              throw new ArithmeticException(
                  "the extern "
                      + external.name()
                      + " has no body, so the file can be checked but not run");
            });
    slots.store(program.testSlot(), true);
  }

  boolean isOn(int slot) {
    return slot == MoveFile.NONE || slots.test(new Expr.Slot(slot));
  }

  boolean holds(JsonNode condition) {
    return slots.test(expressions.of(condition));
  }

  /** It is -1 for an empty trap. */
  int find(int x, int y) {
    int[][] row = y >= 0 && y < pages.length ? pages[y] : null;
    int[] page = row != null && x >= 0 && x >> PAGE_BITS < row.length ? row[x >> PAGE_BITS] : null;
    return page == null ? -1 : page[x & (page.length - 1)] - 1;
  }

  int at(int x, int y) {
    int qubit = find(x, y);
    if (qubit < 0) {
      throw new Illegal("missing atom: none rests at (" + x + ", " + y + ")");
    }
    return qubit;
  }

  /** With the qubit -1 the trap is emptied. */
  void set(int x, int y, int qubit) {
    int index = x >> PAGE_BITS;
    pages = y < pages.length ? pages : Arrays.copyOf(pages, 2 * y + 1);
    int[][] row = pages[y] == null ? new int[0][] : pages[y];
    pages[y] = index < row.length ? row : Arrays.copyOf(row, 2 * index + 1);
    if (pages[y][index] == null) {
      pages[y][index] = new int[1 << PAGE_BITS];
    }
    pages[y][index][x & ((1 << PAGE_BITS) - 1)] = qubit + 1;
  }

  /** The qubits of one member of a pattern, which {@code at} finds by their places. */
  static int[] member(List<MoveFile.Term> pattern, int member, IntBinaryOperator at) {
    int columns = pattern.get(0).xs().length;
    int count = 0;
    for (MoveFile.Term term : pattern) {
      count += term.xs()[member % columns].length * term.ys()[member / columns].length;
    }
    int[] qubits = new int[count];
    for (MoveFile.Term term : pattern) {
      for (int y : term.ys()[member / columns]) {
        for (int x : term.xs()[member % columns]) {
          qubits[--count] = at.applyAsInt(x, y);
        }
      }
    }
    return qubits;
  }

  /** Finds qubits by places that count from the first atom of that zone. */
  IntBinaryOperator in(int number) {
    MoveFile.Zone zone = run.machine.zones().get(number);
    return (x, y) -> at(x + zone.x(), y + zone.y());
  }
}
