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
}
