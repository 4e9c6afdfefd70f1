package org.qweft.simulator.verify;

/** Something that is wrong with the program, or with what a machine makes of it. */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int line;

  Fault(int line, String cause) {
    super(cause);
    this.line = line;
  }
}
