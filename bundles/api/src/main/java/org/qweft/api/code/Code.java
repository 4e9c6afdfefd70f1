package org.qweft.api.code;

/**
 * The hypergraph product of a classical code with itself.
 *
 * @param circulant the size of the matrix's blocks: the side, or 1 if it has no cyclic symmetry
 * @param exponents the check matrix: {@code ;} ends a row, {@code -} is zero, {@code 1+2} is x +
 *     x^2
 * @param side the grid side l, which is also the classical code's dimension
 * @param logicalWeight the weight of the heaviest canonical logical operator
 * @param cellsPerFailure the mean number of cells that a lightest logical error flips
 */
public record Code(
    int circulant,
    String exponents,
    int side,
    int d,
    BlockShape shape,
    int logicalWeight,
    double cellsPerFailure) {
  /** Whether the grid can be translated. */
  public boolean cyclic() {
    return circulant == side;
  }

  /** Whether each cell is a surface-code patch of its own. */
  public boolean isPatches() {
    return shape.vertical().degree() <= 2 && shape.vertical().bits() == side * d;
  }

  /** The text that names this very code in {@code qweft.code}. */
  public String definition() {
    return circulant + ":" + exponents;
  }

  /** The number of data qubits. */
  public long n() {
    return shape.dataQubits();
  }

  /** The number of logical qubits. */
  public int k() {
    return side * side;
  }

  @Override
  public String toString() {
    return "[[" + n() + "," + k() + "," + d + "]]";
  }
}
