package org.qweft.api.schedule;

import java.util.List;

/**
 * What each rotate instruction costs.
 *
 * @param accuracy the error allowed to one rotation
 * @param standIn compiled gadgets for as many T gates as that accuracy takes
 */
public record Synthesis(double accuracy, int tCount, List<Step> standIn) {
  public Synthesis {
    standIn = List.copyOf(standIn);
  }
}
