package org.qweft.host.internal.config;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigValue;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.qweft.api.InputException;
import org.qweft.api.Preset;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.service.Backend;

/**
 * The properties of one request, through MicroProfile Config. Later layers here yield to earlier
 * ones.
 */
public record Configuration(
    Map<String, String> set,
    Map<String, String> environment,
    Map<String, String> file,
    Map<String, String> saved) {
  private static final String PREFIX = "QWEFT_";

  /** A property's value, and the layer that gave it. */
  public record Entry(Property<?> property, String value, String origin) {}

  public static Configuration of(Map<String, String> set) {
    return new Configuration(set, Map.of(), Map.of(), Map.of());
  }

  /** With more properties set, which go before all others. */
  public Configuration withSet(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(set);
    all.putAll(more);
    return new Configuration(all, environment, file, saved);
  }

  public Configuration forBackend(Backend backend) {
    return backend.showsDetails()
        ? new Configuration(
                Map.of("qweft.frontier", "true", SiteCost.WANTED.key(), "true"),
                environment,
                file,
                saved)
            .withSet(set)
        : this;
  }

  public Configuration withSaved(Settings settings) {
    return new Configuration(set, environment, file, settings.values());
  }

  /** Every property's value. A misspelt key or a bad value is an {@link InputException}. */
  public SortedMap<String, Entry> resolve(SortedMap<String, Property<?>> known) {
    Map<String, Property<?>> wanted = new TreeMap<>(known);
    wanted.keySet().removeIf(key -> key.endsWith("."));
    Stream.concat(set.keySet().stream(), file.keySet().stream())
        .forEach(key -> wanted.put(key, property(key, known)));
    Map<String, String> own = new HashMap<>(environment);
    own.keySet().removeIf(name -> !name.toUpperCase(Locale.ROOT).startsWith("QWEFT"));
    checkEnvironment(own.keySet(), known.keySet());
    List<ConfigSource> sources =
        new ArrayList<>(
            List.of(
                new PropertiesConfigSource(set, "--set", 400),
                new EnvConfigSource(own, 300),
                new PropertiesConfigSource(file, "--config", 200),
                new PropertiesConfigSource(saved, "schedule", 100)));
    Config given = new SmallRyeConfigBuilder().withSources(sources).build();
    for (Property<?> property : known.values()) {
      ConfigValue value = given.getConfigValue(property.key());
      if (value.getValue() != null
          && new Settings(Map.of(property.key(), value.getValue())).get(property)
              instanceof Preset preset) {
        sources.add(
            new PropertiesConfigSource(
                preset.values(), property.key(), value.getSourceOrdinal() - 1));
      }
    }
    Config config = new SmallRyeConfigBuilder().withSources(sources).build();
    SortedMap<String, Entry> entries = new TreeMap<>();
    wanted.forEach(
        (key, property) -> {
          ConfigValue value = config.getConfigValue(key);
          entries.put(
              key,
              value.getValue() == null
                  ? new Entry(property, property.defaultValue(), "default")
                  : new Entry(property, value.getValue().strip(), origin(value)));
        });
    Settings settings = settings(entries);
    known.values().forEach(settings::get);
    return entries;
  }

  public static Settings settings(Map<String, Entry> entries) {
    return new Settings(
        entries.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().value())));
  }

  private static String origin(ConfigValue value) {
    return switch (value.getSourceOrdinal()) {
      case 400 -> "--set";
      case 300 -> "environment";
      case 200 -> "--config";
      case 100 -> "schedule";
      default -> value.getSourceName().replaceAll(".*=|]", "");
    };
  }

  static Property<?> property(String key, Map<String, Property<?>> known) {
    Property<?> property =
        known.getOrDefault(key, known.get(key.substring(0, key.lastIndexOf('.') + 1)));
    if (property == null || key.endsWith(".")) {
      String hint =
          known.keySet().stream()
              .filter(
                  other ->
                      distance(key, other) <= 3
                          || other.endsWith("." + key.substring(key.lastIndexOf('.') + 1)))
              .min(Comparator.comparingInt(other -> distance(key, other)))
              .map(other -> "did you mean " + other + "?")
              .orElse("qweft config lists them");
      throw new InputException(key, "unknown property: " + hint);
    }
    return property;
  }

  /** Other QWEFT_ variables may be the user's own, so only a near miss is refused. */
  private static void checkEnvironment(Set<String> variables, Set<String> keys) {
    List<String> names =
        keys.stream().map(key -> key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_")).toList();
    for (String variable : variables) {
      if (variable.startsWith(PREFIX) && !names.contains(variable)) {
        names.stream()
            .filter(name -> distance(variable, name) <= (name.length() > 10 ? 2 : 1))
            .findFirst()
            .ifPresent(
                name -> {
                  throw new InputException(
                      variable, "unknown property: did you mean " + name + "?");
                });
      }
    }
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
