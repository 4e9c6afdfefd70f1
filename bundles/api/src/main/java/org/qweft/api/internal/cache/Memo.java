package org.qweft.api.internal.cache;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cache of bounded size, which forgets the value that was used longest ago. Threads wait only for
 * the key that they ask for.
 */
public final class Memo<K, V> {
  private static final class Entry<V> {
    private @Nullable V value;

    synchronized V get(Supplier<V> compute) {
      if (value == null) {
        value = compute.get();
      }
      return value;
    }
  }

  private final Map<K, Entry<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final int capacity;

  public Memo(int capacity) {
    this.capacity = capacity;
  }

  /** The key's value, which is computed if it is not remembered. */
  public V get(K key, Function<K, V> compute) {
    return entry(key).get(() -> compute.apply(key));
  }

  private synchronized Entry<V> entry(K key) {
    Entry<V> entry = entries.computeIfAbsent(key, unused -> new Entry<>());
    if (entries.size() > capacity) {
      entries.remove(entries.keySet().iterator().next());
    }
    return entry;
  }
}
