package org.qweft.api.code;

import org.qweft.api.floor.Span;

/** The size of a hypergraph product, from its two classical codes. */
public record BlockShape(Factor vertical, Factor horizontal) {
  /**
   * One classical code's size.
   *
   * @param degree the most edges at a node of its Tanner graph, before any checks were added
   */
  public record Factor(int bits, int checks, int degree, Travel travel) {}

  /** Bit x bit and check x check qubits. */
  public long dataQubits() {
    return (long) vertical.bits * horizontal.bits + (long) vertical.checks * horizontal.checks;
  }

  /** Data qubits and one qubit for each check. */
  public long atoms() {
    return (long) (vertical.bits + vertical.checks) * (horizontal.bits + horizontal.checks);
  }

  /** The most gates that one data qubit or check takes part in during a round. */
  public int layers() {
    return vertical.degree + horizontal.degree;
  }

  /** The lines along the block's longer side. */
  public int lines() {
    return Math.max(vertical.travel.lines(), horizontal.travel.lines());
  }

  /** The direction that a round sweeps in two halves: 0 for vertical, 1 for horizontal. */
  public static int halved(Travel vertical, Travel horizontal) {
    return vertical.cutCost() < horizontal.cutCost() ? 0 : 1;
  }

  /** The sites that its rounds need, whichever way it lies. */
  public Span span() {
    return vertical.travel.span().max(horizontal.travel.span());
  }
}
