package org.qweft.host.internal.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;

/** The conditions that a table or a plot must state, so that it can be quoted. */
public final class Caption {

  static final String ERROR_RATE = "qweft.hardware.error-rate";
  static final String BUDGET = "qweft.budget";
  static final String PROFILE = "qweft.hardware.profile";

  private Caption() {}

  /**
   * What the settings share, with any other hardware and limits. What varies has a column or an
   * axis.
   */
  public static String of(List<Map<String, String>> all) {
    Map<String, String> names = new LinkedHashMap<>();
    names.put(ERROR_RATE, "p = ");
    names.put(BUDGET, "error budget ");
    names.put(PROFILE, "hardware profile ");
    all.get(0)
        .keySet()
        .forEach(
            key ->
                names.putIfAbsent(
                    key, SweepTable.label(key).replace("limits.", "limit on ") + " "));
    List<String> parts = new ArrayList<>();
    names.forEach(
        (key, name) -> {
          List<String> values =
              all.stream().map(own -> styled(own.getOrDefault(key, ""))).distinct().toList();
          if (values.size() == 1 && !values.get(0).isEmpty()) {
            parts.add(name + values.get(0));
          }
        });
    return String.join(", ", parts);
  }

  /** The settings that a caption states, out of all and of those that are not the defaults. */
  public static Map<String, String> conditions(Settings settings, Map<String, String> changed) {
    Map<String, String> stated = new TreeMap<>(settings.values());
    stated
        .keySet()
        .removeIf(
            key ->
                !List.of(ERROR_RATE, BUDGET, PROFILE).contains(key)
                    && !(changed.containsKey(key)
                        && key.matches("qweft\\.(hardware\\..*|limits\\..*|objective)")));
    return stated;
  }

  /**
   * A number as the results are written, unless that would drop digits. Other text stays as it is.
   */
  static String styled(String value) {
    double number = Quantities.number(value);
    return !Double.isNaN(number) && Quantities.number(Quantities.digits(number)) == number
        ? Quantities.digits(number)
        : value;
  }
}
