package org.qweft.api;

/** A valid program asks for more than qweft can do. The host adds the file's name. */
public final class LimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private final int line;

  /** The line is that of the source, or 0 when no one line is the cause. */
  public LimitException(int line, String cause) {
    super(cause);
    this.line = line;
  }

  public int line() {
    return line;
  }
}
