package org.qweft.host;

import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.qweft.api.Progress;
import org.qweft.api.estimate.Estimate;
import org.qweft.host.internal.server.Job;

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
  private final Job job;

  Request(Job job) {
    this.job = job;
  }

  /** Sets a property, as {@code --set} does. */
  public Request set(String key, String value) {
    return set(Map.of(key, value));
  }

  /** Sets several properties. */
  public Request set(Map<String, String> more) {
    return new Request(job.set(more));
  }

  /** Reports to this listener as the work goes on. */
  public Request onProgress(Progress listener) {
    return new Request(job.onProgress(listener));
  }

  /** Gives the work up this long after it is asked for. */
  public Request deadline(Duration limit) {
    return new Request(job.deadline(limit));
  }

  /** What the program costs. */
  public Estimate estimate() {
    return await(estimateAsync());
  }

  /** Begins {@link #estimate}. */
  public CompletableFuture<Estimate> estimateAsync() {
    return job.estimateAsync();
  }

  /** The text of each file that a backend writes, by its name. */
  public Map<String, String> compile(String backend) {
    return await(compileAsync(backend));
  }

  /** Begins {@link #compile}. */
  public CompletableFuture<Map<String, String>> compileAsync(String backend) {
    return job.compileAsync(backend);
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
    return job.runAsync(shots, seed);
  }

  /** The same run's {@code counts}, and for a built-in algorithm its {@code answer}. */
  public Map<String, Object> results(long shots, long seed) {
    return await(job.resultsAsync(shots, seed));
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
