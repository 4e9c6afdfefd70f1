package org.qweft.compiler.beats;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The tasks of one phase that wait for no other, those with the longest chain behind them first.
 * The same few are often passed over beat after beat, so those stay in order outside the heap.
 */
final class ReadyTasks {
  private static final Comparator<Task> LONGEST_FIRST =
      (a, b) -> a.height != b.height ? Long.compare(b.height, a.height) : a.number - b.number;

  private final PriorityQueue<Task> heap = new PriorityQueue<>(LONGEST_FIRST);
  private final Deque<Task> front = new ArrayDeque<>();
  private final List<Task> passed = new ArrayList<>();

  void add(Task task) {
    heap.add(task);
  }

  boolean isEmpty() {
    return front.isEmpty() && heap.isEmpty();
  }

  @Nullable Task peek() {
    return frontIsFirst() ? front.peek() : heap.peek();
  }

  Task remove() {
    return frontIsFirst() ? front.remove() : heap.remove();
  }

  private boolean frontIsFirst() {
    return !front.isEmpty()
        && (heap.isEmpty() || LONGEST_FIRST.compare(front.element(), heap.element()) < 0);
  }

  /** Keeps the task that was just removed until {@link #restore}, and counts those kept. */
  int passOver(Task task) {
    passed.add(task);
    return passed.size();
  }

  /** They are in order, as a task that becomes ready meanwhile is lower than its forerunner. */
  void restore() {
    for (int i = passed.size() - 1; i >= 0; i--) {
      front.addFirst(passed.get(i));
    }
    passed.clear();
  }
}
