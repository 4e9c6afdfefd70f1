package org.qweft.atoms;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;

/** Where the atoms of patches lie on their floor, in sixths of a site. */
final class PatchAtoms {
  /** A check lies this far below and to the right of its first data qubit. */
  static final int HALF = Routine.SITE / 2;

  /** The four grids of checks, each in the AOD of its number. */
  static final int GROUPS = 4;

  final PatchFloor floor;
  final PatchMotion motion;
  final RotatedCode code;
  final int pitch;

  PatchAtoms(PatchFloor floor, PatchMotion motion) {
    this.floor = floor;
    this.motion = motion;
    code = new RotatedCode(motion.d());
    pitch = Routine.SITE * motion.pitch();
  }

  static Basis basis(int group) {
    return group < 2 ? Basis.X : Basis.Z;
  }

  /**
   * The crossings of some lines of each slot, moved by an offset. Unless the slots share a row,
   * other slots have some too.
   */
  Routine.Goal grid(int aod, Collection<Integer> slots, int[] rows, int[] columns, int offset) {
    return new Routine.Goal(
        aod, lines(slots, floor::column, columns, offset), lines(slots, floor::row, rows, offset));
  }

  Routine.Goal data(int aod, Collection<Integer> slots) {
    return grid(aod, slots, upTo(code.d), upTo(code.d), 0);
  }

  Routine.Goal innerChecks(int aod, Collection<Integer> slots) {
    return grid(aod, slots, upTo(code.d - 1), upTo(code.d - 1), HALF);
  }

  Routine.Goal checks(int group, Collection<Integer> slots) {
    return grid(
        group,
        slots,
        code.rows(basis(group), group % 2),
        code.columns(basis(group), group % 2),
        HALF);
  }

  /** The corners of the slot's room. */
  MovePlan.Box box(int slot) {
    int left = pitch * floor.column(slot) - Routine.SITE;
    int top = pitch * floor.row(slot) - Routine.SITE;
    return new MovePlan.Box(left, top, left + pitch - 1, top + pitch - 1);
  }

  /** The slots, row by row. */
  List<List<Integer>> byRow(Collection<Integer> slots) {
    return List.copyOf(
        slots.stream()
            .sorted()
            .collect(Collectors.groupingBy(floor::row, TreeMap::new, Collectors.toList()))
            .values());
  }

  static int[] upTo(int count) {
    return IntStream.range(0, count).toArray();
  }

  private int[] lines(Collection<Integer> slots, IntUnaryOperator line, int[] own, int offset) {
    return slots.stream()
        .mapToInt(line::applyAsInt)
        .distinct()
        .sorted()
        .flatMap(at -> Arrays.stream(own).map(i -> pitch * at + Routine.SITE * i + offset))
        .toArray();
  }
}
