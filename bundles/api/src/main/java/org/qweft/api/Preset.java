package org.qweft.api;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The value of a property that sets others. A property that is set alongside it, or above it, keeps
 * its own value.
 */
public record Preset(Map<String, String> values) {
  public Preset {
    values = Map.copyOf(values);
  }

  /**
   * A property that names one of the presets, the first by default. Their keys all get the prefix.
   */
  public static Property<Preset> choice(
      String key,
      String meaning,
      String prefix,
      List<Map.Entry<String, Map<String, String>>> presets) {
    List<String> names = presets.stream().map(Map.Entry::getKey).toList();
    return new Property<>(
        key,
        names.get(0),
        "",
        meaning,
        Property.choice(key, names, meaning)
            .parser()
            .andThen(
                name -> {
                  Map<String, String> values = new HashMap<>();
                  presets
                      .get(names.indexOf(name))
                      .getValue()
                      .forEach((own, value) -> values.put(prefix + own, value));
                  return new Preset(values);
                }));
  }
}
