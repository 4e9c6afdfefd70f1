package org.qweft.api;

import java.util.List;

/** No design meets the budget and limits. The message says how near the best came. */
public class InfeasibleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<String> limits;

  public InfeasibleException(String message) {
    this(message, List.of());
  }

  /** The nearest design meets the budget, and passes the limits with these keys. */
  public InfeasibleException(String message, List<String> limits) {
    super(message);
    this.limits = List.copyOf(limits);
  }

  /** The keys of the limits that the nearest design passes, if it meets the budget. */
  public List<String> limits() {
    return limits;
  }
}
