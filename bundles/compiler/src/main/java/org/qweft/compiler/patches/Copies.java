package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Runs gates that share an operand, the hub, through copies of it. The hub and each copy is a
 * <em>holder</em>. A tree of CNOTs makes the copies, and their readouts leave the hub a Pauli.
 */
final class Copies {
  /** A holder, and the gates in which it stands for the hub. */
  record Share(Operand holder, List<Op.ControlledPauli> gates) {}

  /** A CNOT of the tree, which makes a fresh copy from a holder. */
  record Edge(Operand holder, Operand copy) {}

  /**
   * The holders of one hub.
   *
   * @param root the hub, or a copy that is made {@link #ahead}
   */
  record Tree(Operand hub, Operand root, List<Edge> edges, List<Share> shares) {}

  private final StepWriter out;
  private final TaskGraph graph;
  private final Relays relays;
  private final Qubits qubits;
  private final Consumer<Op.ControlledPauli> writer;

  Copies(
      StepWriter out,
      TaskGraph graph,
      Relays relays,
      Qubits qubits,
      Consumer<Op.ControlledPauli> writer) {
    this.out = out;
    this.graph = graph;
    this.relays = relays;
    this.qubits = qubits;
    this.writer = writer;
  }

  /**
   * Gives the CNOTs' partners the other axis than the hub's, by as few H gates as can be, and
   * returns them all.
   */
  List<TaskGraph.Use> align(Operand hub, List<Op.ControlledPauli> fan, Site site) {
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
  Operand ahead(Operand hub, int near, Site site) {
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

  /**
   * The copies are made in any case, and each gate keeps its own guard.
   *
   * @param aligned as {@link #align} gave them
   * @param keepsOrder whether each holder must take its gates in the given order
   */
  void write(Tree tree, List<TaskGraph.Use> aligned, boolean keepsOrder, Site site) {
    Operand hub = tree.hub();
    List<Operand> copies = new ArrayList<>(tree.edges().stream().map(Edge::copy).toList());
    Patch.prepare(
        copies.stream().map(copy -> qubits.patch(copy.block())).toList(),
        qubits.axis(hub),
        Expr.ZERO,
        site);
    // A tree that is made ahead waits for the partners alone.
    graph.together(
        aligned.subList(tree.root().equals(hub) ? 0 : 1, aligned.size()),
        tree.shares().stream()
            .flatMap(share -> share.gates().stream())
            .map(Op.ControlledPauli::guard)
            .toList(),
        () -> {
          for (Edge edge : tree.edges()) {
            relays.couple(
                qubits.use(edge.holder(), site),
                qubits.use(edge.copy().otherAxis(), site),
                Step.ALWAYS,
                site);
          }
          writeGates(tree, keepsOrder);
        });
    if (!tree.root().equals(hub)) {
      copies.add(tree.root());
    }
    for (Operand copy : copies) {
      int outcome = out.slots(1);
      graph.readOut(qubits.use(copy.otherAxis(), site), outcome, site);
      graph.pauli(qubits.use(hub, site), Bits.of(outcome), site);
    }
    qubits.forgetCopies();
  }

  /** The holders take their gates in turn, which is the order in which the berths are given out. */
  private void writeGates(Tree tree, boolean keepsOrder) {
    int longest = tree.shares().stream().mapToInt(share -> share.gates().size()).max().orElse(0);
    for (int turn = 0; turn < longest; turn++) {
      for (Share share : tree.shares()) {
        if (turn < share.gates().size()) {
          if (keepsOrder && turn > 0) {
            graph.fence(qubits.patch(share.holder().block()));
          }
          Op.ControlledPauli gate = share.gates().get(turn);
          writer.accept(
              new Op.ControlledPauli(
                  gate.operands().stream()
                      .map(on -> on.equals(tree.hub()) ? share.holder() : on)
                      .toList(),
                  gate.guard(),
                  gate.site(),
                  gate.target()));
        }
      }
    }
  }

  /** The gate's first operand other than the hub. */
  static Operand partner(Op.ControlledPauli gate, Operand hub) {
    return gate.operands().get(gate.operands().get(0).equals(hub) ? 1 : 0);
  }
}
