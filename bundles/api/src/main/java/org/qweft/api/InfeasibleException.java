package org.qweft.api;

/** No design meets the budget and limits. The message says how near the best came. */
public class InfeasibleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InfeasibleException(String message) {
    super(message);
  }
}
