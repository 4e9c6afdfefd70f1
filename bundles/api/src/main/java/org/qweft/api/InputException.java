package org.qweft.api;

/** A fault in a file, an option or a property. The message names the place and the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String place;
  private final int line;
  private final int column;

  /** A fault that has no line, such as a missing file or a bad property. */
  public InputException(String place, String cause) {
    this(place, 0, 0, cause);
  }

  /** A fault in a text. Lines and columns count from 1. */
  public InputException(String file, int line, int column, String cause) {
    super(file + (line == 0 ? "" : ":" + line + ":" + column) + ": " + cause);
    place = file;
    this.line = line;
    this.column = column;
  }

  /** The file, the option or the property. */
  public String place() {
    return place;
  }

  /** The line, or 0 if there is none. */
  public int line() {
    return line;
  }

  public int column() {
    return column;
  }
}
