package org.qweft.api;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/**
 * A configuration property. A key that ends in a dot stands for every key that begins with it.
 *
 * @param parser throws {@link IllegalArgumentException} with what a good value looks like
 */
public record Property<T>(
    String key, String defaultValue, String unit, String meaning, Function<String, T> parser) {

  /** Free text. */
  public static Property<String> text(String key, String value, String meaning) {
    return new Property<>(key, value, "", meaning, text -> text);
  }

  /** One of a few words. */
  public static Property<String> choice(String key, List<String> words, String meaning) {
    return new Property<>(
        key,
        words.get(0),
        "",
        meaning,
        text -> {
          if (!words.contains(text)) {
            throw new IllegalArgumentException("one of " + String.join(", ", words));
          }
          return text;
        });
  }

  /** True or false. */
  public static Property<Boolean> flag(String key, boolean value, String meaning) {
    Property<String> words =
        choice(key, List.of(String.valueOf(value), String.valueOf(!value)), meaning);
    return new Property<>(
        key, words.defaultValue, "", meaning, words.parser.andThen(Boolean::valueOf));
  }

  /** A number above 0. */
  public static Property<Double> positive(String key, String value, String unit, String meaning) {
    return number(key, value, unit, meaning, x -> x > 0, "a number above 0");
  }

  /** A number from 0 up. */
  public static Property<Double> nonNegative(
      String key, String value, String unit, String meaning) {
    return number(key, value, unit, meaning, x -> x >= 0, "a number from 0 up");
  }

  /** A number from 0 up to, but not including, 1. */
  public static Property<Double> probability(String key, String value, String meaning) {
    return number(key, value, "", meaning, x -> x >= 0 && x < 1, "a number from 0 to below 1");
  }

  /** A whole number from {@code least} up. */
  public static Property<Integer> count(String key, String value, int least, String meaning) {
    String wanted = "a whole number from " + least + " to " + Integer.MAX_VALUE;
    var number = number(key, value, "", meaning, x -> x >= least && x == (int) x, wanted);
    return new Property<>(key, value, "", meaning, number.parser.andThen(Double::intValue));
  }

  /**
   * A finite number, written as a decimal or as a fraction such as {@code 1/3}, with or without a
   * unit.
   */
  public static Property<Double> number(
      String key,
      String value,
      String unit,
      String meaning,
      DoublePredicate allowed,
      String wanted) {
    return new Property<>(
        key,
        value,
        unit,
        meaning,
        text -> {
          double x = Quantities.parse(text, unit);
          if (!Double.isFinite(x) || !allowed.test(x)) {
            throw new IllegalArgumentException(
                unit.isEmpty() ? wanted : wanted + ", in " + unit + " or with its unit");
          }
          return x;
        });
  }
}
