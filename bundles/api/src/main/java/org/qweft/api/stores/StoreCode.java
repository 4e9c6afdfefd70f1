package org.qweft.api.stores;

import java.util.List;
import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.InstructionKind;

/**
 * A CSS code that only stores. Its cells lie in one row, and go to patches one at a time, by
 * surgery.
 */
public interface StoreCode extends BlockCode {
  /** The text that stands for this very code in a calibration. */
  String definition();

  /** Where the code and its distance come from, as a sentence. */
  String origin();

  CombRound round();

  /** The qubits of a cell's logical operator. */
  List<Integer> logical(Basis basis, int cell);

  /**
   * The round of an unrotated patch at this code's port. Its 2d - 1 rows have d and d - 1 qubits in
   * turn. Its logical Z is the first qubit of each long row, and its logical X is the first row.
   */
  CombRound patch(int distance);

  /** Measures ZZ of a cell and such a patch. */
  Surgery join(int cell, int patchDistance);

  /** Measures X of a cell. */
  Surgery release(int cell);

  @Override
  default boolean supports(InstructionKind kind) {
    return kind == InstructionKind.PREPARE
        || kind == InstructionKind.TRANSFER
        || kind == InstructionKind.FRAME;
  }
}
