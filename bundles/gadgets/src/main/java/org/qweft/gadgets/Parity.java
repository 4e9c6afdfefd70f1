package org.qweft.gadgets;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A bit that is known at run time: the sum of some measurements, perhaps flipped. */
public final class Parity {
  public static final Parity ZERO = new Parity(new int[0], false);
  public static final Parity ONE = new Parity(new int[0], true);

  private final int[] measurements;
  private final boolean flipped;

  private Parity(int[] measurements, boolean flipped) {
    this.measurements = measurements;
    this.flipped = flipped;
  }

  /**
   * The sum of measurements, numbered from the circuit's start. One that is listed twice drops out.
   */
  public static Parity of(IntStream measurements) {
    int[] all = measurements.sorted().toArray();
    int kept = 0;
    for (int measurement : all) {
      if (kept > 0 && all[kept - 1] == measurement) {
        kept--;
      } else {
        all[kept++] = measurement;
      }
    }
    return new Parity(Arrays.copyOf(all, kept), false);
  }

  /** The sum of the two bits. */
  public Parity plus(Parity other) {
    boolean trivial = measurements.length == 0 || other.measurements.length == 0;
    int[] sum =
        trivial
            ? (measurements.length == 0 ? other.measurements : measurements)
            : of(IntStream.concat(measurements(), other.measurements())).measurements;
    return new Parity(sum, flipped != other.flipped);
  }

  public IntStream measurements() {
    return Arrays.stream(measurements);
  }

  public boolean flipped() {
    return flipped;
  }

  public boolean isConstant() {
    return measurements.length == 0;
  }
}
