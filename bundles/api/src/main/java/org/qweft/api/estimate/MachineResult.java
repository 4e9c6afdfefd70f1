package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;

/**
 * One architecture at its best, under the request's objective, budget and limits.
 *
 * @param architecture as in {@code qweft.architecture}
 * @param reason why there is no design; empty if there is one
 */
public record MachineResult(
    String architecture,
    Optional<Estimate.Point> best,
    List<Estimate.Point> frontier,
    String reason) {
  public MachineResult {
    frontier = List.copyOf(frontier);
  }

  public static MachineResult none(String architecture, String reason) {
    return new MachineResult(architecture, Optional.empty(), List.of(), reason);
  }

  public static MachineResult of(Estimate estimate) {
    return new MachineResult(
        estimate.design().architecture(), Optional.of(estimate.point()), estimate.frontier(), "");
  }
}
