package org.qweft.replay;

/** A move breaks a rule. */
final class Illegal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Illegal(String cause) {
    super(cause);
  }

  static void unless(boolean legal, String cause) {
    if (!legal) {
      throw new Illegal(cause);
    }
  }
}
