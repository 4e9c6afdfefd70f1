package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Site;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.ReactiveGraph;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Many gates that share one operand, the hub. They go through copies of it, in logarithmic depth.
 */
final class FanOuts {
  /** Fewer gates than this gain nothing from copies. */
  static final int LEAST = 6;

  /** Copies help a CNOT only if the hub is this many times as busy as its partner. */
  private static final int BUSIER = 3;

  /** A Toffoli that runs beside others takes so many berths, with its copy of the hub. */
  private static final int TOFFOLI_BERTHS = 4;

  static final int LEAST_FOR_TOFFOLIS = 2 * TOFFOLI_BERTHS;

  /** A gate, and the slot of its other operands. */
  private record Leaf(Op.ControlledPauli gate, int slot) {}

  /**
   * The gates of one hub.
   *
   * @param partnerUses the most gates that any of its partners has
   */
  record Fan(Operand hub, List<Op.ControlledPauli> gates, int partnerUses) {}

  private final TaskGraph graph;
  private final Qubits qubits;
  private final PatchFloor floor;
  private final int berths;
  private final Copies copies;
  private final Matrices matrices;

  FanOuts(
      StepWriter out,
      TaskGraph graph,
      Qubits qubits,
      PatchFloor floor,
      int berths,
      Consumer<Op.ControlledPauli> writer) {
    this.graph = graph;
    this.qubits = qubits;
    this.floor = floor;
    this.berths = berths;
    copies = new Copies(out, graph, new Relays(out, graph, floor, berths), qubits, writer);
    matrices = new Matrices(graph, qubits, copies, floor, berths);
  }

  /** How many of the gates each operand has. */
  static Map<Operand, Integer> uses(List<? extends Op> gates) {
    Map<Operand, Integer> uses = new HashMap<>();
    gates.forEach(gate -> gate.operands().forEach(on -> uses.merge(on, 1, Integer::sum)));
    return uses;
  }

  /** Writes the fan-outs among gates that commute, and returns the other gates. */
  List<Op.ControlledPauli> write(List<Op.ControlledPauli> gates) {
    boolean isMatrix = Matrices.isMatrix(gates);
    if (!isMatrix && (gates.size() < LEAST || berths <= PatchCompiler.Target.LEAST_BERTHS)) {
      return gates;
    }
    Map<Operand, Integer> uses = uses(gates);
    Comparator<Operand> busiestFirst = Comparator.comparingInt(on -> -uses.getOrDefault(on, 0));
    Map<Operand, List<Op.ControlledPauli>> fans = new LinkedHashMap<>();
    Map<Operand, Integer> partnerUses = new HashMap<>();
    List<Op.ControlledPauli> others = new ArrayList<>();
    for (Op.ControlledPauli gate : gates) {
      List<Operand> on = gate.operands().stream().sorted(busiestFirst).toList();
      int partner = uses.getOrDefault(on.get(1), 0);
      if (uses.getOrDefault(on.get(0), 0) >= (isMatrix ? 1 : BUSIER) * partner) {
        fans.computeIfAbsent(on.get(0), hub -> new ArrayList<>()).add(gate);
        partnerUses.merge(on.get(0), partner, Math::max);
      } else {
        others.add(gate);
      }
    }
    List<Fan> all =
        fans.entrySet().stream()
            .map(
                fan ->
                    new Fan(
                        fan.getKey(), fan.getValue(), partnerUses.getOrDefault(fan.getKey(), 1)))
            .toList();
    List<Fan> large = all.stream().filter(fan -> fan.gates().size() >= LEAST).toList();
    if (isMatrix) {
      matrices.write(large);
    }
    for (Fan fan : all) {
      if (fan.gates().size() < LEAST || (!isMatrix && holders(fan, large.size()) < 2)) {
        others.addAll(fan.gates());
      } else if (!isMatrix) {
        write(fan, holders(fan, large.size()));
      }
    }
    return others;
  }

  /**
   * How many patches hold the hub's value, the hub's own among them. All hubs share the berths, and
   * a holder need not be done before its partners could be.
   */
  private int holders(Fan fan, int hubs) {
    int free = berths - graph.guests();
    if (fan.gates().stream().anyMatch(gate -> gate.operands().size() > 2)) {
      return Integer.highestOneBit(
          Math.min(free / hubs / TOFFOLI_BERTHS, fan.gates().size() / fan.partnerUses()));
    }
    return Integer.highestOneBit(
        Math.min(
            (free - (graph instanceof ReactiveGraph ? 2 : 0)) / hubs,
            fan.gates().size() / Math.max(2, fan.partnerUses())));
  }

  /** Writes the fan through a binary tree of copies. */
  private void write(Fan fan, int holders) {
    Operand hub = fan.hub();
    Site site = fan.gates().get(0).site();
    List<TaskGraph.Use> aligned = copies.align(hub, fan.gates(), site);
    List<Leaf> leaves =
        fan.gates().stream()
            .map(gate -> new Leaf(gate, qubits.slot(Copies.partner(gate, hub))))
            .toList();
    Operand root = graph instanceof ReactiveGraph ? copies.ahead(hub, centre(leaves), site) : hub;
    Copies.Tree tree = new Copies.Tree(hub, root, new ArrayList<>(), new ArrayList<>());
    spread(root, leaves, holders, tree);
    copies.write(tree, aligned, false, site);
  }

  /** The holder keeps the nearer half of the leaves, and a copy among the others takes those. */
  private void spread(Operand holder, List<Leaf> leaves, int holders, Copies.Tree tree) {
    if (holders == 1) {
      tree.shares().add(new Copies.Share(holder, leaves.stream().map(Leaf::gate).toList()));
      return;
    }
    IntUnaryOperator line =
        span(leaves, floor::row) > span(leaves, floor::column) ? floor::row : floor::column;
    boolean rising = line.applyAsInt(qubits.slot(holder)) <= line.applyAsInt(centre(leaves));
    List<Leaf> sorted =
        leaves.stream()
            .sorted(
                Comparator.comparingInt(leaf -> (rising ? 1 : -1) * line.applyAsInt(leaf.slot())))
            .toList();
    List<Leaf> far = sorted.subList(sorted.size() / 2, sorted.size());
    Operand copy = qubits.copy(centre(far), qubits.axis(holder));
    tree.edges().add(new Copies.Edge(holder, copy));
    spread(holder, sorted.subList(0, sorted.size() / 2), holders / 2, tree);
    spread(copy, far, holders / 2, tree);
  }

  private static int span(List<Leaf> leaves, IntUnaryOperator line) {
    IntSummaryStatistics lines = lines(leaves, line);
    return lines.getMax() - lines.getMin();
  }

  private int centre(List<Leaf> leaves) {
    return (int) Math.round(lines(leaves, floor::row).getAverage()) * floor.columns()
        + (int) Math.round(lines(leaves, floor::column).getAverage());
  }

  private static IntSummaryStatistics lines(List<Leaf> leaves, IntUnaryOperator line) {
    return leaves.stream().mapToInt(leaf -> line.applyAsInt(leaf.slot())).summaryStatistics();
  }
}
