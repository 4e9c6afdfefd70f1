package org.qweft.stim;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.function.Consumer;

/** Counts what is written, and says early how large a large file will be. */
final class SizeForecast extends FilterWriter {
  private static final long ENOUGH_TO_JUDGE = 20_000_000;
  private static final long LARGE = 100_000_000;

  private final Consumer<String> warn;
  private long written;
  private boolean warned;

  SizeForecast(Writer out, Consumer<String> warn) {
    super(out);
    this.warn = warn;
  }

  @Override
  public void write(String text, int offset, int length) throws IOException {
    written += length;
    super.write(text, offset, length);
  }

  /** Takes the part of the schedule that is written by now. */
  void reached(double part) {
    if (!warned && written >= ENOUGH_TO_JUDGE && written / part >= LARGE) {
      warned = true;
      warn.accept(
          "the Stim file will have about "
              + Math.round(written / part / 1e7) * 10
              + " MB; a smaller qweft.code gives a smaller one");
    }
  }
}
