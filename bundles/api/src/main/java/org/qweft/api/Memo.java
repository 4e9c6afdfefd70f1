package org.qweft.api;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A bounded cache for values that take long to compute. Caffeine holds a lock that other keys share
 * while it computes a value, so it holds only each key's place here. A thread then waits for no key
 * but its own, and one computation may ask for another.
 */
public final class Memo<K, V> {
  private static final class Place<V> {
    volatile @Nullable V value;
  }

  private final Cache<K, Place<V>> places;

  /** It keeps so many values. */
  public Memo(int capacity) {
    this(capacity, value -> 1);
  }

  /** It keeps values up to that total weight. */
  public Memo(long capacity, ToIntFunction<V> weight) {
    places =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(capacity)
            .<K, Place<V>>weigher(
                (key, place) -> {
                  V value = place.value;
                  return value == null ? 0 : weight.applyAsInt(value);
                })
            .build();
  }

  /** The key's value, which is computed if it is not remembered. */
  public V get(K key, Function<K, V> compute) {
    Place<V> place = requireNonNull(places.get(key, any -> new Place<>()));
    synchronized (place) {
      V value = place.value;
      if (value == null) {
        value = compute.apply(key);
        place.value = value;
        // Only now can it be weighed.
        places.put(key, place);
      }
      return value;
    }
  }
}
