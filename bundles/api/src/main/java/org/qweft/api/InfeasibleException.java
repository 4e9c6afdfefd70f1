package org.qweft.api;

import java.util.List;
import org.qweft.api.estimate.MachineResult;

/** No design meets the budget and limits. The message says how near the best came. */
public final class InfeasibleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<MachineResult> machines;

  public InfeasibleException(String message) {
    this(message, List.of());
  }

  public InfeasibleException(String message, List<MachineResult> machines) {
    super(message);
    this.machines = List.copyOf(machines);
  }

  /** What the search found on each machine. It is empty if the refusal came before any search. */
  public List<MachineResult> machines() {
    return machines;
  }
}
