package org.qweft.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as people read them. */
final class Units {
  private static final List<String> NAMES =
      List.of("ns", "us", "ms", "s", "min", "h", "days", "years");
  private static final double[] NANOS = {1, 1e3, 1e6, 1e9, 60e9, 3600e9, 86400e9, 365.25 * 86400e9};

  private Units() {}

  static String time(Number nanos) {
    int unit = 0;
    while (unit + 1 < NANOS.length && nanos.doubleValue() >= NANOS[unit + 1] * (unit < 3 ? 1 : 2)) {
      unit++;
    }
    return digits(nanos.doubleValue() / NANOS[unit]) + " " + NAMES.get(unit);
  }

  /** Exact up to a billion. */
  static String count(Number count) {
    return count.doubleValue() < 1e9
        ? String.format(Locale.ROOT, "%,d", count.longValue())
        : digits(count.doubleValue());
  }

  /** Three significant digits. */
  static String digits(double value) {
    if (value != 0 && (value < 0.01 || value >= 1e6)) {
      return String.format(Locale.ROOT, "%.2e", value).replaceFirst("\\.?0*e\\+?(-?)0*", "e$1");
    }
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String percent(double part, double total) {
    return part > 0 && part < total / 200
        ? "<1%"
        : Math.round(total == 0 ? 0 : 100 * part / total) + "%";
  }

  /** Users' text, with nothing that a terminal would act on. */
  static String plain(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }
}
