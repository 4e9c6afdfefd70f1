package org.qweft.estimator;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Values that are computed once. Threads wait only for the key that they ask for. */
final class Memo<K, V> {
  private static final class Entry<V> {
    private @Nullable V value;

    synchronized V get(Supplier<V> compute) {
      if (value == null) {
        value = compute.get();
      }
      return value;
    }
  }

  private final Map<K, Entry<V>> entries = new ConcurrentHashMap<>();

  V get(K key, Function<K, V> compute) {
    return entries.computeIfAbsent(key, unused -> new Entry<>()).get(() -> compute.apply(key));
  }
}
