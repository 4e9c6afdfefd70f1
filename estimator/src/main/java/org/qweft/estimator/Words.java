package org.qweft.estimator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers in the estimator's sentences. */
final class Words {
  private Words() {}

  /** Two digits and an exponent, as in 1e-3 or 2.5e-7. */
  static String brief(double value) {
    if (value >= 0.1) {
      return new BigDecimal(value, new MathContext(2)).stripTrailingZeros().toPlainString();
    }
    return String.format(Locale.ROOT, "%.1e", value)
        .replace(".0e", "e")
        .replace("0e+00", "0")
        .replaceFirst("e\\+?(-?)0*", "e$1");
  }
}
