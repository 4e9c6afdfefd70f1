package org.qweft.host.internal.config;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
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
 *
 * @param doubts by key, a warning about the value in {@code file}
 */
public record Configuration(
    Map<String, String> set,
    Map<String, String> environment,
    Map<String, String> file,
    Map<String, String> saved,
    Map<String, String> doubts) {
  private static final String PREFIX = "QWEFT_";
  private static final String INPUT_VARIABLE = PREFIX + "INPUT_";

  /**
   * Keys that no longer mean anything. Estimates and schedules record every key, and still open.
   */
  private static final Set<String> RETIRED = Set.of("qweft.patches.blocks");

  /** A property's value, and the layer that gave it. */
  public record Entry(Property<?> property, String value, String origin) {}

  public static Configuration of(Map<String, String> set) {
    return new Configuration(set, Map.of(), Map.of(), Map.of(), Map.of());
  }

  /** With more properties set, which go before all others. */
  public Configuration withSet(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(set);
    all.putAll(more);
    return new Configuration(all, environment, file, saved, doubts);
  }

  /** With the backend's defaults, which yield to every other layer. */
  public Configuration forBackend(Backend backend) {
    Map<String, String> wanted =
        backend.showsDetails()
            ? Map.of(
                "qweft.frontier", "true", "qweft.explain", "true", SiteCost.WANTED.key(), "true")
            : Map.of();
    Map<String, String> defaults = new HashMap<>(backend.defaults());
    defaults.putAll(saved);
    return new Configuration(wanted, environment, file, defaults, doubts).withSet(set);
  }

  public Configuration withSaved(Settings settings) {
    return new Configuration(set, environment, file, recorded(settings.values()), doubts);
  }

  /**
   * A file records every property of its run. Up to version 2 there was no top speed and no reach,
   * so such a record keeps its meaning only if both are turned off.
   */
  static Map<String, String> recorded(Map<String, String> properties) {
    Map<String, String> all = new TreeMap<>(properties);
    if (all.containsKey("qweft.hardware.acceleration")) {
      all.putIfAbsent("qweft.hardware.top-speed", "0");
      all.putIfAbsent("qweft.hardware.aod-reach", "0");
    }
    return all;
  }

  /** The doubts about those of the file's values that no other layer has replaced. */
  public List<String> warnings(Settings settings) {
    return doubts.keySet().stream()
        .filter(
            key ->
                !set.containsKey(key) && Objects.equals(file.get(key), settings.values().get(key)))
        .sorted()
        .map(doubts::get)
        .toList();
  }

  /** Every property's value. A misspelt key or a bad value is an {@link InputException}. */
  public SortedMap<String, Entry> resolve(SortedMap<String, Property<?>> known) {
    Map<String, Property<?>> wanted = new TreeMap<>(known);
    wanted.keySet().removeIf(key -> key.endsWith("."));
    List<String> written = Stream.concat(set.values().stream(), file.values().stream()).toList();
    Stream.concat(set.keySet().stream(), file.keySet().stream())
        .filter(key -> !isHelper(key, written))
        .map(Configuration::unprofiled)
        .filter(key -> !RETIRED.contains(key))
        .forEach(key -> wanted.put(key, property(key, known)));
    Map<String, String> own = new HashMap<>(environment);
    // An input's name has a case. One in capitals alone is taken for the usual small letters.
    Map<String, String> inputs = new HashMap<>();
    environment.forEach(
        (name, value) -> {
          if (name.startsWith(INPUT_VARIABLE) && name.length() > INPUT_VARIABLE.length()) {
            String rest = name.substring(INPUT_VARIABLE.length());
            boolean capitals = rest.equals(rest.toUpperCase(Locale.ROOT));
            inputs.put("qweft.input." + (capitals ? rest.toLowerCase(Locale.ROOT) : rest), value);
          }
        });
    inputs.keySet().forEach(key -> wanted.put(key, property(key, known)));
    boolean expressions =
        Stream.concat(written.stream(), environment.values().stream())
            .anyMatch(value -> value.contains("${"));
    own.keySet()
        .removeIf(
            name ->
                !expressions
                    && !name.toUpperCase(Locale.ROOT).matches(".*QWEFT.*|MP.CONFIG.PROFILE"));
    checkEnvironment(own.keySet(), known.keySet());
    List<ConfigSource> sources =
        new ArrayList<>(
            List.of(
                new PropertiesConfigSource(set, "--set", 400),
                new EnvConfigSource(own, 300),
                new PropertiesConfigSource(inputs, "environment", 300),
                new PropertiesConfigSource(file, "--config", 200),
                new PropertiesConfigSource(saved, "schedule", 100)));
    Config given =
        new SmallRyeConfigBuilder().addDefaultInterceptors().withSources(sources).build();
    for (Property<?> property : known.values()) {
      ConfigValue value = lookUp(given, property.key());
      if (isSet(value)
          && new Settings(Map.of(property.key(), spelt(property, value.getValue()))).get(property)
              instanceof Preset preset) {
        sources.add(
            new PropertiesConfigSource(
                preset.values(), property.key(), value.getSourceOrdinal() - 1));
      }
    }
    Config config =
        new SmallRyeConfigBuilder().addDefaultInterceptors().withSources(sources).build();
    SortedMap<String, Entry> entries = new TreeMap<>();
    wanted.forEach(
        (key, property) -> {
          ConfigValue value = lookUp(config, key);
          entries.put(
              key,
              !isSet(value)
                  ? new Entry(property, property.defaultValue(), "default")
                  : new Entry(property, spelt(property, value.getValue()), origin(value)));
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

  /** The values that differ from their defaults, or from what a profile among them sets. */
  public static SortedMap<String, String> changed(
      Settings settings, Map<String, Property<?>> known) {
    Map<String, String> implied = new HashMap<>();
    known.forEach((key, property) -> implied.put(key, property.defaultValue()));
    for (Property<?> property : known.values()) {
      if (settings.get(property) instanceof Preset preset) {
        implied.putAll(preset.values());
      }
    }
    SortedMap<String, String> all = new TreeMap<>(settings.values());
    all.entrySet().removeIf(entry -> entry.getValue().equals(implied.get(entry.getKey())));
    return all;
  }

  private static ConfigValue lookUp(Config config, String key) {
    try {
      ConfigValue value = config.getConfigValue(key);
      if (value.getValue() == null
          && value.getRawValue() != null
          && value.getRawValue().contains("${")) {
        throw new InputException(
            key, "'" + value.getRawValue() + "' names a property that has no value");
      }
      return value;
    } catch (IllegalArgumentException | NoSuchElementException e) {
      throw new InputException(key, "its expression cannot be worked out: " + e.getMessage());
    }
  }

  /** An empty value takes back those of the later layers. */
  private static boolean isSet(ConfigValue value) {
    return value.getValue() != null && !value.getValue().isBlank();
  }

  /** The value, with MicroProfile's other words for true and false replaced. */
  static String spelt(Property<?> property, String value) {
    boolean flag = property.defaultValue().matches("true|false");
    String text = value.strip();
    return flag && text.matches("(?i)true|1|yes|y|on")
        ? "true"
        : flag && text.matches("(?i)false|0|no|n|off") ? "false" : text;
  }

  /** Whether a key is none of qweft's, but chooses the profile or is named in an expression. */
  static boolean isHelper(String key, Collection<String> values) {
    String name = unprofiled(key);
    return name.equals("mp.config.profile")
        || (!name.startsWith("qweft.")
            && values.stream()
                .anyMatch(
                    value ->
                        value.contains("${" + name + "}") || value.contains("${" + name + ":")));
  }

  static String unprofiled(String key) {
    return key.startsWith("%") ? key.substring(key.indexOf('.') + 1) : key;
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

  static boolean isRetired(String key) {
    return RETIRED.contains(unprofiled(key));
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
    return LevenshteinDistance.getDefaultInstance().apply(a, b);
  }
}
