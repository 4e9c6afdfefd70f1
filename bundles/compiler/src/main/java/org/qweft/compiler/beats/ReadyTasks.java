package org.qweft.compiler.beats;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one phase that wait for no other, those with the longest chain behind them first.
 */
final class ReadyTasks {
  private static final Comparator<Task> LONGEST_FIRST =
      (a, b) -> a.height != b.height ? Long.compare(b.height, a.height) : a.number - b.number;

  /** How many tasks of a lane that cannot start are looked at, beyond some for each that can. */
  private static final int PATIENCE = 64;

  private final Lane gates = new Lane();

  /** Rotations wait for other things than gates do, so a crowd of one must not hide the other. */
  private final Lane rotations = new Lane();

  void add(Task task) {
    (task.beats > 0 ? rotations : gates).heap.add(task);
  }

  @Nullable Task peek() {
    Task gate = gates.peek();
    Task rotation = rotations.peek();
    return precedes(rotation, gate) ? rotation : gate;
  }

  /**
   * Offers the tasks in order, drops those that start, and returns whether any did.
   *
   * @param all whether to go on however many cannot start
   * @param mayRotate whether there is room for one more rotation
   */
  boolean offer(boolean all, BooleanSupplier mayRotate, Predicate<Task> starts) {
    int started = 0;
    while (true) {
      int patience = all ? Integer.MAX_VALUE : PATIENCE + 4 * started;
      Task gate = gates.next(patience);
      Task rotation = rotations.next(patience);
      Lane lane = precedes(rotation, gate) && mayRotate.getAsBoolean() ? rotations : gates;
      if (lane == gates && gate == null) {
        gates.restore();
        rotations.restore();
        return started > 0;
      }
      Task task = lane.remove();
      if (starts.test(task)) {
        started++;
      } else {
        lane.passed.add(task);
      }
    }
  }

  private static boolean precedes(@Nullable Task task, @Nullable Task other) {
    return task != null && (other == null || LONGEST_FIRST.compare(task, other) < 0);
  }

  /**
   * The same few are often passed over beat after beat, so those stay in order outside the heap.
   */
  private static final class Lane {
    final PriorityQueue<Task> heap = new PriorityQueue<>(LONGEST_FIRST);
    final List<Task> passed = new ArrayList<>();
    private final Deque<Task> front = new ArrayDeque<>();

    @Nullable Task peek() {
      return precedes(front.peek(), heap.peek()) ? front.peek() : heap.peek();
    }

    @Nullable Task next(int patience) {
      return passed.size() < patience ? peek() : null;
    }

    Task remove() {
      return precedes(front.peek(), heap.peek()) ? front.remove() : heap.remove();
    }

    /** They are in order, as a task that becomes ready meanwhile is lower than its forerunner. */
    void restore() {
      for (int i = passed.size() - 1; i >= 0; i--) {
        front.addFirst(passed.get(i));
      }
      passed.clear();
    }
  }
}
