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
 *
 * @param doubts by key, a warning about its value
 */
public record ConfigFile(Map<String, String> values, Map<String, String> doubts) {
  /**
   * Files up to version 2 record these defaults, which nobody stated: Gidney's factoring has them.
   */
  private static final Map<String, String> ASSUMED_LOCALITY =
      Map.of("qweft.counts.compute-qubits", "128", "qweft.counts.gates-per-read", "25");

  private static final int LAST_VERSION_WITH_ASSUMED_LOCALITY = 2;

  /** Each entry is checked here, where its line is still known. */
  public static ConfigFile read(Source source, Map<String, Property<?>> known) {
    ConfigFile file =
        source.text().stripLeading().startsWith("{")
            ? json(source)
            : new ConfigFile(properties(source), Map.of());
    Map<String, String> values = file.values();
    values.forEach(
        (key, value) -> {
          try {
            if (!Configuration.isHelper(key, values.values()) && !Configuration.isRetired(key)) {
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
    return file;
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

  private static ConfigFile json(Source source) {
    try {
      JsonNode root =
          new ObjectMapper()
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(source.text());
      Map<String, String> values = new TreeMap<>();
      flatten(
          "", root.has("provenance") ? root.path("provenance").path("properties") : root, values);
      Map<String, String> doubts = new TreeMap<>();
      if (root.has("provenance")
          && root.path("version").asInt() <= LAST_VERSION_WITH_ASSUMED_LOCALITY) {
        ASSUMED_LOCALITY.forEach(
            (key, value) -> {
              if (value.equals(values.get(key))) {
                doubts.put(
                    key,
                    source.name()
                        + " records "
                        + key
                        + "="
                        + value
                        + ", an old default that lends bare counts the locality of factoring. Set it to 0, or to your program's.");
              }
            });
      }
      return new ConfigFile(
          root.has("provenance") ? Configuration.recorded(values) : values, doubts);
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
