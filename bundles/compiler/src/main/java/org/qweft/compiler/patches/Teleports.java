package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * T and Toffoli gates on patches: CNOTs onto a magic state, its readout, and Clifford corrections.
 */
final class Teleports {
  private final StepWriter out;
  private final TaskGraph graph;
  private final Qubits qubits;
  private final Orientation orientation;

  Teleports(StepWriter out, TaskGraph graph, Qubits qubits, Orientation orientation) {
    this.out = out;
    this.graph = graph;
    this.qubits = qubits;
    this.orientation = orientation;
  }

  /**
   * The state gives T if it reads 0 and T's inverse if it reads 1. An S and a Z make up the rest.
   */
  void eighths(Op.PhaseGate gate) {
    Site site = gate.site();
    Qubits.Bit bit = qubits.bit(gate.on());
    if (bit != null && bit.axis() != gate.on().axis() && gate.guard() == Step.ALWAYS) {
      become(gate, bit.value());
      return;
    }
    TaskGraph.Use data = qubits.use(gate.on(), site);
    Patch state = Patch.near(data.patch().slot());
    Patch.supply(List.of(state), MagicState.T, List.of(data.axis()), Expr.ZERO, site);
    Expr one = Bits.of(consume(data, state, gate.guard(), site));
    int quarters = gate.eighths() / 2;
    graph.quarterTurn(
        data,
        guard(Bits.guarded(gate.guard(), quarters % 2 == 0 ? one : Bits.not(one)), site),
        site);
    graph.pauli(
        data,
        Bits.guarded(gate.guard(), List.of(Expr.ZERO, one, Expr.ONE, Bits.not(one)).get(quarters)),
        site);
  }

  /** A T on + is the state itself, and its inverse on + is the state after an X. */
  private void become(Op.PhaseGate gate, Expr value) {
    TaskGraph.Use data = new TaskGraph.Use(qubits.replace(gate.on()), qubits.axis(gate.on()));
    boolean negative = gate.eighths() == 3 || gate.eighths() == 5;
    Patch.supply(List.of(data.patch()), MagicState.T, List.of(data.axis()), value, gate.site());
    graph.bringForth(data.patch());
    graph.pauli(data, negative ? Expr.ONE : Expr.ZERO, gate.site());
    graph.pauli(
        new TaskGraph.Use(data.patch(), data.axis().other()),
        gate.eighths() % 4 == 3 ? Expr.ONE : Expr.ZERO,
        gate.site());
  }

  void toffoli(Op.ControlledPauli gate) {
    List<Operand> on = gate.operands();
    for (int i = 0; i < 3 && gate.guard() == Step.ALWAYS; i++) {
      Qubits.Bit bit = qubits.bit(on.get(i));
      if (bit != null
          && bit.origin() == Qubits.Origin.AND_TARGET
          && bit.axis() != on.get(i).axis()) {
        and(on.get((i + 1) % 3), on.get((i + 2) % 3), on.get(i), bit.value(), gate.site());
        return;
      }
    }
    general(on, gate.guard(), gate.site());
  }

  /** One patch of the state becomes the target, so both corrections are CNOTs. */
  private void and(Operand a, Operand b, Operand target, Expr value, Site site) {
    orientation.align(a, b, true, site);
    if (qubits.axis(target) == qubits.axis(a)) {
      qubits.turn(target, site);
    }
    List<TaskGraph.Use> data =
        List.of(
            new TaskGraph.Use(qubits.replace(target), qubits.axis(target)),
            qubits.use(a, site),
            qubits.use(b, site));
    List<Patch> state =
        List.of(data.get(0).patch(), Patch.near(qubits.slot(a)), Patch.near(qubits.slot(b)));
    Patch.supply(
        state, MagicState.CCZ, data.stream().map(TaskGraph.Use::axis).toList(), value, site);
    graph.together(
        data,
        List.of(),
        () -> {
          int first = consume(data.get(1), state.get(1), Step.ALWAYS, site);
          int second = consume(data.get(2), state.get(2), Step.ALWAYS, site);
          graph.follow(state.get(0), state.get(1));
          graph.couple(data.get(1), data.get(0), second, site);
          graph.couple(data.get(2), data.get(0), first, site);
          graph.pauli(data.get(0), Bits.and(Bits.of(first), Bits.of(second)), site);
        });
  }

  /** Each outcome calls for a CZ on the other two operands, and each pair for a Z on the third. */
  private void general(List<Operand> on, int guard, Site site) {
    List<TaskGraph.Use> data = on.stream().map(operand -> qubits.use(operand, site)).toList();
    List<Patch> state = on.stream().map(operand -> Patch.near(qubits.slot(operand))).toList();
    Patch.supply(
        state, MagicState.CCZ, data.stream().map(TaskGraph.Use::axis).toList(), Expr.ZERO, site);
    Expr[] bits = new Expr[3];
    graph.together(
        data,
        List.of(guard),
        () ->
            Arrays.setAll(
                bits,
                i ->
                    Bits.guarded(guard, Bits.of(consume(data.get(i), state.get(i), guard, site)))));
    List<Integer> left = new ArrayList<>(List.of(0, 1, 2));
    left.forEach(
        i -> graph.pauli(data.get(i), Bits.and(bits[(i + 1) % 3], bits[(i + 2) % 3]), site));
    while (!left.isEmpty()) {
      // Those that need no H go first.
      Integer next =
          left.stream()
              .filter(i -> qubits.axis(on.get((i + 1) % 3)) != qubits.axis(on.get((i + 2) % 3)))
              .findFirst()
              .orElse(left.get(0));
      left.remove(next);
      couple(on.get((next + 1) % 3), on.get((next + 2) % 3), guard(bits[next], site), site);
    }
  }

  void couple(Operand a, Operand b, int guard, Site site) {
    orientation.align(a, b, false, site);
    graph.couple(qubits.use(a, site), qubits.use(b, site), guard, site);
  }

  /** Adds the data's Pauli to the other patch's, reads that out, and returns the outcome's slot. */
  int consume(TaskGraph.Use data, Patch other, int guard, Site site) {
    int outcome = out.slots(1);
    graph.couple(data, new TaskGraph.Use(other, data.axis().other()), guard, site);
    graph.readOut(new TaskGraph.Use(other, data.axis()), outcome, site);
    return outcome;
  }

  private int guard(Expr value, Site site) {
    if (value instanceof Expr.Slot slot) {
      return slot.index();
    }
    int slot = out.slots(1);
    graph.assign(slot, value, site);
    return slot;
  }
}
