package org.qweft.api.code;

import org.qweft.api.floor.Span;

/**
 * How the checks move along one direction of a block in a syndrome round.
 *
 * @param lines the rows or columns that the direction is laid out on, with the punctured ones
 * @param pulses the gate pulses of one sweep
 * @param overhang the sites by which moving lines pass the block's edge
 * @param whole the sweep in one go
 * @param half either half of the sweep, where one comes before and one after the other direction's
 */
public record Travel(int lines, int pulses, int overhang, Legs whole, Legs half) {
  public Span span() {
    return new Span(overhang, lines, overhang, (int) Math.ceil(whole.range()));
  }

  /** What cutting the sweep in halves adds to the roots of its moves' lengths. */
  double cutCost() {
    return 2 * half.roots() - whole.roots();
  }
}
