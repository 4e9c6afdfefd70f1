package org.qweft.api.estimate;

import java.util.List;
import org.qweft.api.code.Code;

/**
 * The machine that runs a schedule.
 *
 * @param ancillaFactories how many GPPMs can have their ancilla and mask in the making at once
 * @param factories the last stage of each kind of magic-state factory
 */
public record Design(
    Code code, int dataBlocks, int scratchBlocks, int ancillaFactories, List<Factory> factories) {
  public Design {
    factories = List.copyOf(factories);
  }
}
