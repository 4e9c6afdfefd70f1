package org.qweft.compiler.patches;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Qubits that spend some gates on a berth. One comes near a distant partner before a run of gates
 * with it. And the target of a chained AND is made on a berth, so that the gates which read it can
 * begin on its own slot before it is complete.
 *
 * <p>A qubit moves by a <em>bridge</em>: the new patch is a guess in +, a CNOT from it and a
 * readout of the old patch tell whether the guess was right, and a Pauli mends it. That CNOT
 * commutes with all gates that only read the new patch.
 */
final class Visits {
  /**
   * A partner beyond so many slots, with at least so many gates in a row, is worth the two bridges.
   */
  private static final int FAR = 8;

  private static final int LEAST_GATES = 3;

  /** A qubit about the axis on which it will next be read, and the gates until it returns. */
  private record Stay(Operand on, int gates) {}

  private final StepWriter out;
  private final TaskGraph graph;
  private final Relays relays;
  private final Qubits qubits;
  private final Orientation orientation;
  private final PatchFloor floor;
  private final int berths;
  private final Map<Integer, Stay> stays = new LinkedHashMap<>();

  Visits(
      StepWriter out,
      TaskGraph graph,
      Qubits qubits,
      Orientation orientation,
      PatchFloor floor,
      int berths) {
    this.out = out;
    this.graph = graph;
    relays = new Relays(out, graph, floor, berths);
    this.qubits = qubits;
    this.orientation = orientation;
    this.floor = floor;
    this.berths = berths;
  }

  /** Guests that outlast a gate get half of the berths that the largest gadget leaves. */
  boolean hasRoom() {
    return graph.isOrdered()
        && 2 * graph.guests() <= berths - PatchCompiler.Target.LEAST_REACTIVE_BERTHS - 1;
  }

  /**
   * Brings the less busy operand of a gate that is about to be written near the other, if that
   * pays.
   */
  void approach(Op.ControlledPauli gate) {
    if (!hasRoom() || gate.operands().size() > 2) {
      return;
    }
    List<Operand> on =
        gate.operands().stream().sorted(Comparator.comparingInt(orientation::count)).toList();
    Operand mover = on.get(0);
    int here = qubits.slot(mover);
    int there = qubits.slot(on.get(1));
    if (floor.distance(here, there) <= FAR
        || on.stream().anyMatch(own -> qubits.isAway(own) || qubits.bit(own) != null)) {
      return;
    }
    List<Op.ControlledPauli> run =
        orientation.next(mover).stream()
            .takeWhile(
                next -> next.operands().stream().anyMatch(own -> own.block() == on.get(1).block()))
            .toList();
    if (run.size() >= LEAST_GATES && run.get(0).equals(gate)) {
      bridge(mover, () -> qubits.sendAway(mover, there), gate.site());
      stays.put(mover.block(), new Stay(mover, run.size()));
    }
  }

  /**
   * The AND that is being written has put its target on a berth. That stays while gates write it.
   */
  void host(Operand target) {
    long writes =
        orientation.next(target).stream()
            .takeWhile(next -> next.operands().size() == 2 && next.operands().contains(target))
            .count();
    orientation.pin(target, true);
    stays.put(target.block(), new Stay(target.otherAxis(), 1 + (int) writes));
  }

  /** The gate has been written. */
  void pass(Op.ControlledPauli gate) {
    for (Operand on : stays.isEmpty() ? List.<Operand>of() : gate.operands()) {
      Stay stay =
          stays.computeIfPresent(on.block(), (qubit, own) -> new Stay(own.on(), own.gates() - 1));
      if (stay != null && stay.gates() == 0) {
        end(on, gate.site());
      }
    }
  }

  /** Takes the qubit back to its slot, if it is away. */
  void end(Operand on, Site site) {
    Stay stay = stays.remove(on.block());
    if (stay != null) {
      bridge(stay.on(), () -> qubits.replace(on), site);
    }
  }

  private void bridge(Operand on, Supplier<Patch> fresh, Site site) {
    TaskGraph.Use old = qubits.use(on, site);
    TaskGraph.Use guess = new TaskGraph.Use(fresh.get(), old.axis());
    Patch.prepare(List.of(guess.patch()), old.axis().other(), Expr.ZERO, site);
    if (!guess.patch().isGuest()) {
      graph.bringForth(guess.patch());
    }
    int outcome = out.slots(1);
    relays.couple(guess, old.otherAxis(), Step.ALWAYS, site);
    graph.readOut(old, outcome, site);
    graph.pauli(guess.otherAxis(), Bits.of(outcome), site);
  }
}
