package org.qweft.algorithms.circuit;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qweft.api.InputException;
import org.qweft.api.Quantities;

/** The values that a file gives an algorithm, and all that were read or derived since. */
public final class Parameters {
  /** A value, and how to complain of it at the place where it was given. */
  public record Given(JsonNode value, Function<String, InputException> error) {}

  /** The longest whole number that a file may hold. */
  public static final int MOST_DIGITS = 10_000;

  private final Map<String, Given> given;
  private final Function<String, InputException> fileError;
  private final Map<String, Object> used = new LinkedHashMap<>();

  public Parameters(Map<String, Given> given, Function<String, InputException> fileError) {
    this.given = given;
    this.fileError = fileError;
  }

  public boolean has(String name) {
    return given.containsKey(name);
  }

  /** Each parameter's value. A whole number that a double could not hold is a decimal string. */
  public Map<String, Object> used() {
    return Collections.unmodifiableMap(used);
  }

  /** Records a value that was derived. */
  public <T> T note(String name, T value) {
    used.put(name, value instanceof BigInteger whole ? shown(whole) : value);
    return value;
  }

  /** A whole number as JSON can carry it to any reader. */
  public static Object shown(BigInteger whole) {
    return whole.bitLength() < Integer.SIZE ? (Object) whole.intValue() : whole.toString();
  }

  /** Refuses the parameter, or the file if that does not give it, unless the condition holds. */
  public void require(boolean holds, String name, String cause) {
    if (!holds) {
      throw error(name, cause);
    }
  }

  public InputException error(String name, String cause) {
    Given own = given.get(name);
    return (own == null ? fileError : own.error()).apply(name + " " + cause);
  }

  public String text(String name) {
    return note(name, node(name).asText());
  }

  public BigInteger whole(String name) {
    return note(name, whole(name, node(name)));
  }

  public int count(String name, int least, int most) {
    BigInteger value = whole(name);
    require(
        value.compareTo(BigInteger.valueOf(least)) >= 0
            && value.compareTo(BigInteger.valueOf(most)) <= 0,
        name,
        "must be from " + least + " to " + most);
    return value.intValue();
  }

  public int count(String name, int least, int most, int otherwise) {
    return has(name) ? count(name, least, most) : note(name, otherwise);
  }

  public double real(String name, double least, double most, double otherwise) {
    double value = has(name) ? Quantities.number(node(name).asText()) : otherwise;
    require(
        value >= least && value <= most,
        name,
        "must be a number from " + Quantities.digits(least) + " to " + Quantities.digits(most));
    return note(name, value);
  }

  public List<BigInteger> wholes(String name) {
    List<BigInteger> values = wholes(name, node(name));
    note(name, values.stream().map(Parameters::shown).toList());
    return values;
  }

  /** A list of lists of whole numbers. */
  public List<List<BigInteger>> rows(String name) {
    require(node(name).isArray(), name, "must be a list");
    List<List<BigInteger>> rows = node(name).valueStream().map(row -> wholes(name, row)).toList();
    note(name, rows.stream().map(row -> row.stream().map(Parameters::shown).toList()).toList());
    return rows;
  }

  private List<BigInteger> wholes(String name, JsonNode list) {
    require(list.isArray(), name, "needs a list of whole numbers here, in square brackets");
    return list.valueStream().map(item -> whole(name, item)).toList();
  }

  private BigInteger whole(String name, JsonNode value) {
    // A long number that went through a double has lost digits, so only short ones may end in ".0".
    String digits =
        value.isFloatingPointNumber()
                && value.canConvertToInt()
                && value.canConvertToExactIntegral()
            ? String.valueOf(value.intValue())
            : value.asText().strip();
    require(
        digits.matches("\\d{1," + MOST_DIGITS + "}"),
        name,
        "needs a whole number from 0 up, or a string of its decimal digits");
    return new BigInteger(digits);
  }

  private JsonNode node(String name) {
    Given own = given.get(name);
    if (own == null) {
      throw error(name, "must be given");
    }
    return own.value();
  }
}
