package org.qweft.host.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Memo;
import org.qweft.api.Progress;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.AlgorithmLibrary;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Importer;
import org.qweft.api.service.MoveChecker;
import org.qweft.api.service.ScheduleReader;
import org.qweft.api.service.Services;
import org.qweft.api.service.Simulator;
import org.qweft.api.service.Verifier;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.osgi.BundleServices;
import org.qweft.host.internal.osgi.Digests;
import org.qweft.host.internal.osgi.OsgiHost;
import org.qweft.host.internal.osgi.PluginFolder;

/** Takes a file through import, compilation and pricing, with whatever services are on offer. */
public final class Engine implements AutoCloseable {
  public static final String VERSION = version();

  /**
   * An input that keeps its program, and that program's schedules, from one estimate to the next.
   */
  public final class Loaded {
    private final Input input;
    private final Optional<ScheduleReader.Saved> saved;
    private final String digest;
    private @Nullable List<String> lines;
    private final Memo<Map<String, String>, Estimator.Prepared> prepared = new Memo<>(8);

    private Loaded(Input input) {
      this.input = input;
      if (moves(input).isPresent()) {
        throw input
            .source()
            .error(0, "this is a file of moves, and no program: qweft check and qweft run take it");
      }
      digest = Digests.sha256(input.source().bytes());
      saved =
          services.all(ScheduleReader.class).stream()
              .flatMap(reader -> reader.read(input.source()).stream())
              .findFirst();
    }

    public Settings settings(Configuration configuration) {
      return Configuration.settings(
          saved
              .map(file -> configuration.withSaved(file.settings()))
              .orElse(configuration)
              .resolve(properties()));
    }

    public Backend.Request estimate(Settings settings, List<String> warnings) {
      Estimator.Priced priced = located(() -> prepared(settings).estimate(settings, services));
      Estimate estimate =
          priced
              .estimate()
              .withWarnings(Quantities.doubts(settings, properties().values()))
              .withWarnings(warnings);
      return new Backend.Request(
          priced.compiled(),
          algorithm(settings).map(own -> estimate.asShotOf(own.summary())).orElse(estimate),
          new Provenance(
              VERSION,
              input.source().name(),
              digest,
              settings,
              Configuration.changed(settings, properties())),
          priced.timetable(),
          this::line,
          () -> saved.isPresent() ? Optional.empty() : Optional.of(program(settings)));
    }

    private Optional<Algorithm> algorithm(Settings settings) {
      return saved.isPresent()
          ? Optional.empty()
          : services.all(AlgorithmLibrary.class).stream()
              .flatMap(library -> library.find(input.source(), settings).stream())
              .findFirst();
    }

    private Estimator.Prepared prepared(Settings settings) {
      Map<String, String> importing = new HashMap<>(settings.values());
      List<String> keys =
          services.all(Importer.class).stream()
              .flatMap(importer -> importer.properties().stream())
              .map(Property::key)
              .toList();
      importing.keySet().removeIf(key -> keys.stream().noneMatch(key::startsWith));
      Estimator estimator = services.first(Estimator.class);
      return prepared.get(
          importing,
          key ->
              saved.isPresent()
                  ? estimator.prepare(saved.get().compiled())
                  : estimator.prepare(program(settings)));
    }

    /** A saved schedule names the lines of a source that it does not hold, and bitcode has none. */
    private synchronized String line(int number) {
      if (lines == null) {
        String text = saved.isPresent() ? "" : input.source().text();
        lines = text.indexOf('\0') < 0 ? text.lines().toList() : List.of();
      }
      return number >= 1 && number <= lines.size() ? lines.get(number - 1) : "";
    }

    private Program program(Settings settings) {
      services.progress().report("reading", 0);
      return input.program() != null
          ? input.program()
          : Engine.this.program(input.source(), settings);
    }

    private Schedule schedule(Settings settings) {
      if (saved.isPresent() && saved.get().compiled().modelledShare() > 0) {
        throw new LimitException(
            0, "this schedule stands in for stated counts, so it can be estimated but not run");
      } else if (saved.isPresent()) {
        return saved.get().compiled().schedule();
      }
      Program program = program(settings);
      BasisMaps.requireGates(program);
      return services
          .first(Estimator.class)
          .prepare(program)
          .estimate(settings, services)
          .compiled()
          .schedule();
    }

    private Verifier.Verdict verify(long seed, Settings settings) {
      if (saved.isPresent()) {
        throw new LimitException(
            0, "a saved schedule does not hold its program: verify the source");
      }
      UnaryOperator<Program> compile =
          program ->
              services
                  .first(Estimator.class)
                  .prepare(program)
                  .estimate(settings, services)
                  .placed()
                  .get()
                  .orElseThrow(
                      () ->
                          new LimitException(
                              0, "this machine does not say which gates its gadgets receive"));
      Verifier verifier = services.first(Verifier.class);
      return algorithm(settings)
          .flatMap(Algorithm::arithmetic)
          .map(arithmetic -> verifier.verify(arithmetic, compile, seed, settings))
          .orElseGet(() -> verifier.verify(program(settings), compile, seed, settings));
    }

    /** The lines that a saved schedule names are those of its source, not its own. */
    private <T> T located(Supplier<T> work) {
      try {
        return work.get();
      } catch (LimitException e) {
        String cause =
            e.getMessage()
                + (saved.isPresent() && e.line() > 0
                    ? " (at line " + e.line() + " of its source)"
                    : "");
        throw new InputException(
            input.source().name(), saved.isPresent() ? 1 : Math.max(1, e.line()), 1, cause);
      } catch (StackOverflowError e) {
        throw new InputException(input.source().name(), 1, 1, "the program is nested too deeply");
      }
    }
  }

  private final OsgiHost host;
  private final List<Bundle> plugins;
  private final BundleServices services;
  private @Nullable SortedMap<String, Property<?>> properties;

  /** Starts these bundles. */
  public Engine(List<Path> bundles) {
    this(OsgiHost.start(bundles), List.of(), Progress.NONE);
  }

  private Engine(OsgiHost host, List<Bundle> plugins, Progress progress) {
    this.host = host;
    this.plugins = plugins;
    services =
        new BundleServices(
            host.context(),
            Stream.concat(host.bundles().stream(), plugins.stream()).toList(),
            progress);
  }

  /** The same framework, as one request sees it. */
  public Engine with(PluginFolder.Lease lease, Progress progress) {
    return new Engine(host, lease.bundles(), new RisingProgress(progress));
  }

  /** The same, with no reports of progress. */
  public Engine quiet() {
    return new Engine(host, plugins, Progress.NONE);
  }

  public PluginFolder plugins(Path folder, Consumer<String> complaints) {
    return new PluginFolder(host.context(), folder, complaints);
  }

  public Services services() {
    return services;
  }

  public synchronized SortedMap<String, Property<?>> properties() {
    if (properties == null) {
      properties = services.properties();
    }
    return properties;
  }

  public Loaded load(Input input) {
    return new Loaded(input);
  }

  public Backend.Request estimate(Source source, Configuration configuration) {
    return estimate(new Input(source, null), configuration);
  }

  public Backend.Request estimate(Input input, Configuration configuration) {
    Loaded loaded = load(input);
    Settings settings = loaded.settings(configuration);
    Backend.Request request = loaded.estimate(settings, configuration.warnings(settings));
    services.progress().report("done", 1);
    return request;
  }

  public SortedMap<String, Long> run(
      Source source, Configuration configuration, long shots, long seed) {
    return run(new Input(source, null), configuration, shots, seed);
  }

  public SortedMap<String, Long> run(
      Input input, Configuration configuration, long shots, long seed) {
    Optional<MoveChecker> moves = moves(input);
    if (moves.isPresent()) {
      return moves
          .get()
          .run(
              input.source(),
              shots,
              seed,
              Configuration.settings(configuration.resolve(properties())),
              note -> {});
    }
    Loaded loaded = load(input);
    Settings settings = loaded.settings(configuration);
    SortedMap<String, Long> counts =
        loaded.located(
            () ->
                services
                    .first(Simulator.class)
                    .run(loaded.schedule(settings), shots, seed, settings));
    services.progress().report("done", 1);
    return counts;
  }

  /** The counts of a run, and for a built-in algorithm the answer that its classical step finds. */
  public Map<String, Object> results(
      Input input, Configuration configuration, long shots, long seed) {
    Optional<MoveChecker> moves = moves(input);
    if (moves.isPresent()) {
      Map<String, Object> results = new LinkedHashMap<>();
      results.put("counts", Map.of());
      results.put(
          "counts",
          moves
              .get()
              .run(
                  input.source(),
                  shots,
                  seed,
                  Configuration.settings(configuration.resolve(properties())),
                  note -> results.put("note", note)));
      return results;
    }
    SortedMap<String, Long> counts = run(input, configuration, shots, seed);
    Map<String, Object> results = new LinkedHashMap<>(Map.of("counts", counts));
    Loaded loaded = load(input);
    loaded
        .algorithm(loaded.settings(configuration))
        .ifPresent(own -> results.put("answer", own.answer(counts)));
    return results;
  }

  private Optional<MoveChecker> moves(Input input) {
    return services.all(MoveChecker.class).stream()
        .filter(checker -> input.program() == null && checker.recognises(input.source()))
        .findFirst();
  }

  public Verifier.Verdict verify(Input input, Configuration configuration, long seed) {
    Loaded loaded = load(input);
    Verifier.Verdict verdict =
        loaded.located(() -> loaded.verify(seed, loaded.settings(configuration)));
    services.progress().report("done", 1);
    return verdict;
  }

  public Program program(Source source, Settings settings) {
    InputFiles.requireReadableKind(source);
    return services.all(Importer.class).stream()
        .max(Comparator.comparingInt(importer -> importer.confidence(source)))
        .orElseThrow()
        .read(source, settings);
  }

  /** What a backend writes, by file name. */
  public static Map<String, String> files(Backend backend, Backend.Request request) {
    Map<String, StringWriter> writers = new LinkedHashMap<>();
    try {
      write(backend, request, name -> writers.computeIfAbsent(name, unused -> new StringWriter()));
    } catch (IOException e) {
      throw new InputException(backend.name(), "the backend failed: " + e.getMessage());
    }
    Map<String, String> files = new LinkedHashMap<>();
    writers.forEach((name, writer) -> files.put(name, writer.toString()));
    return files;
  }

  /** A backend may be anyone's, so its faults are put down to it by name. */
  public static void write(Backend backend, Backend.Request request, Backend.Outputs outputs)
      throws IOException {
    try {
      backend.write(request, outputs);
    } catch (LimitException e) {
      throw new InputException(
          request.provenance().input(), Math.max(1, e.line()), 1, String.valueOf(e.getMessage()));
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw new InputException(backend.name(), "the backend failed: " + e);
    }
  }

  private static String version() {
    try (InputStream in =
        requireNonNull(Engine.class.getResourceAsStream("/org/qweft/host/version.txt"))) {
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
