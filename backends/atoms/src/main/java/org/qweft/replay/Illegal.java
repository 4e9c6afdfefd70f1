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

  /**
   * The same, with the step at that place of that body named first, unless one of a body that it
   * runs is named already.
   */
  Illegal at(int body, int place, MoveFile.Step step) {
    String cause = String.valueOf(getMessage());
    return cause.startsWith("body ")
        ? this
        : new Illegal(
            name(body, place, step) + (cause.startsWith("operation ") ? ", " : ": ") + cause);
  }

  static String name(int body, int place, MoveFile.Step step) {
    return "body "
        + body
        + ", step "
        + place
        + (step instanceof MoveFile.Event event ? " (" + event.label() + ")" : "");
  }
}
