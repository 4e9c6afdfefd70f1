package org.qweft.qir;

import org.qweft.api.InputException;
import org.qweft.api.internal.Place;

/** A place in LLVM text. In bitcode the line is 0 and the column is the byte's offset. */
record Position(String file, int mainLine, int column) implements Place {
  @Override
  public InputException error(String cause) {
    return new InputException(file, Math.max(1, mainLine), Math.max(1, column), cause);
  }
}
