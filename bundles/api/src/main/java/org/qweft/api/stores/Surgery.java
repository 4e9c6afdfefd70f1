package org.qweft.api.stores;

import java.util.List;
import org.qweft.api.schedule.Basis;

/**
 * Measures one logical operator by merging a graph into the code (Williamson and Yoder,
 * arXiv:2410.02213). Each vertex is a qubit of the operator, and gets a check in the operator's
 * basis on that qubit and its edges. Each edge is a new qubit, which starts and is read in the
 * other basis. The product of the vertex checks is the outcome.
 *
 * @param round of the merged code. Its qubits are the store's, then any patch's, and then the
 *     edges. Its checks are the store's, the patch's, and then those of the vertices or of the
 *     graph's cycles.
 * @param vertices the qubit of each
 */
public record Surgery(Basis basis, CombRound round, List<Integer> vertices, List<Edge> edges) {
  /** Its two ends, as places in {@code vertices}. */
  public record Edge(int from, int to) {}

  public Surgery {
    vertices = List.copyOf(vertices);
    edges = List.copyOf(edges);
  }
}
