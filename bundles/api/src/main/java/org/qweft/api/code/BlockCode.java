package org.qweft.api.code;

import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;

/**
 * The code of a block, in any family. Implementations are values: equal codes are equal objects.
 */
public interface BlockCode {
  /** The name of the family that prices it. */
  String family();

  /** The number of data qubits. */
  long n();

  /** The number of logical qubits. */
  default int k() {
    return grid().cells();
  }

  int d();

  Grid grid();

  /** Whether a block of this code can undergo that instruction. */
  boolean supports(InstructionKind kind);

  /** The weight of the heaviest logical operator that an injection must protect. */
  default int logicalWeight() {
    return d();
  }

  /** The mean number of cells that a lightest logical error flips. */
  default double cellsPerFailure() {
    return 1;
  }

  /** The parameters as [[n,k,d]]. */
  default String parameters() {
    return "[[" + n() + "," + k() + "," + d() + "]]";
  }

  /**
   * The code as the accessors that return a {@link Code} show it. For another family that is a
   * stand-in with the right n, grid side and d, and no exponents.
   */
  default Code asCode() {
    Travel still = new Travel(0, 0, 0, 0);
    BlockShape shape =
        new BlockShape(
            new BlockShape.Factor(Math.toIntExact(n()), 0, 0, still),
            new BlockShape.Factor(1, 0, 0, still));
    return new Code(1, "", grid().rows(), d(), shape, logicalWeight(), cellsPerFailure(), 0);
  }
}
