package org.qweft.compiler.patches;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.beats.BeatScheduler;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.ReactiveGraph;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.lower.LayerSink;
import org.qweft.compiler.optimise.Layers;
import org.qweft.compiler.placement.Placement;

/** Turns layers of gates into beats on single patches. The layout has one qubit in each block. */
final class PatchWriter implements LayerSink {

  private static final int STATES_PER_TURN = 8;
  private final StepWriter out;
  private final Placement placement;
  private final PatchCompiler.Target target;
  private final int count;
  private final TaskGraph graph;
  private final int berths;
  private final Visits visits;
  private Chains chains = Chains.of(List.of());
  private final BeatScheduler scheduler;
  private final Qubits qubits;
  private final Orientation orientation;
  private final Teleports teleports;
  private final FanOuts fanOuts;
  private Runnable afterFloor = () -> {};

  /** Whether the S gates of the window in hand are teleported. */
  private boolean teleportsTurns;

  PatchWriter(StepWriter out, Placement placement, int count, PatchCompiler.Target target) {
    this.out = out;
    this.placement = placement;
    this.count = count;
    this.target = target;
    berths =
        Math.max(
            target.reactive()
                ? PatchCompiler.Target.LEAST_REACTIVE_BERTHS
                : PatchCompiler.Target.LEAST_BERTHS,
            Math.min(target.berths(), placement.floor().slots() - count));
    graph = target.reactive() ? new ReactiveGraph(out) : new TaskGraph();
    scheduler =
        new BeatScheduler(
            out, placement, berths, PatchCompiler.Target.rotationBerths(target.reactive()));
    qubits = new Qubits(placement, graph, count);
    orientation = new Orientation(qubits);
    teleports =
        new Teleports(
            out, graph, qubits, orientation, new Relays(out, graph, placement.floor(), berths));
    visits = new Visits(out, graph, qubits, orientation, placement.floor(), berths);
    fanOuts = new FanOuts(out, graph, qubits, placement.floor(), berths, this::gate);
  }

  @Override
  public void begin(Layout layout, List<Basis> bases) {
    out.target(Architecture.patches());
    for (int slot = 0; slot < (count == 0 ? 0 : placement.floor().slots()); slot++) {
      out.block(placement.isBerth(slot) ? Role.SCRATCH : Role.DATA);
    }
    afterFloor.run();
    for (int qubit = 0; qubit < count; qubit++) {
      qubits.setBit(qubit, new Qubits.Bit(bases.get(qubit), Expr.ZERO, Qubits.Origin.START));
    }
  }

  @Override
  public void write(Layers layers) {
    scheduler.run(graph);
    graph.setOrdered(
        target.reactive()
            || (berths >= FanOuts.LEAST_FOR_TOFFOLIS
                && (Relays.areVital(placement.floor())
                    || layers.hasToffolisOnOneCell(FanOuts.LEAST))));
    List<List<Op>> batches =
        graph.isOrdered()
            ? Batches.inLayers(layers, out::isVariable)
            : Batches.inOrder(layers, out::isVariable);
    chains = Chains.of(target.reactive() ? batches : List.of());
    teleportsTurns = target.reactive() && hasFewTurns(batches);
    batches.forEach(batch -> gates(batch).forEach(orientation::expect));
    for (List<Op> batch : batches) {
      if (batch.get(0) instanceof Op.ControlledPauli) {
        write(gates(batch));
      } else {
        write(batch.get(0));
      }
    }
  }

  /**
   * A layer of S gates shares one fold. A few among many T gates are better off with a state each.
   */
  private boolean hasFewTurns(List<List<Op>> batches) {
    long turns = 0;
    long states = 0;
    for (List<Op> batch : batches) {
      Op.Kind kind = batch.get(0) instanceof Op.Guarded gate ? gate.kind() : Op.Kind.PAULI;
      turns += kind == Op.Kind.S ? 1 : 0;
      states += kind == Op.Kind.T ? 1 : kind == Op.Kind.ROTATE ? target.tPerRotation() : 0;
    }
    return states >= STATES_PER_TURN * turns;
  }

  private static List<Op.ControlledPauli> gates(List<Op> batch) {
    return batch.get(0) instanceof Op.ControlledPauli
        ? batch.stream().map(Op.ControlledPauli.class::cast).toList()
        : List.of();
  }

  @Override
  public void settle() {
    qubits.settle();
    scheduler.run(graph);
  }

  @Override
  public void finish(List<Op.Measure> last) {
    last.forEach(this::measure);
    qubits.prepare(bit -> bit.origin() == Qubits.Origin.START);
    scheduler.run(graph);
  }

  @Override
  public LayerSink aside() {
    return new PatchWriter(out, placement, count, target);
  }

  /** Runs once the floor's slots have their numbers. */
  void afterFloor(Runnable action) {
    afterFloor = action;
  }

  /** Writes all gates so far, and returns the slots of these qubits, whose patches then leave. */
  List<Integer> handOver(List<Operand> buffer, Site site) {
    for (Operand on : buffer) {
      if (qubits.isTurned(on)) {
        qubits.turn(on, site);
      }
      if (qubits.bit(on) != null) {
        graph.bringForth(qubits.use(on, site).patch());
      }
    }
    return vacate(buffer);
  }

  /**
   * Teleports these qubits onto the cells that a transfer copies, which must be in +. Returns the
   * first of the slots of the Paulis that are left: for each qubit an X and then a Z.
   */
  int teleport(List<Operand> buffer, Function<List<Integer>, Step> copy, Site site) {
    buffer.stream().filter(qubits::isTurned).forEach(on -> qubits.turn(on, site));
    List<TaskGraph.Use> data = buffer.stream().map(on -> qubits.use(on, site)).toList();
    data.forEach(use -> graph.bringForth(use.patch()));
    scheduler.run(graph);
    List<Patch> halves = buffer.stream().map(on -> Patch.near(qubits.slot(on))).toList();
    Patch.arrive(halves, copy);
    int first = out.slots(2 * buffer.size());
    for (int row = 0; row < buffer.size(); row++) {
      graph.couple(data.get(row), new TaskGraph.Use(halves.get(row), Basis.X), Step.ALWAYS, site);
      graph.readOut(new TaskGraph.Use(halves.get(row), Basis.Z), first + 2 * row, site);
      graph.readOut(data.get(row).otherAxis(), first + 2 * row + 1, site);
    }
    vacate(buffer);
    return first;
  }

  /**
   * Ends these qubits' patches, and returns the first of the consecutive slots of their outcomes.
   */
  int readOutInX(List<Operand> buffer, Site site) {
    int first = out.slots(buffer.size());
    IntStream.range(0, buffer.size())
        .forEach(i -> graph.readOut(qubits.use(buffer.get(i).otherAxis(), site), first + i, site));
    vacate(buffer);
    return first;
  }

  /** Ends whatever patches lie on these qubits' slots. */
  void discard(List<Operand> buffer, Site site) {
    buffer.stream()
        .filter(on -> qubits.bit(on) == null)
        .forEach(on -> graph.readOut(qubits.use(on, site), out.slots(1), site));
    vacate(buffer);
  }

  /** Returns the slots of these qubits, on which patches then arrive. */
  List<Integer> receive(List<Operand> buffer) {
    buffer.forEach(qubits::arrive);
    return buffer.stream().map(qubits::slot).toList();
  }

  private List<Integer> vacate(List<Operand> buffer) {
    scheduler.run(graph);
    buffer.forEach(
        on -> qubits.setBit(on.block(), new Qubits.Bit(Basis.Z, Expr.ZERO, Qubits.Origin.START)));
    return buffer.stream().map(qubits::slot).toList();
  }

  /** Writes gates that commute. */
  private void write(List<Op.ControlledPauli> gates) {
    gates.forEach(visits::approach);
    gates.forEach(orientation::pass);
    fanOuts.write(gates).forEach(this::gate);
    gates.forEach(visits::pass);
  }

  private void gate(Op.ControlledPauli gate) {
    List<Operand> on = gate.operands();
    int andTarget =
        on.size() > 2 && chains.has(gate) && visits.hasRoom() ? teleports.target(gate) : -1;
    if (andTarget >= 0) {
      chains.written(gate, teleports.andAhead(gate, andTarget, chains.start(gate)));
      visits.host(on.get(andTarget));
    } else if (on.size() > 2) {
      teleports.toffoli(gate);
    } else if (chains.has(gate)) {
      teleports.coupleAhead(gate, chains.start(gate));
      chains.written(gate, gate.guard());
    } else {
      teleports.couple(on.get(0), on.get(1), gate.guard(), gate.site());
    }
  }

  private void write(Op op) {
    Site site = op.site();
    if (!(op instanceof Op.Pauli)) {
      op.operands().forEach(on -> visits.end(on, site));
    }
    if (op instanceof Op.PhaseGate gate) {
      phase(gate);
    } else if (op instanceof Op.Rotate gate) {
      graph.rotate(
          qubits.use(gate.on(), site),
          gate.angle(),
          target.tPerRotation() + PatchCompiler.Target.CLOSING_BEATS,
          PatchCompiler.Target.rotationBerths(target.reactive()),
          gate.guard(),
          site);
    } else if (op instanceof Op.Measure measure) {
      measure(measure);
    } else if (op instanceof Op.Pauli pauli) {
      pauli(pauli.on(), pauli.condition(), site);
    } else if (op instanceof Op.Assign assign) {
      graph.assign(assign.slot(), assign.value(), site);
    } else if (op instanceof Op.Zero zero) {
      if (qubits.bit(zero.on()) == null) {
        graph.readOut(qubits.use(zero.on(), site), out.slots(1), site);
      }
      qubits.setBit(
          zero.on().block(), new Qubits.Bit(zero.on().axis(), Expr.ZERO, Qubits.Origin.AND_TARGET));
    } else if (op instanceof Op.Hadamard gate && gate.guard() == Step.ALWAYS) {
      qubits.hadamard(gate.on());
    } else {
      throw new IllegalStateException("patches have no gadget for " + op);
    }
  }

  private void phase(Op.PhaseGate gate) {
    if (gate.eighths() % 2 == 1) {
      teleports.eighths(gate);
      return;
    }
    if (gate.eighths() % 4 == 2 && teleportsTurns) {
      teleports.quarterTurn(gate);
    } else if (gate.eighths() % 4 == 2) {
      graph.quarterTurn(qubits.use(gate.on(), gate.site()), gate.guard(), gate.site());
    }
    if (gate.eighths() >= 4) {
      pauli(gate.on(), Bits.guarded(gate.guard(), Expr.ONE), gate.site());
    }
  }

  private void pauli(Operand on, Expr condition, Site site) {
    Qubits.Bit bit = qubits.bit(on);
    if (bit == null) {
      graph.pauli(qubits.use(on, site), condition, site);
    } else if (bit.axis() != on.axis()) {
      Expr value =
          bit.value().equals(condition) ? Expr.ZERO : kept(Bits.xor(bit.value(), condition), site);
      qubits.setBit(on.block(), new Qubits.Bit(bit.axis(), value, bit.origin()));
    }
  }

  /** The value as it is now, in a form that no later assignment changes. */
  private Expr kept(Expr value, Site site) {
    if (value instanceof Expr.Constant
        || (value instanceof Expr.Slot slot && !out.isVariable(slot.index()))) {
      return value;
    }
    int slot = out.slots(1);
    graph.assign(slot, value, site);
    return Bits.of(slot);
  }

  /** A readout ends the patch, and the qubit is a bit. Under a guard, a copy is read instead. */
  private void measure(Op.Measure measure) {
    Site site = measure.site();
    orientation.pin(measure.on(), false);
    Qubits.Bit bit = qubits.bit(measure.on());
    boolean variable = out.isVariable(measure.slot());
    if (measure.guard() != Step.ALWAYS) {
      TaskGraph.Use data = qubits.use(measure.on(), site);
      Patch copy = Patch.near(data.patch().slot());
      Patch.prepare(List.of(copy), data.axis(), Expr.ZERO, site);
      Expr outcome = Bits.of(teleports.consume(data, copy, measure.guard(), site));
      graph.assign(
          measure.slot(),
          variable ? Bits.update(measure.guard(), outcome, measure.slot()) : outcome,
          site);
    } else if (bit != null
        && bit.origin() == Qubits.Origin.READOUT
        && bit.axis() == measure.on().axis()) {
      graph.assign(measure.slot(), bit.value(), site);
    } else {
      int outcome = variable ? out.slots(1) : measure.slot();
      graph.readOut(qubits.use(measure.on(), site), outcome, site);
      qubits.setBit(
          measure.on().block(),
          new Qubits.Bit(measure.on().axis(), Bits.of(outcome), Qubits.Origin.READOUT));
      if (variable) {
        graph.assign(measure.slot(), Bits.of(outcome), site);
      }
    }
  }
}
