package org.qweft.report;

/** Shares and users' text, as a report prints them. */
final class Units {

  private Units() {}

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
