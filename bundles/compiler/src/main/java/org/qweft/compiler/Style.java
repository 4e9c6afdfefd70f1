package org.qweft.compiler;

/** What tells the strategies apart. */
enum Style {
  /** The cheapest construction for each layer. */
  LAYERED,
  /** The paper's clusters for two-qubit gates. */
  PAPER,
  /** Each gate alone, and H in earnest. */
  GATE_BY_GATE
}
