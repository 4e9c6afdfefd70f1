package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.qweft.atoms.Rearrangement.Convoy;
import org.qweft.atoms.Rearrangement.Kind;
import org.qweft.atoms.Rearrangement.Stage;

/** The rearrangements behind H-SWAP, CZ-S and a translation, on a block of so many lines a side. */
final class Folds {
  @SuppressWarnings("UnnecessaryLambda")
  private static final IntPredicate ALL = line -> true;

  private Folds() {}

  /** Exchanges each binary digit of the row with that of the column. */
  static Rearrangement hSwap(int lines) {
    List<Stage> stages = new ArrayList<>(List.of(Stage.GATES));
    for (int weight = 1; weight < lines; weight *= 2) {
      int digit = weight;
      IntPredicate set = line -> (line & digit) != 0;
      stages.add(
          Stage.of(
              Kind.MOVE,
              new Convoy(set.negate(), set, digit, -digit),
              new Convoy(set, set.negate(), -digit, digit)));
    }
    return new Rearrangement(stages);
  }

  /**
   * Two shears put mirrored atoms into one column and the diagonal into the middle row. The rows
   * below it are reversed and carried up to their partners, and then all is undone.
   */
  static Rearrangement czS(int lines) {
    int middle = (lines - 1) / 2;
    List<Stage> there = new ArrayList<>();
    shear(there, lines - 1 - middle, row -> row - middle, true);
    // Atom (i, j) is now in column i + j - middle, and goes to row i - floor((i + j) / 2) + middle.
    shear(there, lines - 1 - middle, column -> middle - Math.floorDiv(column + middle, 2), false);
    int depth = 1;
    for (; depth < lines / 2; depth *= 2) {
      int digit = depth;
      IntPredicate below = row -> row > middle;
      IntPredicate set = row -> ((row - middle - 1) & digit) != 0;
      there.add(
          Stage.of(
              Kind.MOVE,
              new Convoy(below.and(set.negate()), ALL, digit, 0),
              new Convoy(below.and(set), ALL, -digit, 0)));
    }
    List<Stage> stages = new ArrayList<>(List.of(Stage.GATES));
    stages.addAll(there);
    IntPredicate even = column -> (column + middle) % 2 == 0;
    stages.add(
        Stage.of(
            Kind.MEET,
            new Convoy(row -> row > middle, even, -depth - 1, 0),
            new Convoy(row -> row > middle, even.negate(), -depth, 0)));
    for (int i = there.size() - 1; i >= 0; i--) {
      stages.add(there.get(i).inverse());
    }
    return new Rearrangement(stages);
  }

  /** Two convoys go opposite ways, so each stage does one balanced ternary digit of the shifts. */
  private static void shear(
      List<Stage> stages, int most, IntUnaryOperator shift, boolean rowsShift) {
    for (int weight = 1; weight / 2 < most; weight *= 3) {
      int digit = weight;
      IntFunction<Convoy> convoy =
          sign -> {
            IntPredicate lines =
                line ->
                    Math.floorMod(Math.floorDiv(shift.applyAsInt(line) + digit / 2, digit) + 1, 3)
                            - 1
                        == sign;
            return rowsShift
                ? new Convoy(lines, ALL, 0, sign * digit)
                : new Convoy(ALL, lines, sign * digit, 0);
          };
      stages.add(Stage.of(Kind.MOVE, convoy.apply(1), convoy.apply(-1)));
    }
  }

  /**
   * Shifts every strip of {@code side} lines cyclically. The lines that wrap around are the second
   * convoy.
   */
  static Rearrangement translation(int side, int rows, int columns) {
    int down = Math.floorMod(rows, side);
    int right = Math.floorMod(columns, side);
    IntPredicate wrapsDown = row -> row % side >= side - down;
    IntPredicate wrapsRight = column -> column % side >= side - right;
    return new Rearrangement(
        List.of(
            new Stage(
                Kind.MOVE,
                List.of(
                    new Convoy(wrapsDown.negate(), ALL, down, 0),
                    new Convoy(wrapsDown, ALL, down - side, 0)),
                side - 1,
                0),
            new Stage(
                Kind.MOVE,
                List.of(
                    new Convoy(ALL, wrapsRight.negate(), 0, right),
                    new Convoy(ALL, wrapsRight, 0, right - side)),
                0,
                side - 1)));
  }
}
