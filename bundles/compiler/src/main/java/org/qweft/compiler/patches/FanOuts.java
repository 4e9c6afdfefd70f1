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
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.ReactiveGraph;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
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

  private record Share(Operand holder, List<Leaf> leaves) {}

  private final StepWriter out;
  private final TaskGraph graph;
  private final Relays relays;
  private final Qubits qubits;
  private final PatchFloor floor;
  private final int berths;
  private final Consumer<Op.ControlledPauli> writer;

  FanOuts(
      StepWriter out,
      TaskGraph graph,
      Qubits qubits,
      PatchFloor floor,
      int berths,
      Consumer<Op.ControlledPauli> writer) {
    this.out = out;
    this.graph = graph;
    relays = new Relays(out, graph, floor, berths);
    this.qubits = qubits;
    this.floor = floor;
    this.berths = berths;
    this.writer = writer;
  }

  /** Writes the fan-outs among gates that commute, and returns the other gates. */
  List<Op.ControlledPauli> write(List<Op.ControlledPauli> gates) {
    if (gates.size() < LEAST || berths <= PatchCompiler.Target.LEAST_BERTHS) {
      return gates;
    }
    Map<Operand, Integer> uses = new HashMap<>();
    gates.forEach(gate -> gate.operands().forEach(on -> uses.merge(on, 1, Integer::sum)));
    Comparator<Operand> busiestFirst = Comparator.comparingInt(on -> -uses.getOrDefault(on, 0));
    Map<Operand, List<Op.ControlledPauli>> fans = new LinkedHashMap<>();
    Map<Operand, Integer> partnerUses = new HashMap<>();
    List<Op.ControlledPauli> others = new ArrayList<>();
    for (Op.ControlledPauli gate : gates) {
      List<Operand> on = gate.operands().stream().sorted(busiestFirst).toList();
      int partner = uses.getOrDefault(on.get(1), 0);
      if (uses.getOrDefault(on.get(0), 0) >= BUSIER * partner) {
        fans.computeIfAbsent(on.get(0), hub -> new ArrayList<>()).add(gate);
        partnerUses.merge(on.get(0), partner, Math::max);
      } else {
        others.add(gate);
      }
    }
    long hubs = fans.values().stream().filter(fan -> fan.size() >= LEAST).count();
    fans.forEach(
        (hub, fan) -> {
          int holders =
              fan.size() < LEAST ? 1 : holders(fan, partnerUses.getOrDefault(hub, 1), (int) hubs);
          if (holders < 2) {
            others.addAll(fan);
          } else {
            write(hub, fan, holders);
          }
        });
    return others;
  }

  /**
   * How many patches hold the hub's value, the hub's own among them. All hubs share the berths, and
   * a holder need not be done before its partners could be.
   */
  private int holders(List<Op.ControlledPauli> fan, int partnerUses, int hubs) {
    int free = berths - graph.guests();
    if (fan.stream().anyMatch(gate -> gate.operands().size() > 2)) {
      return Integer.highestOneBit(
          Math.min(free / hubs / TOFFOLI_BERTHS, fan.size() / partnerUses));
    }
    return Integer.highestOneBit(
        Math.min(
            (free - (graph instanceof ReactiveGraph ? 2 : 0)) / hubs,
            fan.size() / Math.max(2, partnerUses)));
  }

  /** The copies are made in any case, and each gate keeps its own guard. */
  private void write(Operand hub, List<Op.ControlledPauli> fan, int holders) {
    Site site = fan.get(0).site();
    List<TaskGraph.Use> all = align(hub, fan, site);
    List<List<Operand>> tree = new ArrayList<>();
    List<Share> shares = new ArrayList<>();
    List<Leaf> leaves =
        fan.stream().map(gate -> new Leaf(gate, qubits.slot(partner(gate, hub)))).toList();
    Operand root = graph instanceof ReactiveGraph ? ahead(hub, centre(leaves), site) : hub;
    spread(root, leaves, holders, tree, shares);
    List<Operand> copies = new ArrayList<>(tree.stream().map(edge -> edge.get(1)).toList());
    Patch.prepare(
        copies.stream().map(copy -> qubits.patch(copy.block())).toList(),
        qubits.axis(hub),
        Expr.ZERO,
        site);
    // A tree that is made ahead waits for the partners alone.
    graph.together(
        all.subList(root.equals(hub) ? 0 : 1, all.size()),
        fan.stream().map(Op.ControlledPauli::guard).toList(),
        () -> {
          tree.forEach(
              edge ->
                  relays.couple(
                      qubits.use(edge.get(0), site),
                      qubits.use(edge.get(1).otherAxis(), site),
                      Step.ALWAYS,
                      site));
          // The holders take their gates in turn, which is the order in which the berths are given
          // out.
          int longest = shares.stream().mapToInt(share -> share.leaves().size()).max().orElse(0);
          for (int turn = 0; turn < longest; turn++) {
            for (Share share : shares) {
              if (turn < share.leaves().size()) {
                Op.ControlledPauli gate = share.leaves().get(turn).gate();
                writer.accept(
                    new Op.ControlledPauli(
                        gate.operands().stream()
                            .map(on -> on.equals(hub) ? share.holder() : on)
                            .toList(),
                        gate.guard(),
                        gate.site(),
                        gate.target()));
              }
            }
          }
        });
    if (!root.equals(hub)) {
      copies.add(root);
    }
    for (Operand copy : copies) {
      int outcome = out.slots(1);
      graph.readOut(qubits.use(copy.otherAxis(), site), outcome, site);
      graph.pauli(qubits.use(hub, site), Bits.of(outcome), site);
    }
    qubits.forgetCopies();
  }

  /**
   * Gives the CNOTs' partners the other axis than the hub's, by as few H gates as can be, and
   * returns them all.
   */
  private List<TaskGraph.Use> align(Operand hub, List<Op.ControlledPauli> fan, Site site) {
    List<Operand> partners =
        fan.stream()
            .filter(gate -> gate.operands().size() == 2)
            .map(gate -> partner(gate, hub))
            .toList();
    if (partners.stream()
            .filter(on -> qubits.bit(on) == null)
            .mapToInt(on -> qubits.axis(on) == qubits.axis(hub) ? 1 : -1)
            .sum()
        > 0) {
      qubits.turn(hub, site);
    }
    List<TaskGraph.Use> all = new ArrayList<>(List.of(qubits.use(hub, site)));
    for (Operand partner : partners) {
      if (qubits.axis(partner) == qubits.axis(hub)) {
        qubits.turn(partner, site);
      }
      all.add(qubits.use(partner, site));
    }
    return all;
  }

  /**
   * A copy that does not wait for the hub: it is a guess in +, so the tree grows as a GHZ state,
   * and one readout later tells whether the guess was right.
   */
  private Operand ahead(Operand hub, int near, Site site) {
    TaskGraph.Use own = qubits.use(hub, site);
    Operand root = qubits.copy(near, own.axis());
    TaskGraph.Use guess = qubits.use(root, site);
    TaskGraph.Use tie = new TaskGraph.Use(Patch.near(near), own.axis().other());
    Patch.prepare(List.of(guess.patch()), tie.axis(), Expr.ZERO, site);
    Patch.prepare(List.of(tie.patch()), own.axis(), Expr.ZERO, site);
    int outcome = out.slots(1);
    graph.couple(guess, tie, Step.ALWAYS, site);
    relays.couple(own, tie, Step.ALWAYS, site);
    graph.readOut(tie.otherAxis(), outcome, site);
    graph.pauli(guess.otherAxis(), Bits.of(outcome), site);
    return root;
  }

  /** The holder keeps the nearer half of the leaves, and a copy among the others takes those. */
  private void spread(
      Operand holder,
      List<Leaf> leaves,
      int holders,
      List<List<Operand>> tree,
      List<Share> shares) {
    if (holders == 1) {
      shares.add(new Share(holder, leaves));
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
    tree.add(List.of(holder, copy));
    spread(holder, sorted.subList(0, sorted.size() / 2), holders / 2, tree, shares);
    spread(copy, far, holders / 2, tree, shares);
  }

  private static Operand partner(Op.ControlledPauli gate, Operand hub) {
    return gate.operands().get(gate.operands().get(0).equals(hub) ? 1 : 0);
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
