package org.qweft.machine.context;

/**
 * What designs are compared by. Times are in nanoseconds.
 *
 * @param area of the floor, in square millimetres
 * @param startUp the wait for the first magic states and for the stores
 * @param running the time from then on
 * @param error the sum of all chances of failure, which bounds the chance of any and may pass 1
 */
public record Figures(
    double atoms, double aods, double area, double startUp, double running, double error) {
  public double runtime() {
    return startUp + running;
  }
}
