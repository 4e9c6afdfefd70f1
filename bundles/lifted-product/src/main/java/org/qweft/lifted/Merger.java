package org.qweft.lifted;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.Surgery;
import org.qweft.codes.Span;

/**
 * Lays a gadget out below the blocks that it joins, with a row for each of its atoms, and adds its
 * couplings to the end of their round. The vertex checks meet their edges last. So on each qubit
 * that a vertex check shares with a check of the other basis, that one comes first, and the two
 * commute.
 */
final class Merger {

  /** An atom's row, and its column in it. */
  private record Place(int row, int column) {
    static Place of(int index, List<CombRound.Row> rows) {
      int row = 0;
      int column = index;
      for (; column >= rows.get(row).width(); row++) {
        column -= rows.get(row).width();
      }
      return new Place(row, column);
    }
  }

  private Merger() {}

  static Surgery merge(CombPlan blocks, Basis basis, Gadget gadget) {
    Graph graph = gadget.graph();
    // Rows keep their order, so the new ones lie as their partners do.
    List<Integer> vertices = sorted(graph.size(), gadget.qubits()::get);
    int[] vertexRows = inverse(vertices);
    Map<Integer, Integer> firstChecks =
        gadget.links().stream()
            .collect(Collectors.toMap(Gadget.Link::edge, Gadget.Link::check, Math::min));
    List<Integer> edges = sorted(graph.edges.size(), edge -> firstChecks.getOrDefault(edge, -1));
    int[] edgeRows = inverse(edges);
    List<BitSet> cycles =
        graph.cycles().stream()
            .map(cycle -> Span.vector(cycle.stream().map(edge -> edgeRows[edge])))
            .sorted(Comparator.comparingDouble(cycle -> cycle.stream().average().orElse(0)))
            .toList();

    int firstEdge = blocks.data().size();
    int firstVertex = blocks.checks(basis).size();
    int firstCycle = blocks.checks(basis.other()).size();
    RowCode.Phase early = RowCode.Phase.empty();
    RowCode.Phase late = RowCode.Phase.empty();
    for (int vertex = 0; vertex < graph.size(); vertex++) {
      int row = firstVertex + vertexRows[vertex];
      Place qubit = Place.of(gadget.qubits().get(vertex), blocks.data());
      early.of(basis).add(new Coupling(row, qubit.row(), qubit.column()));
      graph
          .edgesAt(vertex)
          .forEach(edge -> late.of(basis).add(new Coupling(row, firstEdge + edgeRows[edge], 0)));
    }
    for (Gadget.Link link : gadget.links()) {
      Place check = Place.of(link.check(), blocks.checks(basis.other()));
      early
          .of(basis.other())
          .add(new Coupling(check.row(), firstEdge + edgeRows[link.edge()], -check.column()));
    }
    IntStream.range(0, cycles.size())
        .forEach(
            cycle ->
                cycles.get(cycle).stream()
                    .forEach(
                        edge ->
                            early
                                .of(basis.other())
                                .add(new Coupling(firstCycle + cycle, firstEdge + edge, 0))));

    RowCode rows =
        RowCode.lifted(
            1,
            edges.size(),
            basis == Basis.X ? vertices.size() : cycles.size(),
            basis == Basis.X ? cycles.size() : vertices.size(),
            List.of());
    return new Surgery(
        basis,
        blocks.above(CombPlan.of(rows, 1)).then(List.of(early, late)).round(),
        vertices.stream().map(gadget.qubits()::get).toList(),
        edges.stream()
            .map(graph.edges::get)
            .map(edge -> new Surgery.Edge(vertexRows[edge.from()], vertexRows[edge.to()]))
            .toList());
  }

  private static List<Integer> sorted(int count, ToIntFunction<Integer> key) {
    return IntStream.range(0, count).boxed().sorted(Comparator.comparingInt(key)).toList();
  }

  private static int[] inverse(List<Integer> order) {
    int[] places = new int[order.size()];
    IntStream.range(0, places.length).forEach(place -> places[order.get(place)] = place);
    return places;
  }
}
