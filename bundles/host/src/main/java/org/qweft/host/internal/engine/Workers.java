package org.qweft.host.internal.engine;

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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Parallel;
import org.qweft.api.Progress;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.osgi.PluginFolder;

/** Runs requests side by side, each with the plugins that are there when it begins. */
public final class Workers implements AutoCloseable {
  /**
   * Far more than there are cores, so that a short request shares them with long ones and does not
   * queue.
   */
  private static final int AT_ONCE = 32;

  private final Engine engine;
  private final PluginFolder plugins;
  private final Configuration base;
  private final boolean ownsEngine;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          Math.max(AT_ONCE, Runtime.getRuntime().availableProcessors()),
          task -> {
            Thread thread = new Thread(null, task, "qweft-request", Parallel.STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });
  private final Set<CompletableFuture<?>> running = ConcurrentHashMap.newKeySet();

  public Workers(Engine engine, boolean ownsEngine, PluginFolder plugins, Configuration base) {
    this.engine = engine;
    this.ownsEngine = ownsEngine;
    this.plugins = plugins;
    this.base = base;
  }

  /** The names of the backends, with those of the plugins. */
  public List<String> backends() {
    try (PluginFolder.Lease lease = plugins.lease()) {
      return engine.with(lease, Progress.NONE).services().all(Backend.class).stream()
          .map(Backend::name)
          .toList();
    }
  }

  public Configuration configuration(Map<String, String> set) {
    return base.withSet(set);
  }

  /** However the future ends early, by a cancellation or a deadline, the work is interrupted. */
  @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
  public <T> CompletableFuture<T> submit(
      Progress progress, @Nullable Duration deadline, Function<Engine, T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Future<?> task;
    try {
      task =
          threads.submit(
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
    threads.shutdown();
    List.copyOf(running).forEach(request -> request.cancel(true));
    try {
      threads.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    plugins.close();
    if (ownsEngine) {
      engine.close();
    }
  }
}
