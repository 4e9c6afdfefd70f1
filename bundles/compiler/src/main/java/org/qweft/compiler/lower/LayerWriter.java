package org.qweft.compiler.lower;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.gadget.CliffordGadgets;
import org.qweft.compiler.gadget.Couplings;
import org.qweft.compiler.gadget.GhzPlan;
import org.qweft.compiler.gadget.MagicGadgets;
import org.qweft.compiler.gadget.MagicGates;
import org.qweft.compiler.gadget.PortGadgets;
import org.qweft.compiler.gadget.Readouts;
import org.qweft.compiler.gadget.TurnedCouples;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.optimise.Layers;

/** Turns layers into instructions. Gates of one kind on the same blocks and axes go together. */
public final class LayerWriter implements LayerSink {
  final Readouts readouts;
  public final Couplings couplings;
  public final MagicGates magic;
  private final Strategy.Target target;
  private final TurnedCouples turned;

  /** The S gates that CNOTs and CZs of the layers in hand carry. */
  private IdentityHashMap<Op, int[]> carried = new IdentityHashMap<>();

  private final StepWriter out;
  private final Method method;
  private final CliffordGadgets cliffords;

  public LayerWriter(StepWriter out, Method method, Strategy.Target target) {
    this.target = target;
    turned = new TurnedCouples(out);
    this.method = method;
    this.out = out;
    readouts = new Readouts(out);
    couplings = new Couplings(out, method);
    cliffords = new CliffordGadgets(out);
    magic =
        target.port()
            ? new PortGadgets(out, target.wholeBlocks())
            : new MagicGadgets(out, couplings, target.wholeBlocks());
  }

  @Override
  public void begin(Layout layout, List<Basis> bases) {
    for (Basis basis : bases) {
      int block = out.block(Role.DATA);
      out.occupy(block, method.runs(Method.Pass.WHOLE_BLOCKS) ? layout.used(block).size() : -1);
      out.add(new Step.Prepare(block, basis, Site.NONE));
    }
  }

  /** Gives up unused magic states, so that a loop or a branch begins and ends with none. */
  @Override
  public void settle() {
    magic.discard(Site.NONE);
  }

  @Override
  public void finish(List<Op.Measure> last) {
    settle();
    readouts.finish(last);
  }

  @Override
  public LayerSink aside() {
    return new LayerWriter(
        out, Method.LAYERED, new Strategy.Target(out.side, 0, 0, false, target.port(), false));
  }

  @Override
  public void write(Layers layers) {
    if (target.cyclic() && method.runs(Method.Pass.SIMPLIFY)) {
      carried = layers.removeCarriedTurns(turned::suits);
    }
    layers.forEach(this::write, this::write);
  }

  private void write(Op op) {
    if (op instanceof Op.Pauli pauli) {
      out.frame(pauli.on(), pauli.condition(), op.site());
    } else if (op instanceof Op.Assign assign) {
      out.add(new Step.Assign(assign.slot(), assign.value(), op.site()));
    }
  }

  private void write(List<Op.Guarded> layer) {
    Map<Op.Group, List<Op.Guarded>> groups = new LinkedHashMap<>();
    layer.forEach(
        gate -> groups.computeIfAbsent(Op.Group.of(gate), group -> new ArrayList<>(2)).add(gate));
    groups.forEach((group, gates) -> write(group.kind(), gates));
  }

  private void write(Op.Kind kind, List<Op.Guarded> gates) {
    switch (kind) {
      case PAULI ->
          as(Op.PhaseGate.class, gates)
              .forEach(
                  turn -> out.frame(turn.on(), Bits.guarded(turn.guard(), Expr.ONE), turn.site()));
      case H -> as(Op.Hadamard.class, gates).forEach(cliffords::hadamard);
      case S -> cliffords.quarterTurns(as(Op.PhaseGate.class, gates));
      case T -> magic.eighthTurns(as(Op.PhaseGate.class, gates));
      case CONTROLLED_PAULI -> {
        int[] turns = carried.get(gates.get(0));
        if (turns == null) {
          couplings.write(as(Op.ControlledPauli.class, gates));
        } else {
          turned.write((Op.ControlledPauli) gates.get(0), turns[0], turns[1]);
        }
      }
      case CCZ -> magic.ccz(as(Op.ControlledPauli.class, gates));
      case GHZ ->
          as(Op.Ghz.class, gates)
              .forEach(gate -> new GhzPlan(gate.ladder(), out.side).write(out, gate.site()));
      case MEASURE -> readouts.measure(as(Op.Measure.class, gates));
      case ROTATE ->
          as(Op.Rotate.class, gates)
              .forEach(
                  gate ->
                      out.add(
                          new Step.Rotate(
                              gate.on().block(),
                              gate.on().cell(),
                              gate.on().axis(),
                              gate.angle(),
                              gate.guard(),
                              gate.site())));
    }
  }

  private static <T> List<T> as(Class<T> kind, List<Op.Guarded> gates) {
    List<T> typed = new ArrayList<>(gates.size());
    gates.forEach(gate -> typed.add(kind.cast(gate)));
    return typed;
  }
}
