package org.qweft.machine.context;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as an estimate gives them. */
public final class Words {
  private Words() {}

  /** Two digits and an exponent, as in 1e-3 or 2.5e-7. */
  public static String brief(double value) {
    if (value >= 0.1) {
      return new BigDecimal(value, new MathContext(2)).stripTrailingZeros().toPlainString();
    }
    return String.format(Locale.ROOT, "%.1e", value)
        .replace(".0e", "e")
        .replace("0e+00", "0")
        .replaceFirst("e\\+?(-?)0*", "e$1");
  }

  public static BigInteger whole(double value) {
    return BigDecimal.valueOf(value).setScale(0, RoundingMode.HALF_UP).toBigInteger();
  }
}
