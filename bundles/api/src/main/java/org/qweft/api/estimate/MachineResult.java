package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;

/**
 * One architecture at its best, under the request's objective, budget and limits.
 *
 * @param architecture as in {@code qweft.architecture}
 * @param title what the machine is called in a sentence
 * @param colour of the machine in plots, as #rrggbb
 * @param reason why there is no design; empty if there is one
 * @param passedLimits the keys of the limits that stand in the way of a design
 * @param family that of the code that idle qubits lie in, or that was sought for them
 * @param isExtrapolated whether an error rate of its best design lies beyond the samples
 * @param isCandidate whether {@code qweft.architecture} lets it be chosen
 */
public record MachineResult(
    String architecture,
    String title,
    String colour,
    Optional<Estimate.Point> best,
    List<Estimate.Point> frontier,
    String reason,
    List<String> passedLimits,
    String family,
    boolean isExtrapolated,
    boolean isCandidate) {
  public MachineResult {
    frontier = List.copyOf(frontier);
    passedLimits = List.copyOf(passedLimits);
  }
}
