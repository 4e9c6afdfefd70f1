package org.qweft.machine;

/**
 * What a part adds to a design. Its failures are {@code error} plus {@code errorPerNanosecond}
 * times the time that the program runs.
 */
public record Cost(
    double atoms, double aods, double area, double error, double errorPerNanosecond) {
  public static final Cost NONE = new Cost(0, 0, 0, 0, 0);
}
