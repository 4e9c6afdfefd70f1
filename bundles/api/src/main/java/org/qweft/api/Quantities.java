package org.qweft.api;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Numbers with units, as users write them and as people read them. */
public final class Quantities {
  private static final double DAY = 86_400;
  private static final double YEAR = 365.25 * DAY;

  private static final Map<String, Double> SECONDS =
      Map.ofEntries(
          Map.entry("ns", 1e-9),
          Map.entry("us", 1e-6),
          Map.entry("ms", 1e-3),
          Map.entry("s", 1.0),
          Map.entry("min", 60.0),
          Map.entry("h", 3600.0),
          Map.entry("d", DAY),
          Map.entry("day", DAY),
          Map.entry("days", DAY),
          Map.entry("y", YEAR),
          Map.entry("year", YEAR),
          Map.entry("years", YEAR));
  private static final List<Map<String, Double>> DIMENSIONS =
      List.of(
          SECONDS,
          Map.of("nm", 1e-9, "um", 1e-6, "mm", 1e-3, "m", 1.0),
          Map.of("m/s^2", 1.0, "m/s2", 1.0),
          Map.of("m/s", 1.0, "mm/s", 1e-3, "um/us", 1.0),
          Map.of("mm^2", 1.0, "mm2", 1.0, "cm^2", 100.0, "cm2", 100.0));
  private static final List<String> PRINTED =
      List.of("ns", "us", "ms", "s", "min", "h", "days", "years");

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,4})?");
  private static final Pattern WITH_UNIT =
      Pattern.compile("(.*[\\d.])\\s*([a-z]+(/[a-z]+)?(\\^?2)?)");

  /**
   * A bare number below this, of microseconds or micrometres, was most likely meant in seconds or
   * metres.
   */
  private static final double DOUBTFUL = 0.01;

  private Quantities() {}

  /**
   * A decimal or a fraction, in that unit unless it names another of the same kind. NaN if it is
   * none.
   */
  static double parse(String text, String unit) {
    Matcher parts =
        WITH_UNIT.matcher(
            text.strip()
                .replace('\u00a0', ' ')
                .replace('\u00b5', 'u')
                .replace('\u03bc', 'u')
                .replace('\u00b2', '2'));
    if (!parts.matches()) {
      int slash = text.indexOf('/');
      return slash < 0
          ? decimal(text)
          : decimal(text.substring(0, slash)) / decimal(text.substring(slash + 1));
    }
    double value = parse(parts.group(1), "");
    return DIMENSIONS.stream()
        .filter(
            units ->
                units.containsKey(unit)
                    && units.containsKey(parts.group(2))
                    && Double.isFinite(value))
        // Rounding keeps 1 ms at exactly 1000 us.
        .mapToDouble(
            units ->
                value
                    * new BigDecimal(
                            units.getOrDefault(parts.group(2), 1.0) / units.getOrDefault(unit, 1.0),
                            new MathContext(12))
                        .doubleValue())
        .findFirst()
        .orElse(Double.NaN);
  }

  /** A decimal or a fraction with no unit. It is NaN if the text is no finite number. */
  public static double number(String text) {
    double value = parse(text, "");
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static double decimal(String text) {
    return NUMBER.matcher(text.strip()).matches() ? Double.parseDouble(text) : Double.NaN;
  }

  /** A warning for each bare number that is absurd in its property's unit. */
  public static List<String> doubts(Settings settings, Collection<Property<?>> properties) {
    return properties.stream()
        .filter(property -> Set.of("us", "um").contains(property.unit()))
        .flatMap(
            property -> {
              String text = settings.values().getOrDefault(property.key(), "");
              double value = decimal(text);
              return value > 0 && value < DOUBTFUL && !property.key().endsWith("per-qubit")
                  ? Stream.of(
                      property.key()
                          + "="
                          + text
                          + " means "
                          + text
                          + " "
                          + property.unit()
                          + ". For "
                          + (property.unit().equals("us") ? "seconds" : "metres")
                          + ", write '"
                          + text
                          + " "
                          + property.unit().substring(1)
                          + "'.")
                  : Stream.empty();
            })
        .toList();
  }

  /** A time to three digits, in the largest unit that suits it. */
  public static String time(Number time) {
    double nanos = time.doubleValue();
    String unit = PRINTED.get(0);
    for (String larger : PRINTED) {
      double seconds = SECONDS.getOrDefault(larger, 1.0);
      unit = nanos >= Math.rint(1e9 * seconds) * (seconds > 1 ? 2 : 1) ? larger : unit;
    }
    return digits(nanos / Math.rint(1e9 * SECONDS.getOrDefault(unit, 1.0))) + " " + unit;
  }

  /** Three significant digits, with an exponent below 0.01 and from a million up. */
  public static String digits(double value) {
    return rounded(value, 3, value != 0 && (value < 0.01 || value >= 1e6));
  }

  /** Two significant digits, with an exponent below 0.1, as in 1e-3 or 2.5e-7. */
  public static String brief(double value) {
    return rounded(value, 2, value != 0 && value < 0.1);
  }

  /** A count, which is exact up to a billion. */
  public static String count(Number count) {
    return count.doubleValue() < 1e9
        ? String.format(Locale.ROOT, "%,d", count.longValue())
        : digits(count.doubleValue());
  }

  /** With so many significant digits, trailing zeros included, and an exponent, as in 2.50e-7. */
  public static String scientific(double value, int digits) {
    return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value)
        .replaceFirst("e\\+?(-?)0*(\\d)", "e$1$2");
  }

  /** The nearest whole number, however large. */
  public static BigInteger whole(double value) {
    return BigDecimal.valueOf(value).setScale(0, RoundingMode.HALF_UP).toBigInteger();
  }

  private static String rounded(double value, int digits, boolean hasExponent) {
    return hasExponent || !Double.isFinite(value)
        ? scientific(value, digits).replaceFirst("\\.?0*e", "e")
        : new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }

  /**
   * A number as the results are written, unless that would drop digits. Other text stays as it is.
   */
  public static String styled(String value) {
    double number = number(value);
    return !Double.isNaN(number) && number(digits(number)) == number ? digits(number) : value;
  }
}
