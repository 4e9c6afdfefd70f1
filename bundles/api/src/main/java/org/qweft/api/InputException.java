package org.qweft.api;

/** A fault in a file, an option or a property. The message names the place and the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A fault that has no line, such as a missing file or a bad property. */
  public InputException(String place, String cause) {
    super(place + ": " + cause);
  }

  /** A fault in a text. Lines and columns count from 1. */
  public InputException(String file, int line, int column, String cause) {
    this(file + ":" + line + ":" + column, cause);
  }
}
