package org.qweft.host;

import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Parallel;
import org.qweft.api.Progress;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.api.service.Backend;

/**
 * qweft for Java programs. It runs its bundles in a framework of its own, and may be used from any
 * number of threads.
 *
 * <pre>{@code
 * try (var qweft = Qweft.start()) {
 *   Estimate estimate = qweft.request("qreg q[2]; h q[0]; t q[0];").set("qweft.budget", "0.01").estimate();
 * }
 * }</pre>
 */
public final class Qweft implements AutoCloseable {
  private final Engine engine;
  private final PluginFolder plugins;
  private final Configuration base;
  private final boolean ownsEngine;
  private final ExecutorService workers =
      Executors.newFixedThreadPool(
          Math.max(4, Runtime.getRuntime().availableProcessors()),
          task -> {
            Thread thread = new Thread(null, task, "qweft-request", Parallel.STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });
  private final Set<CompletableFuture<?>> running = ConcurrentHashMap.newKeySet();

  Qweft(Engine engine, boolean ownsEngine, PluginFolder plugins, Configuration base) {
    this.engine = engine;
    this.ownsEngine = ownsEngine;
    this.plugins = plugins;
    this.base = base;
  }

  /** Starts qweft with the usual plugin folder. Plugins that do not work are logged. */
  public static Qweft start() {
    return start(
        PluginFolder.usual(System.getenv()),
        message -> System.getLogger("qweft").log(System.Logger.Level.WARNING, message));
  }

  /**
   * Starts qweft with a plugin folder, which is read again as each request begins.
   *
   * @param plugins the folder; it need not exist yet
   * @param complaints hears of each plugin that does not work
   */
  public static Qweft start(Path plugins, Consumer<String> complaints) {
    Engine engine = new Engine(ShippedBundles.find());
    return new Qweft(
        engine,
        true,
        engine.plugins(plugins, complaints),
        new Configuration(Map.of(), System.getenv(), Map.of(), Map.of()));
  }

  /** A request on OpenQASM, QIR text, logical counts or a saved schedule. */
  public Request request(String text) {
    return request(Source.of("<source>", text));
  }

  /** A request on a file, which is read now. It may include the files beside it. */
  public Request request(Path file) {
    return request(InputFiles.read(file.toString(), InputStream.nullInputStream()));
  }

  /** A request on any content. */
  public Request request(Source source) {
    return new Request(this, new Input(source, null));
  }

  /** A request on a program that was built in Java. */
  public Request request(Program program) {
    return new Request(this, new Input(Source.of("<program>", ""), program));
  }

  /** The names of the backends, with those of the plugins. */
  public List<String> backends() {
    try (PluginFolder.Lease lease = plugins.lease()) {
      return engine.with(lease, Progress.NONE).services().all(Backend.class).stream()
          .map(Backend::name)
          .toList();
    }
  }

  Configuration configuration(Map<String, String> set) {
    return base.withSet(set);
  }

  /** However the future ends early, by a cancellation or a deadline, the work is interrupted. */
  @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
  <T> CompletableFuture<T> submit(
      Progress progress, @Nullable Duration deadline, Function<Engine, T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Future<?> task;
    try {
      task =
          workers.submit(
              () -> {
                try (PluginFolder.Lease lease = plugins.lease()) {
                  result.complete(work.apply(engine.with(lease, progress)));
                } catch (RuntimeException | Error e) {
                  result.completeExceptionally(e);
                }
              });
    } catch (RejectedExecutionException e) {
      throw new IllegalStateException("qweft is closed", e);
    }
    running.add(result);

    (deadline == null ? result : result.orTimeout(deadline.toNanos(), TimeUnit.NANOSECONDS))
        .whenComplete(
            (value, fault) -> {
              running.remove(result);
              if (fault instanceof CancellationException || fault instanceof TimeoutException) {
                task.cancel(true);
              }
            });
    return result;
  }

  /** Cancels the requests that are still running, and stops the bundles. */
  @Override
  public void close() {
    workers.shutdown();
    List.copyOf(running).forEach(request -> request.cancel(true));
    try {
      workers.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    plugins.close();
    if (ownsEngine) {
      engine.close();
    }
  }
}
