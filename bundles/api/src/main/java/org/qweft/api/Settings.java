package org.qweft.api;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The property values of one request. A property that is absent has its default. */
public record Settings(Map<String, String> values) {
  /** Every property at its default. */
  public static final Settings DEFAULTS = new Settings(Map.of());

  public Settings {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  /** The property's value, or an {@link InputException} that names it. */
  public <T> T get(Property<T> property) {
    String text = values.getOrDefault(property.key(), property.defaultValue()).strip();
    try {
      return property.parser().apply(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(property.key(), "'" + text + "' is not " + e.getMessage());
    }
  }
}
