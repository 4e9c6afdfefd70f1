package org.qweft.api.estimate;

import java.util.Map;
import org.qweft.api.Settings;

/**
 * What an estimate came from: enough to repeat it.
 *
 * @param changed those of the settings that a command line must give, since they are not the
 *     defaults
 */
public record Provenance(
    String version,
    String input,
    String inputSha256,
    Settings settings,
    Map<String, String> changed) {
  public Conditions conditions() {
    return Conditions.of(settings, changed);
  }
}
