package org.qweft.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Shares independent tasks out among the cores. */
public final class Parallel {
  private static final int SHOTS_AT_ONCE = 1024;

  /** Importers and compilers recurse as deeply as programs nest. Unused stack costs no memory. */
  public static final long STACK_BYTES = 512L << 20;

  /** Helpers that may still be started, so that tasks within tasks do not multiply the threads. */
  private static final Cores SPARE = new Cores();

  private static final class Cores extends Semaphore {
    private static final long serialVersionUID = 1;

    Cores() {
      super(Runtime.getRuntime().availableProcessors() - 1);
    }

    /** Takes a core back without waiting, even if that leaves fewer than none. */
    void reclaim() {
      reducePermits(1);
    }
  }

  private Parallel() {}

  /**
   * Runs the task for 0 up to the count, and throws the fault of the lowest that fails. An
   * interrupt cancels them all.
   */
  public static void forEach(int count, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    NavigableMap<Integer, Throwable> faults = new ConcurrentSkipListMap<>();
    Runnable work =
        () -> {
          for (int i = next.getAndIncrement();
              i < count;
              i = faults.isEmpty() ? next.getAndIncrement() : count) {
            try {
              Cancellation.check();
              task.accept(i);
            } catch (RuntimeException | Error e) {
              faults.put(i, e);
            }
          }
        };
    List<Thread> helpers = new ArrayList<>();
    while (helpers.size() + 1 < count && SPARE.tryAcquire()) {
      Thread helper =
          new Thread(
              null,
              () -> {
                try {
                  work.run();
                } finally {
                  SPARE.release();
                }
              },
              "qweft-helper",
              STACK_BYTES);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    work.run();
    if (!helpers.isEmpty()) {
      // This core is free for the helpers' own tasks while it waits.
      SPARE.release();
    }
    try {
      for (Thread helper : helpers) {
        helper.join();
      }
    } catch (InterruptedException e) {
      helpers.forEach(Thread::interrupt);
      Thread.currentThread().interrupt();
      Cancellation.check();
    } finally {
      if (!helpers.isEmpty()) {
        SPARE.reclaim();
      }
    }
    if (!faults.isEmpty()) {
      if (faults.firstEntry().getValue() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) faults.firstEntry().getValue();
    }
  }

  /** The function's value for each item, in order. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> function) {
    List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
    forEach(items.size(), i -> results.set(i, function.apply(items.get(i))));
    return results;
  }

  /**
   * Runs so many shots, and counts each of their results. Each shot's generator is split off in
   * turn, so the counts do not depend on the threads.
   */
  public static SortedMap<String, Long> countShots(
      long shots, long seed, Function<SplittableRandom, String> shot) {
    SplittableRandom random = new SplittableRandom(seed);
    SortedMap<String, Long> counts = new TreeMap<>();
    for (long done = 0; done < shots; done += SHOTS_AT_ONCE) {
      map(
              Stream.generate(random::split).limit(Math.min(SHOTS_AT_ONCE, shots - done)).toList(),
              shot)
          .forEach(result -> counts.merge(result, 1L, Long::sum));
    }
    return counts;
  }
}
