package org.qweft.api.estimate;

/**
 * What a design needs beside atoms.
 *
 * @param aods the acousto-optic deflectors that move them
 * @param area of the rectangle around the whole floor, in square millimetres
 */
public record Footprint(long aods, double area) {
  public static final Footprint NONE = new Footprint(0, 0);
}
