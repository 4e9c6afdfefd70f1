package org.qweft.host;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Progress;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Backend;

/**
 * A program with its properties. It is immutable: each setter returns a new request.
 *
 * <p>A bad program or property throws {@link org.qweft.api.InputException}, and a budget that no
 * design meets {@link org.qweft.api.InfeasibleException}. Cancelling a future, or interrupting a
 * thread that waits, stops the work. Past its deadline a future ends in a {@link
 * java.util.concurrent.TimeoutException}, and a call that waits throws {@link
 * CancellationException}.
 */
public final class Request {
  private final Qweft qweft;
  private final Input input;
  private final Map<String, String> properties;
  private final Progress progress;
  private final @Nullable Duration deadline;

  Request(Qweft qweft, Input input) {
    this(qweft, input, Map.of(), Progress.NONE, null);
  }

  private Request(
      Qweft qweft,
      Input input,
      Map<String, String> properties,
      Progress progress,
      @Nullable Duration deadline) {
    this.qweft = qweft;
    this.input = input;
    this.properties = properties;
    this.progress = progress;
    this.deadline = deadline;
  }

  /** Sets a property, as {@code --set} does. */
  public Request set(String key, String value) {
    return set(Map.of(key, value));
  }

  /** Sets several properties. */
  public Request set(Map<String, String> more) {
    Map<String, String> all = new HashMap<>(properties);
    all.putAll(more);
    return new Request(qweft, input, all, progress, deadline);
  }

  /** Reports to this listener as the work goes on. */
  public Request onProgress(Progress listener) {
    return new Request(qweft, input, properties, listener, deadline);
  }

  /** Gives the work up this long after it is asked for. */
  public Request deadline(Duration limit) {
    return new Request(qweft, input, properties, progress, limit);
  }

  /** What the program costs. */
  public Estimate estimate() {
    return await(estimateAsync());
  }

  /** Begins {@link #estimate}. */
  public CompletableFuture<Estimate> estimateAsync() {
    return submit(engine -> engine.estimate(input, configuration()).estimate());
  }

  /** The text of each file that a backend writes, by its name. */
  public Map<String, String> compile(String backend) {
    return await(compileAsync(backend));
  }

  /** Begins {@link #compile}. */
  public CompletableFuture<Map<String, String>> compileAsync(String backend) {
    return submit(
        engine -> {
          Backend chosen = engine.services().named(Backend.class, backend, "backend");
          return Engine.files(chosen, engine.estimate(input, configuration().forBackend(chosen)));
        });
  }

  /**
   * Executes the compiled schedule on the simulator. Results have bit 0 rightmost, and the last
   * register leftmost.
   */
  public SortedMap<String, Long> run(long shots, long seed) {
    return await(runAsync(shots, seed));
  }

  /** Begins {@link #run}. */
  public CompletableFuture<SortedMap<String, Long>> runAsync(long shots, long seed) {
    if (shots < 1) {
      throw new InputException("shots", "'" + shots + "' is not a whole number from 1 up");
    }
    return submit(engine -> engine.run(input, configuration(), shots, seed));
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

  private Configuration configuration() {
    return qweft.configuration(properties);
  }

  private <T> CompletableFuture<T> submit(Function<Engine, T> work) {
    return qweft.submit(progress, deadline, work);
  }

  private static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("the request was cancelled");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException fault
          ? fault
          : new CancellationException("the deadline has passed");
    }
  }
}
