package org.qweft.compiler;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/** Turns layers into instructions. Gates of one kind on the same blocks and axes go together. */
final class LayerWriter {
  private enum Kind {
    PAULI,
    S,
    T,
    ROTATE,
    COUPLE,
    CCZ,
    GHZ,
    MEASURE
  }

  private record Group(
      Kind kind, int block, Basis axis, int otherBlock, Basis otherAxis, int guard) {}

  private final StepWriter out;
  private final Layout layout;
  private final Products products;
  private final CliffordGadgets cliffords;
  private final MagicGadgets magic;

  LayerWriter(StepWriter out, Layout layout) {
    this.out = out;
    this.layout = layout;
    products = new Products(out);
    cliffords = new CliffordGadgets(out);
    magic = new MagicGadgets(out);
  }

  void write(Layers layers) {
    for (Layers.Layer layer : layers.all()) {
      Map<Group, List<Op.Guarded>> groups = new LinkedHashMap<>();
      for (Op.Guarded gate : layer.gates()) {
        Op.Guarded ordered = controlFirst(gate);
        groups.computeIfAbsent(group(ordered), group -> new ArrayList<>()).add(ordered);
      }
      groups.forEach(this::write);
      for (Op op : layer.after()) {
        if (op instanceof Op.Pauli pauli) {
          out.frame(pauli.on(), pauli.condition(), op.site());
        } else if (op instanceof Op.Assign assign) {
          out.add(new Step.Assign(assign.slot(), assign.value(), op.site()));
        }
      }
    }
    magic.discard(Site.NONE);
  }

  /**
   * Reads each measured block out on the axis that most of its cells need, after GPPMs for the
   * rest.
   */
  void finalReadout(List<Op.Measure> measurements) {
    measurements.stream()
        .collect(
            Collectors.groupingBy(
                measure -> measure.on().block(), TreeMap::new, Collectors.toList()))
        .forEach(
            (block, all) -> {
              Basis axis =
                  2 * all.stream().filter(measure -> measure.on().axis() == Basis.Z).count()
                          >= all.size()
                      ? Basis.Z
                      : Basis.X;
              List<Op.Measure> most =
                  all.stream().filter(measure -> measure.on().axis() == axis).toList();
              if (most.size() < all.size()) {
                measure(all.stream().filter(measure -> measure.on().axis() != axis).toList());
              }
              int first =
                  out.measure(
                      block,
                      axis,
                      most.stream().map(measure -> measure.on().cell()).toList(),
                      most.get(0).site());
              for (int i = 0; i < most.size(); i++) {
                store(most.get(i), first + i);
              }
            });
  }

  private static Op.Guarded controlFirst(Op.Guarded gate) {
    List<Operand> on = gate.operands();
    boolean reversed =
        gate instanceof Op.Couple
            && on.size() == 2
            && (on.get(0).axis() == on.get(1).axis()
                ? on.get(0).block() > on.get(1).block()
                : on.get(0).axis() == Basis.X);
    return reversed
        ? new Op.Couple(List.of(on.get(1), on.get(0)), gate.guard(), gate.site())
        : gate;
  }

  private static Group group(Op.Guarded gate) {
    Operand first = gate.operands().get(0);
    Operand last = gate.operands().get(gate.operands().size() - 1);
    Kind kind;
    if (gate instanceof Op.Turn turn) {
      kind = turn.eighths() % 2 == 1 ? Kind.T : turn.eighths() % 4 == 2 ? Kind.S : Kind.PAULI;
    } else if (gate instanceof Op.Couple) {
      kind = gate.operands().size() == 2 ? Kind.COUPLE : Kind.CCZ;
    } else {
      kind =
          gate instanceof Op.Measure
              ? Kind.MEASURE
              : gate instanceof Op.Ghz ? Kind.GHZ : Kind.ROTATE;
    }
    // A turn has a GPPM of its own, so its guard need not match its neighbours'.
    return new Group(
        kind,
        first.block(),
        first.axis(),
        last.block(),
        last.axis(),
        gate instanceof Op.Turn ? Step.ALWAYS : gate.guard());
  }

  private void write(Group group, List<Op.Guarded> gates) {
    switch (group.kind()) {
      case PAULI ->
          as(Op.Turn.class, gates)
              .forEach(
                  turn ->
                      out.frame(
                          turn.on(),
                          Bits.guarded(turn.guard(), Expr.integer(turn.eighths() / 4)),
                          turn.site()));
      case S -> cliffords.quarterTurns(as(Op.Turn.class, gates));
      case T -> magic.eighthTurns(as(Op.Turn.class, gates));
      case CCZ -> as(Op.Couple.class, gates).forEach(magic::ccz);
      case GHZ -> as(Op.Ghz.class, gates).forEach(gate -> gate.plan().write(out, gate.site()));
      case MEASURE -> measure(as(Op.Measure.class, gates));
      case ROTATE ->
          as(Op.Rotate.class, gates)
              .forEach(
                  gate ->
                      out.add(
                          new Step.Rotate(
                              group.block(),
                              gate.on().cell(),
                              group.axis(),
                              gate.angle(),
                              gate.guard(),
                              gate.site())));
      case COUPLE -> {
        if (isTransversal(group, gates)) {
          out.add(new Step.Cnot(group.block(), group.otherBlock(), gates.get(0).site()));
        } else {
          cliffords.couple(as(Op.Couple.class, gates));
        }
      }
    }
  }

  private boolean isTransversal(Group group, List<Op.Guarded> gates) {
    return group.axis() != group.otherAxis()
        && group.guard() == Step.ALWAYS
        && gates.size() == layout.used(group.block())
        && gates.size() == layout.used(group.otherBlock())
        && gates.stream()
            .allMatch(gate -> gate.operands().get(0).cell().equals(gate.operands().get(1).cell()));
  }

  private void measure(List<Op.Measure> gates) {
    int[] outcomes =
        products.singles(
            gates.stream().map(Op.Measure::on).toList(), gates.get(0).guard(), gates.get(0).site());
    for (int i = 0; i < outcomes.length; i++) {
      store(gates.get(i), outcomes[i]);
    }
  }

  private void store(Op.Measure gate, int outcome) {
    Expr bit = Bits.of(outcome);
    out.add(
        new Step.Assign(
            gate.slot(),
            out.isVariable(gate.slot()) ? Bits.update(gate.guard(), bit, gate.slot()) : bit,
            gate.site()));
  }

  private static <T> List<T> as(Class<T> kind, List<Op.Guarded> gates) {
    List<T> typed = new ArrayList<>(gates.size());
    gates.forEach(gate -> typed.add(kind.cast(gate)));
    return typed;
  }
}
