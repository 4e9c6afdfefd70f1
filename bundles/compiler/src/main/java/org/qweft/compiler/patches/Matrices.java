package org.qweft.compiler.patches;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Site;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.ReactiveGraph;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.placement.Segments;

/**
 * Writes a <em>matrix</em>: CNOTs from each of several hubs, its rows, to the same partners, its
 * word. A lookup is made of these. All rows run at once, each through a copy in every {@linkplain
 * Segments segment} of the word. Each row begins at another patch of a segment, so r rows on a
 * segment of r patches take r beats.
 */
final class Matrices {
  /** Fewer gates than this are no matrix. */
  private static final int LEAST = 32;

  /** The greatest share of its gates that may join two hubs. */
  private static final double BETWEEN_HUBS = 0.2;

  private final TaskGraph graph;
  private final Qubits qubits;
  private final Copies copies;
  private final PatchFloor floor;
  private final int berths;

  Matrices(TaskGraph graph, Qubits qubits, Copies copies, PatchFloor floor, int berths) {
    this.graph = graph;
    this.qubits = qubits;
    this.copies = copies;
    this.floor = floor;
    this.berths = berths;
  }

  /**
   * Whether gates that commute are a matrix. A single row has fewer gates than qubits, and two rows
   * have nearly twice as many. Where many hubs are each other's partners, as in a complete graph of
   * CZs, each row would turn the patches of the next.
   */
  static boolean isMatrix(List<? extends Op> gates) {
    if (gates.size() < LEAST || gates.stream().anyMatch(gate -> gate.operands().size() != 2)) {
      return false;
    }
    Map<Operand, Integer> uses = FanOuts.uses(gates);
    Comparator<Operand> busiestFirst = Comparator.comparingInt(on -> -uses.getOrDefault(on, 0));
    Set<Operand> hubs =
        gates.stream()
            .map(gate -> Collections.min(gate.operands(), busiestFirst))
            .collect(Collectors.toSet());
    long betweenHubs = gates.stream().filter(gate -> hubs.containsAll(gate.operands())).count();
    return 2L * gates.size() > 3L * uses.size() && betweenHubs <= BETWEEN_HUBS * gates.size();
  }

  /** Writes the rows. Lanes of a program may each have a word of their own. */
  void write(List<FanOuts.Fan> rows) {
    // Only where berths are given out in order may one row wait for another's.
    int free =
        berths
            - graph.guests()
            - (graph.isOrdered() ? PatchCompiler.Target.LEAST_REACTIVE_BERTHS : 0);
    Map<List<Integer>, Segments> words = new HashMap<>();
    for (int place = 0; place < rows.size(); place++) {
      FanOuts.Fan row = rows.get(place);
      Map<Integer, List<Op.ControlledPauli>> bySlot =
          row.gates().stream()
              .collect(
                  Collectors.groupingBy(
                      gate -> qubits.slot(Copies.partner(gate, row.hub())),
                      LinkedHashMap::new,
                      Collectors.toList()));
      Segments segments =
          words.computeIfAbsent(
              List.copyOf(bySlot.keySet()),
              word ->
                  new Segments(
                      floor,
                      word,
                      row.partnerUses(),
                      free / rows.size(),
                      graph.isOrdered() ? free : 0));
      List<List<Op.ControlledPauli>> gates = new ArrayList<>();
      for (Segments.Segment segment : segments.all()) {
        List<Op.ControlledPauli> own = new ArrayList<>();
        segment.slots().forEach(slot -> own.addAll(requireNonNull(bySlot.get(slot))));
        Collections.rotate(own, -place);
        gates.add(own);
      }
      graph.inMatrix(() -> write(row, segments, gates));
    }
  }

  private void write(FanOuts.Fan row, Segments segments, List<List<Op.ControlledPauli>> bySegment) {
    Operand hub = row.hub();
    Site site = row.gates().get(0).site();
    List<Operand> fresh =
        row.gates().stream()
            .map(gate -> Copies.partner(gate, hub))
            .distinct()
            .filter(on -> qubits.bit(on) != null)
            .toList();
    List<TaskGraph.Use> aligned = copies.align(hub, row.gates(), site);
    // Otherwise each would come with the first row's gate, and the other rows would wait for that.
    fresh.forEach(on -> graph.bringForth(qubits.patch(on.block())));
    int first = segments.nearest(qubits.slot(hub));
    int middle = segments.all().get(first).middle();
    List<Copies.Edge> edges = new ArrayList<>();
    Operand[] holders = new Operand[bySegment.size()];
    Operand root =
        holders.length > 1 && graph instanceof ReactiveGraph
            ? copies.ahead(hub, middle, site)
            : hub;
    holders[first] = root;
    if (holders.length > 1 && root.equals(hub)) {
      holders[first] = qubits.copy(middle, qubits.axis(hub));
      edges.add(new Copies.Edge(hub, holders[first]));
    }
    for (Segments.Hop hop : segments.spread(first)) {
      holders[hop.to()] = qubits.copy(segments.all().get(hop.to()).middle(), qubits.axis(hub));
      edges.add(new Copies.Edge(holders[hop.from()], holders[hop.to()]));
    }
    List<Copies.Share> shares =
        IntStream.range(0, holders.length)
            .mapToObj(segment -> new Copies.Share(holders[segment], bySegment.get(segment)))
            .toList();
    copies.write(new Copies.Tree(hub, root, edges, shares), aligned, true, site);
  }
}
