package org.qweft.host.internal.cli;

import org.qweft.api.Progress;

/** Draws progress on standard error, once the work has gone on for a second. */
final class ProgressBar implements Progress {
  private static final int WIDTH = 30;
  private static final long QUIET_NANOS = 1_000_000_000;

  private final Terminal terminal;
  private final long start = System.nanoTime();
  private boolean drawn;

  ProgressBar(Terminal terminal) {
    this.terminal = terminal;
  }

  /**
   * Only a terminal gets a bar. Java cannot tell whether standard error is one, so the launcher
   * says.
   */
  static Progress on(Terminal terminal) {
    return terminal.environment().getOrDefault("QWEFT_PROGRESS", "0").equals("1")
        ? new ProgressBar(terminal)
        : Progress.NONE;
  }

  @Override
  public synchronized void report(String stage, double done) {
    if (done >= 1 && drawn) {
      terminal.err().append("\r").append(" ".repeat(2 * WIDTH + 10)).append("\r").flush();
      drawn = false;
    } else if (done < 1 && System.nanoTime() - start > QUIET_NANOS) {
      terminal
          .err()
          .printf(
              "\r[%-" + WIDTH + "s] %3d%% %-" + WIDTH + "s",
              "#".repeat((int) (WIDTH * done)),
              (int) (100 * done),
              stage)
          .flush();
      drawn = true;
    }
  }
}
