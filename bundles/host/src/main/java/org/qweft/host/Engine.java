package org.qweft.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.osgi.framework.BundleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.program.Program;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Importer;
import org.qweft.api.service.ScheduleReader;
import org.qweft.api.service.Services;
import org.qweft.api.service.Simulator;

/** Takes a file through import, compilation and pricing, with whatever services are on offer. */
final class Engine implements AutoCloseable {
  static final String VERSION = version();

  private final OsgiHost host;

  /** Starts the bundles in the folder. */
  Engine(Path bundles) {
    try {
      host = new OsgiHost(bundles);
    } catch (IOException | BundleException e) {
      throw new IllegalStateException(
          "cannot start the bundles in " + bundles + ": " + e.getMessage(), e);
    }
  }

  /** The folder beside the one that holds the host's jar. */
  static Path installedBundles() {
    return OsgiHost.location(Engine.class).resolveSibling("../bundles").normalize();
  }

  Services services() {
    return host;
  }

  SortedMap<String, Property<?>> properties() {
    return host.properties();
  }

  Backend.Request estimate(Source source, Configuration configuration) {
    Optional<ScheduleReader.Saved> saved = saved(source);
    Settings settings = settings(saved, configuration);
    Estimator estimator = host.first(Estimator.class);
    Estimator.Priced priced =
        located(
            source,
            saved.isPresent(),
            () ->
                saved.isPresent()
                    ? estimator.estimate(saved.get().compiled(), settings, host)
                    : estimator.estimate(program(source, settings), settings, host));
    return new Backend.Request(
        priced.compiled(),
        priced.estimate(),
        new Provenance(VERSION, source.name(), sha256(source), settings), priced.timetable());
  }

  SortedMap<String, Long> run(Source source, Configuration configuration, long shots, long seed) {
    Optional<ScheduleReader.Saved> saved = saved(source);
    Settings settings = settings(saved, configuration);
    return located(
        source,
        saved.isPresent(),
        () -> {
          Compiled compiled =
              saved
                  .map(ScheduleReader.Saved::compiled)
                  .orElseGet(
                      () -> {
                        Program program = program(source, settings);
                        if (program.statedCounts().isPresent()) {
                          throw new InputException(
                              source.name(),
                              1,
                              1,
                              "logical counts can be estimated, but hold no program to run");
                        }
                        return host.first(Estimator.class)
                            .estimate(program, settings, host)
                            .compiled();
                      });
          return host.first(Simulator.class).run(compiled.schedule(), shots, seed, settings);
        });
  }

  Program program(Source source, Settings settings) {
    return host.all(Importer.class).stream()
        .max(Comparator.comparingInt(importer -> importer.confidence(source)))
        .orElseThrow()
        .read(source, settings);
  }

  private Optional<ScheduleReader.Saved> saved(Source source) {
    return host.all(ScheduleReader.class).stream()
        .flatMap(reader -> reader.read(source).stream())
        .findFirst();
  }

  private Settings settings(Optional<ScheduleReader.Saved> saved, Configuration configuration) {
    return Configuration.settings(
        saved
            .map(file -> configuration.withSaved(file.settings()))
            .orElse(configuration)
            .resolve(properties()));
  }

  /** The lines that a saved schedule names are those of its source, not its own. */
  private static <T> T located(Source source, boolean saved, Supplier<T> work) {
    try {
      return work.get();
    } catch (LimitException e) {
      String cause =
          e.getMessage()
              + (saved && e.line() > 0 ? " (at line " + e.line() + " of its source)" : "");
      throw new InputException(source.name(), saved ? 1 : Math.max(1, e.line()), 1, cause);
    } catch (StackOverflowError e) {
      throw new InputException(source.name(), 1, 1, "the program is nested too deeply");
    }
  }

  private static String sha256(Source source) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(source.bytes());
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String version() {
    try (InputStream in = requireNonNull(Engine.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    host.close();
  }
}
