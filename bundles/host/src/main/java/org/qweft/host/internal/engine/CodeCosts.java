package org.qweft.host.internal.engine;

import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.service.Estimator;
import org.qweft.host.internal.config.Configuration;

/**
 * What a block of a catalogue code costs under some settings, for hosts that compose designs of
 * their own. Times are in nanoseconds.
 */
public record CodeCosts(
    long n,
    int k,
    int d,
    long atoms,
    double roundTime,
    double failurePerRound,
    Gppm gppm,
    double cnotTime,
    double translationTime) {
  /** One GPPM between two blocks, with the atoms of its ancilla and mask. */
  public record Gppm(long atoms, double time, double error) {}

  /** Those of every code. */
  public static List<CodeCosts> of(Engine engine, Configuration configuration) {
    Settings settings = Configuration.settings(configuration.resolve(engine.properties()));
    return engine.services().first(Estimator.class).blocks(settings, engine.services()).stream()
        .map(
            cost ->
                new CodeCosts(
                    cost.code().n(),
                    cost.code().k(),
                    cost.code().d(),
                    cost.atoms(),
                    cost.round(),
                    cost.failurePerRound(),
                    new Gppm(cost.gppmAtoms(), cost.gppmTime(), cost.gppmError()),
                    cost.cnotTime(),
                    cost.translationTime()))
        .toList();
  }
}
