package org.qweft.qasm;

import org.qweft.api.InputException;
import org.qweft.api.internal.Place;

/**
 * A word, number, string or sign, and where it stands.
 *
 * @param mainLine the line of the program's own file that leads here, through includes
 */
record Token(Kind kind, String text, String file, int line, int column, int mainLine)
    implements Place {
  enum Kind {
    WORD,
    NUMBER,
    DURATION,
    /** A duration in dt. */
    CYCLES,
    STRING,
    SIGN,
    PRAGMA,
    END
  }

  boolean is(String expected) {
    return (kind == Kind.SIGN || kind == Kind.WORD) && text.equals(expected);
  }

  @Override
  public InputException error(String cause) {
    return new InputException(file, line, column, cause);
  }

  String quoted() {
    return kind == Kind.END
        ? "the end of the file"
        : "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
  }
}
