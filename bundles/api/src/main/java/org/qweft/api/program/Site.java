package org.qweft.api.program;

/** Where a gate is written: its line (0 if it has none) and its subroutine (empty at top level). */
public record Site(int line, String subroutine) {
  public static final Site NONE = new Site(0, "");
}
