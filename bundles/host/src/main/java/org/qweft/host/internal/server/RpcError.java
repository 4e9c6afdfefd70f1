package org.qweft.host.internal.server;

import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.host.internal.engine.Rows;

/** A request that is answered with a JSON-RPC error. */
final class RpcError extends RuntimeException {
  static final int PARSE = -32700;
  static final int INVALID_REQUEST = -32600;
  static final int NO_METHOD = -32601;
  static final int INVALID_PARAMS = -32602;
  private static final int INTERNAL = -32603;
  private static final int BAD_INPUT = 2;
  private static final int INFEASIBLE = 3;
  private static final int CANCELLED = 4;
  private static final int DEADLINE = 5;
  private static final long serialVersionUID = 1L;

  private final int code;

  RpcError(int code, String message) {
    super(message);
    this.code = code;
  }

  /** The error object for any fault. Codes 2 and 3 are the command line's exit statuses. */
  static Map<String, Object> describe(Throwable thrown) {
    Throwable fault =
        thrown instanceof CompletionException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof InputException input) {
      return Rows.of(
          "code",
          BAD_INPUT,
          "message",
          message,
          "data",
          Rows.of("place", input.place(), "line", input.line(), "column", input.column()));
    } else if (fault instanceof CancellationException) {
      return Rows.of("code", CANCELLED, "message", "the request was cancelled");
    } else if (fault instanceof TimeoutException) {
      return Rows.of("code", DEADLINE, "message", "the deadline has passed");
    } else if (fault instanceof RpcError error) {
      return Rows.of("code", error.code, "message", message);
    }
    return fault instanceof InfeasibleException
        ? Rows.of("code", INFEASIBLE, "message", message)
        : Rows.of("code", INTERNAL, "message", fault.toString());
  }
}
