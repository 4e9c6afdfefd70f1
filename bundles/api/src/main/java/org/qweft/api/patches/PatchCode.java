package org.qweft.api.patches;

import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Sector;

/** A rotated surface code of odd distance, which holds one qubit. */
public record PatchCode(int d) implements BlockCode {
  public PatchCode {
    if (d < 3 || d % 2 == 0) {
      throw new IllegalArgumentException("a patch needs an odd distance of 3 or more");
    }
  }

  @Override
  public String family() {
    return Sector.PATCHES;
  }

  @Override
  public long n() {
    return (long) d * d;
  }

  @Override
  public Grid grid() {
    return Grid.CELL;
  }

  /** Data qubits and one qubit for each check. */
  public long atoms() {
    return 2 * n() - 1;
  }

  @Override
  public boolean supports(InstructionKind kind) {
    return runs(kind);
  }

  /** Whether a schedule for patches may hold that kind of step. */
  public static boolean runs(InstructionKind kind) {
    return switch (kind) {
      case GPPM, CONSUME, CZ_S, TRANSLATE, SWITCH, INJECT -> false;
      case PREPARE,
          MEASURE,
          CNOT,
          H_SWAP,
          QUARTER_TURN,
          ROUND,
          TRANSFER,
          ROTATE,
          SUPPLY,
          FRAME,
          ASSIGN,
          BRANCH,
          REPEAT,
          WHILE,
          CALL ->
          true;
    };
  }
}
