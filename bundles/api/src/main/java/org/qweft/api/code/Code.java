package org.qweft.api.code;

import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Sector;

/**
 * The hypergraph product of a classical code with itself.
 *
 * @param circulant the size of the matrix's blocks: the side, or 1 if it has no cyclic symmetry
 * @param exponents the check matrix: {@code ;} ends a row, {@code -} is zero, {@code 1+2} is x +
 *     x^2
 * @param side the grid side l, which is also the classical code's dimension
 * @param logicalWeight the weight of the heaviest canonical logical operator
 * @param cellsPerFailure the mean number of cells that a lightest logical error flips
 * @param isPatches whether each cell is a surface-code patch of its own
 * @param checkWeight the mean number of qubits in a check
 */
public record Code(
    int circulant,
    String exponents,
    int side,
    int d,
    BlockShape shape,
    int logicalWeight,
    double cellsPerFailure,
    boolean isPatches,
    double checkWeight)
    implements BlockCode {
  /** Beyond this side, d is the lightest error that a search has found: an upper bound. */
  public static final int EXACT_SIDES = 26;

  /** The product of a classical code of that size with itself. */
  public static Code square(
      int circulant,
      String exponents,
      int side,
      int d,
      BlockShape.Factor size,
      int logicalWeight,
      double cellsPerFailure) {
    return new Code(
        circulant,
        exponents,
        side,
        d,
        new BlockShape(size, size),
        logicalWeight,
        cellsPerFailure,
        // The product of separate repetition codes is a grid of patches.
        size.degree() <= 2 && size.bits() == side * d,
        ones(exponents) * circulant * (1.0 / size.checks() + 1.0 / size.bits()));
  }

  private static double ones(String exponents) {
    int count = 0;
    for (int i = 0; i < exponents.length(); i++) {
      count +=
          Character.isDigit(exponents.charAt(i))
                  && (i == 0 || !Character.isDigit(exponents.charAt(i - 1)))
              ? 1
              : 0;
    }
    return count;
  }

  /** Whether the grid can be translated. */
  public boolean cyclic() {
    return circulant == side;
  }

  /** The text that names this very code in {@code qweft.code}. */
  public String definition() {
    return circulant + ":" + exponents;
  }

  /** The number of data qubits. */
  @Override
  public long n() {
    return shape.dataQubits();
  }

  /** The number of logical qubits. */
  @Override
  public int k() {
    return side * side;
  }

  @Override
  public String toString() {
    return "[[" + n() + "," + k() + "," + d + "]]";
  }

  @Override
  public String family() {
    return isPatches() ? Sector.PATCH_BLOCKS : Sector.HGP;
  }

  @Override
  public Grid grid() {
    return Grid.square(side);
  }

  @Override
  public boolean supports(InstructionKind kind) {
    return kind != InstructionKind.TRANSLATE || cyclic();
  }
}
