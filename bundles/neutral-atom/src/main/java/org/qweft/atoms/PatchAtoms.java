package org.qweft.atoms;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** The slots lie so many sites apart. */
  PatchAtoms(PatchFloor floor, PatchMotion motion, int sites) {
    this.floor = floor;
    this.motion = motion;
    code = new RotatedCode(motion.d());
    pitch = Routine.SITE * sites;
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

  Routine.Goal checks(int group, Collection<Integer> slots) {
    return grid(
        group,
        slots,
        code.rows(basis(group), group % 2),
        code.columns(basis(group), group % 2),
        HALF);
  }

  /**
   * The data and the inner checks of a patch of that distance in the slot's corner. They hold the
   * unrotated code, so they are all that a journey must carry.
   */
  List<Routine.Goal> core(int slot, int distance) {
    return List.of(
        grid(0, List.of(slot), upTo(distance), upTo(distance), 0),
        grid(1, List.of(slot), upTo(distance - 1), upTo(distance - 1), HALF));
  }

  /** All atoms of the patches in these slots, which lie in one row. */
  List<Routine.Goal> all(Collection<Integer> slots) {
    return Stream.concat(
            Stream.of(data(-1, slots)),
            IntStream.range(0, GROUPS).mapToObj(group -> checks(group, slots)))
        .toList();
  }

  /** The atoms of the slot's patch that lie outside such a core, which may have the distance 0. */
  List<Routine.Goal> aroundCore(int slot, int distance) {
    IntPredicate inside = line -> Math.floorMod(line, pitch) <= Routine.SITE * (distance - 1);
    return all(List.of(slot)).stream()
        .flatMap(
            goal ->
                Stream.of(
                    goal.with(0, Arrays.stream(goal.ys()).filter(inside.negate()).toArray()),
                    new Routine.Goal(
                        -1,
                        Arrays.stream(goal.xs()).filter(inside.negate()).toArray(),
                        Arrays.stream(goal.ys()).filter(inside).toArray())))
        .toList();
  }

  /** The corners of the slot's room. */
  MovePlan.Box box(int slot) {
    int left = pitch * floor.column(slot) - Routine.SITE;
    int top = pitch * floor.row(slot) - Routine.SITE;
    return new MovePlan.Box(left, top, left + pitch - 1, top + pitch - 1);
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
