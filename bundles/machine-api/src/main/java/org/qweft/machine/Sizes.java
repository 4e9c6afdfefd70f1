package org.qweft.machine;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** For each pool of a build, which of its options is taken and how many units there are. */
public final class Sizes {
  /** The option and then the count of each pool in turn. */
  private final int[] choices;

  private Sizes(int[] choices) {
    this.choices = choices;
  }

  /** One unit of each pool's first option. */
  public static Sizes ones(int pools) {
    return new Sizes(IntStream.range(0, 2 * pools).map(i -> i % 2).toArray());
  }

  public int pools() {
    return choices.length / 2;
  }

  public int option(int pool) {
    return choices[2 * pool];
  }

  public int count(int pool) {
    return choices[2 * pool + 1];
  }

  /** Whether the two differ in their counts alone. */
  public boolean hasOptionsOf(Sizes other) {
    return IntStream.range(0, pools()).allMatch(pool -> option(pool) == other.option(pool));
  }

  /** The same, but for one pool. */
  public Sizes with(int pool, int option, int count) {
    int[] changed = choices.clone();
    changed[2 * pool] = option;
    changed[2 * pool + 1] = count;
    return new Sizes(changed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sizes sizes && Arrays.equals(choices, sizes.choices);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(choices);
  }

  @Override
  public String toString() {
    return IntStream.range(0, pools())
        .mapToObj(pool -> count(pool) + " of option " + option(pool))
        .collect(Collectors.joining(", "));
  }
}
