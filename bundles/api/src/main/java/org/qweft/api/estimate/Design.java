package org.qweft.api.estimate;

import java.util.List;
import org.qweft.api.code.Code;

/**
 * The machine that runs a schedule.
 *
 * @param storeCode the code of the blocks that only store; the same as {@code code} if there are
 *     none
 * @param ancillaFactories how many GPPMs can have their ancilla and mask in the making at once
 * @param factories the last stage of each kind of magic-state factory
 */
public record Design(
    Code code,
    Code storeCode,
    int dataBlocks,
    int storeBlocks,
    int scratchBlocks,
    int ancillaFactories,
    List<Factory> factories) {
  public Design {
    factories = List.copyOf(factories);
  }

  /** Where the data is stored and computed on, in a few words. */
  public String kind() {
    return code.isPatches()
        ? (storeCode.isPatches()
            ? "surface patches"
            : "stored in HGP blocks, computed in surface patches")
        : "HGP blocks";
  }
}
