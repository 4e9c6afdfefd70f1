package org.qweft.api.estimate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;

/**
 * The settings that a report, a table or a plot must state, so that its figures can be quoted.
 *
 * @param values by their keys, in the order in which they are stated
 */
public record Conditions(Map<String, String> values) {
  /** These are always stated. */
  public static final List<String> ALWAYS =
      List.of("qweft.hardware.error-rate", "qweft.budget", "qweft.hardware.profile");

  private static final List<String> NAMES = List.of("p =", "error budget", "hardware profile");

  /** These are stated where they are not the defaults. */
  private static final Pattern IF_CHANGED =
      Pattern.compile("qweft\\.(hardware\\..*|limits\\..*|objective)");

  /** Given all settings, and those that are not the defaults. */
  public static Conditions of(Settings settings, Map<String, String> changed) {
    Map<String, String> values = new LinkedHashMap<>();
    Stream.concat(
            ALWAYS.stream(),
            changed.keySet().stream().filter(IF_CHANGED.asMatchPredicate()).sorted())
        .filter(settings.values()::containsKey)
        .forEach(key -> values.put(key, settings.values().get(key)));
    return new Conditions(values);
  }

  /** One for each setting, such as "p = 1e-3". */
  public List<String> phrases() {
    return values.entrySet().stream()
        .map(own -> name(own.getKey()) + " " + Quantities.styled(own.getValue()))
        .toList();
  }

  /** The phrases that all of them share, as one text. What varies has a column or an axis. */
  public static String caption(List<Conditions> all) {
    List<String> shared = new ArrayList<>(all.get(0).phrases());
    all.forEach(own -> shared.retainAll(own.phrases()));
    return String.join(", ", shared);
  }

  private static String name(String key) {
    return ALWAYS.contains(key)
        ? NAMES.get(ALWAYS.indexOf(key))
        : label(key).replace("limits.", "limit on ");
  }

  /** A property's key as words, for a caption, a column or an axis. */
  public static String label(String key) {
    return key.replaceFirst("^qweft\\.(hardware\\.)?", "").replace('-', ' ');
  }
}
