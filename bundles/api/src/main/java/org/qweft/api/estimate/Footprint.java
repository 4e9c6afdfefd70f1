package org.qweft.api.estimate;

/**
 * What a design needs beside atoms.
 *
 * @param aods the acousto-optic deflectors that move them
 * @param area of the floor, in square millimetres
 */
public record Footprint(long aods, double area) {
  public static final Footprint NONE = new Footprint(0, 0);

  public Footprint plus(Footprint other) {
    return new Footprint(aods + other.aods, area + other.area);
  }

  public Footprint times(long copies) {
    return new Footprint(aods * copies, area * copies);
  }
}
