package org.qweft.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** Shares independent tasks out among the cores. */
public final class Parallel {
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
}
