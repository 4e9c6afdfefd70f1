package org.qweft.api.estimate;

import java.util.List;
import java.util.Optional;
import org.qweft.api.schedule.Architecture;

/**
 * One architecture at its best, under the request's objective, budget and limits.
 *
 * @param architecture as in {@code qweft.architecture}
 * @param reason why there is no design; empty if there is one
 * @param family that of the code that idle qubits lie in, or that was sought for them
 */
public record MachineResult(
    String architecture,
    Optional<Estimate.Point> best,
    List<Estimate.Point> frontier,
    String reason,
    String family) {
  public MachineResult {
    frontier = List.copyOf(frontier);
  }

  public static MachineResult none(String architecture, String reason, String family) {
    return new MachineResult(architecture, Optional.empty(), List.of(), reason, family);
  }

  public static MachineResult of(Estimate estimate) {
    return new MachineResult(
        estimate.design().architecture(),
        Optional.of(estimate.point()),
        estimate.frontier(),
        "",
        estimate.design().home().code().family());
  }

  /** What the machine is called in a sentence. */
  public String title() {
    return Architecture.title(architecture, family);
  }
}
