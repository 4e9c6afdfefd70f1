package org.qweft.compiler.gadget;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/** T and CCZ gates whose states and corrections come through the magic port. */
public final class PortGadgets implements MagicGates {
  private final StepWriter out;
  private final boolean columns;

  /** With {@code columns}, gates that fill half of a line or more share an instruction. */
  public PortGadgets(StepWriter out, boolean columns) {
    this.out = out;
    this.columns = columns;
  }

  /** T's inverse is T between two flips, and a half turn more is a Pauli. */
  @Override
  public void eighthTurns(List<Op.PhaseGate> turns) {
    flipInverses(turns);
    consume(MagicState.T, turns);
    flipInverses(turns);
    for (Op.PhaseGate turn : turns) {
      if (turn.eighths() == 3 || turn.eighths() == 5) {
        out.frame(turn.on(), Bits.guarded(turn.guard(), Expr.ONE), turn.site());
      }
    }
  }

  private void flipInverses(List<Op.PhaseGate> turns) {
    for (Op.PhaseGate turn : turns) {
      if (turn.eighths() % 4 == 3) {
        out.frame(turn.on().otherAxis(), Expr.ONE, turn.site());
      }
    }
  }

  @Override
  public void ccz(List<Op.ControlledPauli> gates) {
    consume(MagicState.CCZ, gates.stream().map(Op.ControlledPauli::controlSecond).toList());
  }

  /** A state is taken only when its gate is due, so none is ever left. */
  @Override
  public void discard(Site site) {}

  private <G extends Op.Guarded> void consume(MagicState state, List<G> gates) {
    if (!columns || gates.size() == 1) {
      gates.forEach(gate -> write(state, List.of(gate)));
      return;
    }
    for (List<G> round : Op.rounds(gates, Op::operands)) {
      Map<List<Object>, List<G>> alike = new LinkedHashMap<>();
      for (G gate : round) {
        List<Integer> places = gate.operands().stream().map(Operand::along).toList();
        alike.computeIfAbsent(List.of(gate.guard(), places), key -> new ArrayList<>()).add(gate);
      }
      for (List<G> together : alike.values()) {
        if (2 * together.size() >= out.side) {
          write(state, together);
        } else {
          together.forEach(gate -> write(state, List.of(gate)));
        }
      }
    }
  }

  private void write(MagicState state, List<? extends Op.Guarded> gates) {
    Op.Guarded first = gates.get(0);
    List<Step.Consume.Part> parts = new ArrayList<>(state.blocks());
    for (Operand on : first.operands()) {
      List<Cell> cells = new ArrayList<>(gates.size());
      gates.forEach(gate -> cells.add(gate.operands().get(parts.size()).cell()));
      parts.add(new Step.Consume.Part(on.block(), on.axis(), cells));
    }
    out.add(new Step.Consume(state, parts, first.guard(), first.site()));
  }
}
