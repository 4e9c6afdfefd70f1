package org.qweft.host.internal.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;

/**
 * Reads {@code --config}: a properties file, a JSON object, or the properties that an estimate or a
 * schedule records.
 */
public final class ConfigFile {
  private ConfigFile() {}

  /** Each entry is checked here, where its line is still known. */
  public static Map<String, String> read(Source source, Map<String, Property<?>> known) {
    Map<String, String> values =
        source.text().stripLeading().startsWith("{") ? json(source) : properties(source);
    values.forEach(
        (key, value) -> {
          try {
            if (!Configuration.isHelper(key, values.values())) {
              Property<?> property = Configuration.property(Configuration.unprofiled(key), known);
              if (!value.isBlank() && !value.contains("${")) {
                new Settings(Map.of(property.key(), Configuration.spelt(property, value)))
                    .get(property);
              }
            }
          } catch (InputException e) {
            throw source.error(
                Math.max(0, source.text().lastIndexOf(key)), String.valueOf(e.getMessage()));
          }
        });
    return values;
  }

  private static Map<String, String> properties(Source source) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(source.text()));
    } catch (IOException | IllegalArgumentException e) {
      throw source.error(
          Math.max(0, source.text().indexOf("\\u")), "a backslash must be written twice");
    }
    Map<String, String> values = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> values.put(key, properties.getProperty(key)));
    return values;
  }

  private static Map<String, String> json(Source source) {
    try {
      JsonNode root =
          new ObjectMapper()
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(source.text());
      Map<String, String> values = new TreeMap<>();
      flatten(
          "", root.has("provenance") ? root.path("provenance").path("properties") : root, values);
      return values;
    } catch (JsonProcessingException e) {
      throw source.error(
          e.getLocation() == null ? 0 : (int) e.getLocation().getCharOffset(),
          "this is not valid JSON");
    }
  }

  public static void flatten(String prefix, JsonNode node, Map<String, String> values) {
    node.properties()
        .forEach(
            entry -> {
              JsonNode value = entry.getValue();
              if (value.isObject()) {
                flatten(prefix + entry.getKey() + ".", value, values);
              } else {
                values.put(
                    prefix + entry.getKey(),
                    value.isTextual() ? value.textValue() : value.toString());
              }
            });
  }
}
