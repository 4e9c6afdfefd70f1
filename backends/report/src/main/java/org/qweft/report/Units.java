package org.qweft.report;

import java.util.Locale;
import org.qweft.api.Quantities;

/** Numbers as people read them. */
final class Units {

  private Units() {}

  static String time(Number nanos) {
    return Quantities.time(nanos.doubleValue());
  }

  /** Exact up to a billion. */
  static String count(Number count) {
    return count.doubleValue() < 1e9
        ? String.format(Locale.ROOT, "%,d", count.longValue())
        : digits(count.doubleValue());
  }

  /** Three significant digits. */
  static String digits(double value) {
    return Quantities.digits(value);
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
