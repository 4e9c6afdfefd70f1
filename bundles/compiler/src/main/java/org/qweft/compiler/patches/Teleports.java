package org.qweft.compiler.patches;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.ReactiveGraph;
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
  private final Decisions decisions;
  private final Relays relays;
  private final boolean isReactive;

  Teleports(
      StepWriter out, TaskGraph graph, Qubits qubits, Orientation orientation, Relays relays) {
    this.relays = relays;
    this.out = out;
    this.graph = graph;
    this.qubits = qubits;
    this.orientation = orientation;
    decisions = new Decisions(out, graph, relays);
    isReactive = graph instanceof ReactiveGraph;
  }

  /**
   * The state gives T if it reads 0 and T's inverse if it reads 1. An S and a Z make up the rest.
   */
  void eighths(Op.PhaseGate gate) {
    Site site = gate.site();
    Qubits.Bit bit = qubits.bit(gate.on());
    if (!isReactive
        && bit != null
        && bit.axis() != gate.on().axis()
        && gate.guard() == Step.ALWAYS) {
      become(gate, bit.value());
      return;
    }
    TaskGraph.Use data = qubits.use(gate.on(), site);
    List<Patch> state = tState(data, site);
    Expr one = Bits.of(consume(data, state.get(0), gate.guard(), site));
    int quarters = gate.eighths() / 2;
    int turns = guard(Bits.guarded(gate.guard(), quarters % 2 == 0 ? one : Bits.not(one)), site);
    if (isReactive) {
      // Read in Z, the correction patch gives S, or its inverse if it differs from the state's
      // outcome.
      Expr outcome = decisions.decide(new TaskGraph.Use(state.get(1), Basis.X), turns, site);
      graph.pauli(
          data, Bits.guarded(gate.guard(), Bits.xor(outcome, Bits.and(Bits.of(turns), one))), site);
    } else {
      graph.quarterTurn(data, turns, site);
    }
    graph.pauli(
        data,
        Bits.guarded(gate.guard(), List.of(Expr.ZERO, one, Expr.ONE, Bits.not(one)).get(quarters)),
        site);
  }

  /**
   * An S with no fold. Once its T state is read out, a correction patch is an i-state, which is
   * teleported in one beat. About X the same state gives the inverse.
   */
  void quarterTurn(Op.PhaseGate gate) {
    Site site = gate.site();
    TaskGraph.Use data = qubits.use(gate.on(), site);
    List<Patch> state = tState(data, site);
    int sign = out.slots(1);
    graph.together(
        List.of(data),
        List.of(gate.guard()),
        () -> {
          graph.readOut(new TaskGraph.Use(state.get(0), data.axis()), sign, site);
          Expr inverse =
              Bits.xor(Bits.of(sign), Bits.of(consume(data, state.get(1), gate.guard(), site)));
          graph.pauli(
              data,
              Bits.guarded(gate.guard(), data.axis() == Basis.Z ? inverse : Bits.not(inverse)),
              site);
        });
  }

  /** A T state about the data's axis. In a reactive schedule its correction patch follows it. */
  private List<Patch> tState(TaskGraph.Use data, Site site) {
    List<Patch> state =
        Stream.generate(() -> Patch.near(data.patch().slot())).limit(isReactive ? 2 : 1).toList();
    Patch.supply(state, MagicState.T, List.of(data.axis()), Expr.ZERO, site);
    return state;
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

  /** The place of the Toffoli's operand that is the target of an AND, or -1. */
  int target(Op.ControlledPauli gate) {
    List<Operand> on = gate.operands();
    for (int i = 0; i < 3 && gate.guard() == Step.ALWAYS; i++) {
      Qubits.Bit bit = qubits.bit(on.get(i));
      if (bit != null
          && bit.origin() == Qubits.Origin.AND_TARGET
          && bit.axis() != on.get(i).axis()) {
        return i;
      }
    }
    return -1;
  }

  void toffoli(Op.ControlledPauli gate) {
    int target = target(gate);
    if (target < 0) {
      general(gate);
    } else {
      and(gate, target, false, Step.ALWAYS);
    }
  }

  /**
   * An AND in a chain. It leaves its target on a berth, and its corrections are decisions. It
   * begins once the slot {@code start} is known, and returns a slot that its decisions wait for.
   */
  int andAhead(Op.ControlledPauli gate, int target, int start) {
    return and(gate, target, true, start);
  }

  /** One patch of the state becomes the target, so both corrections are CNOTs. */
  private int and(Op.ControlledPauli gate, int place, boolean isChained, int start) {
    Operand a = gate.operands().get((place + 1) % 3);
    Operand b = gate.operands().get((place + 2) % 3);
    Operand target = gate.operands().get(place);
    Site site = gate.site();
    Expr value = requireNonNull(qubits.bit(target)).value();
    orientation.align(a, b, true, site);
    if (qubits.axis(target) == qubits.axis(a)) {
      qubits.turn(target, site);
    }
    List<TaskGraph.Use> data =
        List.of(
            new TaskGraph.Use(
                isChained ? qubits.sendAway(target, qubits.slot(target)) : qubits.replace(target),
                qubits.axis(target)),
            qubits.use(a, site),
            qubits.use(b, site));
    List<Patch> state =
        List.of(data.get(0).patch(), Patch.near(qubits.slot(a)), Patch.near(qubits.slot(b)));
    Patch.supply(
        state, MagicState.CCZ, data.stream().map(TaskGraph.Use::axis).toList(), value, site);
    int[] selector = {Step.ALWAYS};
    graph.together(
        data,
        List.of(start),
        () -> {
          int first = consume(data.get(1), state.get(1), Step.ALWAYS, site);
          selector[0] = first;
          int second = consume(data.get(2), state.get(2), Step.ALWAYS, site);
          graph.follow(state.get(0), state.get(1));
          if (isChained) {
            decisions.couple(data.get(1), data.get(0), second, start, site);
            decisions.couple(data.get(2), data.get(0), first, start, site);
          } else {
            relays.couple(data.get(1), data.get(0), second, site);
            relays.couple(data.get(2), data.get(0), first, site);
          }
          graph.pauli(data.get(0), Bits.and(Bits.of(first), Bits.of(second)), site);
        });
    return selector[0];
  }

  /** Each outcome calls for a CZ on the other two operands, and each pair for a Z on the third. */
  private void general(Op.ControlledPauli gate) {
    List<Operand> on = gate.operands();
    int guard = gate.guard();
    Site site = gate.site();
    List<TaskGraph.Use> data = on.stream().map(operand -> qubits.use(operand, site)).toList();
    List<Patch> state = on.stream().map(operand -> Patch.near(qubits.slot(operand))).toList();
    List<Integer> parts = gate.controlSecond().operands().stream().map(on::indexOf).toList();
    Patch.supplyCcz(state, data.stream().map(TaskGraph.Use::axis).toList(), parts, site);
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

  /** A conditional gate in a chain, whose guard is then only a decision. */
  void coupleAhead(Op.ControlledPauli gate, int start) {
    decisions.couple(
        qubits.use(gate.operands().get(0), gate.site()),
        qubits.use(gate.operands().get(1), gate.site()),
        gate.guard(),
        start,
        gate.site());
  }

  void couple(Operand a, Operand b, int guard, Site site) {
    orientation.align(a, b, false, site);
    relays.couple(qubits.use(a, site), qubits.use(b, site), guard, site);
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
