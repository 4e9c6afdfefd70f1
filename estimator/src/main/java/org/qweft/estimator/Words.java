package org.qweft.estimator;

import java.util.Locale;

/** Numbers in the estimator's sentences. */
final class Words {
  private Words() {}

  /** Two digits and an exponent, as in 1e-3 or 2.5e-7. */
  static String brief(double value) {
    return String.format(Locale.ROOT, "%.1e", value)
        .replace(".0e", "e")
        .replace("e+00", "")
        .replaceFirst("e\\+?(-?)0*", "e$1");
  }
}
