package org.qweft.host.internal.engine;

import java.util.List;
import java.util.Map;
import org.qweft.api.Settings;
import org.qweft.api.service.Estimator;
import org.qweft.host.internal.config.Configuration;

/**
 * What a block of each catalogue code costs under some settings, for hosts that compose designs of
 * their own.
 */
public final class CodeCosts {
  private CodeCosts() {}

  public static List<Map<String, Object>> of(Engine engine, Configuration configuration) {
    Settings settings = Configuration.settings(configuration.resolve(engine.properties()));
    return engine.services().first(Estimator.class).blocks(settings, engine.services()).stream()
        .map(
            cost ->
                Rows.of(
                    "n",
                    cost.code().n(),
                    "k",
                    cost.code().k(),
                    "d",
                    cost.code().d(),
                    "atoms",
                    cost.atoms(),
                    "roundTime",
                    cost.round(),
                    "failurePerRound",
                    cost.failurePerRound(),
                    "gppm",
                    Rows.of(
                        "atoms",
                        cost.gppmAtoms(),
                        "time",
                        cost.gppmTime(),
                        "error",
                        cost.gppmError()),
                    "cnotTime",
                    cost.cnotTime(),
                    "translationTime",
                    cost.translationTime()))
        .toList();
  }
}
