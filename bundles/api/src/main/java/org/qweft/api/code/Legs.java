package org.qweft.api.code;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The straight moves of a sweep, in order. Lengths are in sites. Shapes are keys of many maps, so
 * the sums and the hash are kept.
 */
public final class Legs {
  private final double[] lengths;
  private final double[] ranges;
  private final double roots;
  private final double longest;
  private final int hash;

  /** Each move has a length, and a bound on how far apart one line's places lie by its end. */
  public Legs(double[] lengths, double[] ranges) {
    this.lengths = lengths.clone();
    this.ranges = ranges.clone();
    double sum = 0;
    double most = 0;
    for (double length : lengths) {
      sum += Math.sqrt(length);
      most = Math.max(most, length);
    }
    roots = sum;
    longest = most;
    hash = Arrays.hashCode(lengths);
  }

  public int size() {
    return lengths.length;
  }

  public double length(int leg) {
    return lengths[leg];
  }

  public double range(int leg) {
    return ranges[leg];
  }

  /** How far apart one line's places lie in the whole sweep. */
  public double range() {
    return ranges.length == 0 ? 0 : ranges[ranges.length - 1];
  }

  /** The sum of the roots of the lengths. Below the top speed, the time is in proportion to it. */
  public double roots() {
    return roots;
  }

  public double longest() {
    return longest;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Legs legs
        && Arrays.equals(lengths, legs.lengths)
        && Arrays.equals(ranges, legs.ranges);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
