package org.qweft.api.schedule;

import java.util.List;

/**
 * The accuracy of the program's rotations, and what each that is left as a rotate instruction
 * costs.
 *
 * @param accuracy the error allowed to one rotation
 * @param standIn compiled gadgets for as many T gates as that accuracy takes; empty if no rotate is
 *     left
 */
public record Synthesis(double accuracy, int tCount, List<Step> standIn) {
  public Synthesis {
    standIn = List.copyOf(standIn);
  }
}
