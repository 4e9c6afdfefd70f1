package org.qweft.api;

import java.util.concurrent.CancellationException;

/**
 * A request is cancelled by interrupting its thread. Long loops ask here whether that has happened.
 */
public final class Cancellation {
  private Cancellation() {}

  /** Throws {@link CancellationException} if the thread is interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the request was cancelled");
    }
  }
}
