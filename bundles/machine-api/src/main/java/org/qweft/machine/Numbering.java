package org.qweft.machine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers things from 0, as they come. */
public final class Numbering<T> {
  private final List<T> items = new ArrayList<>();
  private final Map<T, Integer> numbers = new HashMap<>();

  public int number(T item) {
    Integer known = numbers.get(item);
    if (known != null) {
      return known;
    }
    numbers.put(item, items.size());
    items.add(item);
    return items.size() - 1;
  }

  /** The item's number, or -1 if it has none. */
  public int find(Object item) {
    return numbers.getOrDefault(item, -1);
  }

  public List<T> items() {
    return Collections.unmodifiableList(items);
  }
}
