package org.qweft.host.internal.server;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;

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

  /** The error object of a reply. Only bad input has {@code data}. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Description(int code, String message, @Nullable Place data) {
    Description(int code, String message) {
      this(code, message, null);
    }
  }

  record Place(String place, int line, int column) {}

  /** The error object for any fault. Codes 2 and 3 are the command line's exit statuses. */
  static Description describe(Throwable thrown) {
    Throwable fault =
        thrown instanceof CompletionException && thrown.getCause() != null
            ? thrown.getCause()
            : thrown;
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof InputException input) {
      return new Description(
          BAD_INPUT, message, new Place(input.place(), input.line(), input.column()));

    } else if (fault instanceof CancellationException) {
      return new Description(CANCELLED, "the request was cancelled");
    } else if (fault instanceof TimeoutException) {
      return new Description(DEADLINE, "the deadline has passed");
    } else if (fault instanceof RpcError error) {
      return new Description(error.code, message);
    }
    return fault instanceof InfeasibleException
        ? new Description(INFEASIBLE, message)
        : new Description(INTERNAL, fault.toString());
  }
}
