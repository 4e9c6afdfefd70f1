package org.qweft.lifted;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.codes.BitMatrix;

/**
 * The graph on one logical operator. Each check of the other basis meets the operator in an even
 * number of qubits. Edges pair those up, and join the check, which then commutes with the vertex
 * checks.
 *
 * @param qubits the qubit of each vertex
 */
record Gadget(List<Integer> qubits, Graph graph, List<Link> links) {
  /** An old check, and an edge that it gains. */
  record Link(int check, int edge) {}

  /** With as many more edges as that distance needs. */
  static Gadget of(BitSet operator, BitMatrix otherChecks, int distance) {
    List<Integer> qubits = operator.stream().boxed().toList();
    Graph graph = new Graph(qubits.size());
    List<Link> links = new ArrayList<>();
    for (int check = 0; check < otherChecks.rows(); check++) {
      int[] met =
          otherChecks.row(check).stream().filter(operator::get).map(qubits::indexOf).toArray();
      for (int i = 0; i < met.length; i += 2) {
        links.add(new Link(check, graph.connect(met[i], met[i + 1])));
      }
    }
    graph.expand(distance);
    return new Gadget(qubits, graph, links);
  }

  /** The gadget of the operator's image under the code's symmetry. */
  Gadget shifted(CheckMatrices code, int by) {
    return new Gadget(
        qubits.stream().map(qubit -> code.shifted(qubit, by)).toList(),
        graph,
        links.stream().map(link -> new Link(code.shifted(link.check(), by), link.edge())).toList());
  }

  /**
   * The gadget of the product of this Z and that of a patch, whose qubits and X checks follow so
   * many of the store's. The patch's graph is a path. A bridge joins the two, with an edge for each
   * vertex of the smaller: Z on all of its edges is a logical error.
   */
  Gadget withPatch(int d, int storeQubits, int storeChecks) {
    int first = graph.size();
    Graph joined = new Graph(first + d);
    graph.edges.forEach(edge -> joined.connect(edge.from(), edge.to()));
    List<Integer> ends = graph.walk(Math.min(first, d));
    IntStream.range(0, ends.size()).forEach(i -> joined.connect(ends.get(i), first + i));
    List<Link> all = new ArrayList<>(links);
    IntStream.range(0, d - 1)
        .forEach(
            i -> all.add(new Link(storeChecks + i * d, joined.connect(first + i, first + i + 1))));
    return new Gadget(
        Stream.concat(
                qubits.stream(), IntStream.range(0, d).mapToObj(i -> storeQubits + i * (2 * d - 1)))
            .toList(),
        joined,
        all);
  }
}
