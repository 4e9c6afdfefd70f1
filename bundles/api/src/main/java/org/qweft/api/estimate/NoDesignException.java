package org.qweft.api.estimate;

import java.util.List;
import org.qweft.api.InfeasibleException;

/** The search has found no design on any machine that could be chosen. */
public final class NoDesignException extends InfeasibleException {
  private static final long serialVersionUID = 1L;

  private final transient List<MachineResult> machines;

  public NoDesignException(String message, List<MachineResult> machines) {
    super(message);
    this.machines = List.copyOf(machines);
  }

  /** What the search found on each machine, the rivals included. */
  public List<MachineResult> machines() {
    return machines;
  }
}
