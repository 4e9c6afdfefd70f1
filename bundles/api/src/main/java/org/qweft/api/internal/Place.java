package org.qweft.api.internal;

import org.qweft.api.InputException;

/** A place in an input file. */
public interface Place {
  /** The line of the program's own file, or 0 if the file has no lines. */
  int mainLine();

  InputException error(String cause);
}
