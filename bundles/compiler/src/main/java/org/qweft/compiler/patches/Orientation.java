package org.qweft.compiler.patches;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.qweft.api.program.Site;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Decides which patch takes an H. Only a CNOT is transversal between patches, so a CZ needs an H on
 * one of its two. The one is turned whose next few gates suffer less.
 */
final class Orientation {
  private static final int LOOK_AHEAD = 4;

  /** Each later gate counts this much less than the one before. */
  private static final double FADE = 0.6;

  private final Qubits qubits;
  private final Map<Integer, Deque<Op.ControlledPauli>> coming = new HashMap<>();

  /**
   * The qubits that are read ahead of their bridges. An H on one would have to wait for its bridge.
   */
  private final BitSet pinned = new BitSet();

  Orientation(Qubits qubits) {
    this.qubits = qubits;
  }

  /** Hears of a gate that is still to be written. */
  void expect(Op.ControlledPauli gate) {
    gate.operands()
        .forEach(on -> coming.computeIfAbsent(on.block(), qubit -> new ArrayDeque<>()).add(gate));
  }

  void pin(Operand on, boolean isPinned) {
    pinned.set(on.block(), isPinned);
  }

  /** The next few gates on the qubit. */
  List<Op.ControlledPauli> next(Operand on) {
    Deque<Op.ControlledPauli> gates = coming.get(on.block());
    return gates == null ? List.of() : gates.stream().limit(LOOK_AHEAD).toList();
  }

  /** How many gates are still to come on the qubit. */
  int count(Operand on) {
    Deque<Op.ControlledPauli> gates = coming.get(on.block());
    return gates == null ? 0 : gates.size();
  }

  /** The gate is being written. */
  void pass(Op.ControlledPauli gate) {
    gate.operands()
        .forEach(
            on ->
                coming.computeIfPresent(
                    on.block(),
                    (qubit, gates) -> {
                      gates.remove();
                      return gates.isEmpty() ? null : gates;
                    }));
  }

  /** Turns one of the two if it must, so that their axes are alike, or so that they differ. */
  void align(Operand a, Operand b, boolean alike, Site site) {
    if ((qubits.axis(a) == qubits.axis(b)) != alike) {
      qubits.turn(harm(a) < harm(b) ? a : b, site);
    }
  }

  /**
   * The H gates that turning this patch would cost. A patch that was turned is best turned back.
   */
  private double harm(Operand on) {
    double harm =
        (pinned.get(on.block()) ? 2 * LOOK_AHEAD : 0)
            + (qubits.bit(on) == null ? 1 : 0)
            + (qubits.isTurned(on) ? -0.1 : 0);
    Deque<Op.ControlledPauli> gates = coming.get(on.block());
    Iterator<Op.ControlledPauli> next =
        gates == null ? Collections.emptyIterator() : gates.iterator();
    double weight = 1;
    for (int i = 0; i < LOOK_AHEAD && next.hasNext(); i++, weight *= FADE) {
      List<Operand> operands = next.next().operands();
      if (operands.size() > 2) {
        harm += qubits.isTurned(on) ? -weight : weight;
      } else if (qubits.bit(operands.get(operands.get(0).block() == on.block() ? 1 : 0)) == null) {
        harm += qubits.axis(operands.get(0)) == qubits.axis(operands.get(1)) ? -weight : weight;
      }
    }
    return harm;
  }
}
