package org.qweft.host.internal.server;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Progress;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.engine.GateRanges;
import org.qweft.host.internal.engine.Input;
import org.qweft.host.internal.engine.Workers;
import org.qweft.host.internal.sweep.Fit;
import org.qweft.host.internal.sweep.Sweep;

/** An input with its properties, and the work that can be started on it. */
public record Job(
    Workers workers,
    Input input,
    Map<String, String> properties,
    Progress progress,
    @Nullable Duration deadline) {
  public Job(Workers workers, Input input) {
    this(workers, input, Map.of(), Progress.NONE, null);
  }

  public Job set(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(properties);
    all.putAll(more);
    return new Job(workers, input, all, progress, deadline);
  }

  public Job onProgress(Progress listener) {
    return new Job(workers, input, properties, listener, deadline);
  }

  public Job deadline(Duration limit) {
    return new Job(workers, input, properties, progress, limit);
  }

  public CompletableFuture<Estimate> estimateAsync() {
    return submit(engine -> engine.estimate(input, configuration()).estimate());
  }

  public CompletableFuture<Map<String, String>> compileAsync(String backend) {
    return submit(
        engine -> {
          Backend chosen = engine.services().named(Backend.class, backend, "backend");
          return Engine.files(chosen, engine.estimate(input, configuration().forBackend(chosen)));
        });
  }

  public CompletableFuture<SortedMap<String, Long>> runAsync(long shots, long seed) {
    requireShots(shots);
    return submit(engine -> engine.run(input, configuration(), shots, seed));
  }

  public CompletableFuture<Map<String, Object>> resultsAsync(long shots, long seed) {
    requireShots(shots);
    return submit(engine -> engine.results(input, configuration(), shots, seed));
  }

  private static void requireShots(long shots) {
    if (shots < 1) {
      throw new InputException("shots", "'" + shots + "' is not a whole number from 1 up");
    }
  }

  CompletableFuture<Map<String, GateRanges.Range>> gatesAsync() {
    return submit(
        engine ->
            GateRanges.of(
                engine.program(input.source(), engine.load(input).settings(configuration()))));
  }

  /** The JSON estimate under each set of further properties. */
  CompletableFuture<List<Sweep.Row>> sweepAsync(List<Map<String, String>> points) {
    return submit(
        engine -> {
          Backend json = engine.services().named(Backend.class, "json", "sweep");
          return new Sweep(engine, input, configuration())
              .run(points, result -> Engine.files(json, result), engine.services().progress());
        });
  }

  CompletableFuture<Map<String, Object>> fitAsync(Fit.Range range) {
    return submit(
        engine -> {
          Fit fit = new Fit(engine, input, configuration(), range);
          return fit.json(fit.run());
        });
  }

  private Configuration configuration() {
    return workers.configuration(properties);
  }

  private <T> CompletableFuture<T> submit(Function<Engine, T> work) {
    return workers.submit(progress, deadline, work);
  }
}
