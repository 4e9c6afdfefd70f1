package org.qweft.api.internal.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/**
 * The qubits and the round of a rotated surface code. Data lie on a d x d grid, numbered row by
 * row. The check at (row, column) lies between that data qubit and the three to its right and
 * below.
 *
 * <p>Logical X is the first column and logical Z the first row. Each kind of check ends on two
 * qubits that lie across its own logical operator, so that no single fault gets two steps along it.
 * They begin at the upper right: from the upper left, an S would lose one of the distance.
 */
public final class RotatedCode {
  public static final int LAYERS = 4;

  /** An X or Z stabiliser, with its atom. The outer ones have row or column -1 or d - 1. */
  public record Check(Basis basis, int row, int column) {}

  public final int d;

  /** The X checks come first. */
  public final List<Check> checks;

  public RotatedCode(int d) {
    this.d = d;
    List<Check> all = new ArrayList<>();
    for (Basis basis : List.of(Basis.X, Basis.Z)) {
      for (int parity = 0; parity < 2; parity++) {
        for (int row : rows(basis, parity)) {
          Arrays.stream(columns(basis, parity))
              .forEach(column -> all.add(new Check(basis, row, column)));
        }
      }
    }
    checks = List.copyOf(all);
  }

  /** The checks of one basis in the even or the odd rows fill a grid, which one AOD can hold. */
  public int[] rows(Basis basis, int parity) {
    return lines(basis == Basis.X, parity);
  }

  public int[] columns(Basis basis, int parity) {
    return lines(basis == Basis.Z, basis == Basis.X ? parity : 1 - parity);
  }

  private int[] lines(boolean outer, int parity) {
    return IntStream.range(outer ? -1 : 0, outer ? d : d - 1)
        .filter(line -> (line & 1) == parity)
        .toArray();
  }

  /** Whether a check of that basis meets a qubit of its lower row in that layer. */
  public static int down(Basis basis, int layer) {
    return basis == Basis.X ? layer / 2 : layer % 2;
  }

  public static int right(Basis basis, int layer) {
    return 1 - down(basis.other(), layer);
  }

  /** The data qubit that the check meets in that layer, or -1. */
  public int partner(Check check, int layer) {
    int row = check.row() + down(check.basis(), layer);
    int column = check.column() + right(check.basis(), layer);
    return Math.min(row, column) < 0 || Math.max(row, column) >= d ? -1 : row * d + column;
  }

  public boolean isInner(Check check) {
    return Math.min(check.row(), check.column()) >= 0
        && Math.max(check.row(), check.column()) < d - 1;
  }
}
