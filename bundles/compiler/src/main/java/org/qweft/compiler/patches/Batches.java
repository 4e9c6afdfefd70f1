package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.optimise.Layers;

/**
 * Cuts the ops of a window into batches: each is a single op, or controlled Paulis that commute.
 */
final class Batches {
  private Batches() {}

  /**
   * The program's own order serves best as a rule, since the scheduler knows which gates commute.
   */
  static List<List<Op>> inOrder(Layers layers, IntPredicate isVariable) {
    List<List<Op>> batches = new ArrayList<>();
    List<Op> commuting = new ArrayList<>();
    BitSet[] axes = {new BitSet(), new BitSet()};
    for (Op op :
        withEarlyReadouts(layers.inOrder(), isVariable).stream().flatMap(List::stream).toList()) {
      boolean couples = op instanceof Op.ControlledPauli && op.operands().size() == 2;
      // A guard's slot is written only once, so the gates before it need not be written first.
      boolean setsGuard = op instanceof Op.Assign assign && !isVariable.test(assign.slot());
      if (!commuting.isEmpty()
          && !setsGuard
          && (!couples
              || op.operands().stream()
                  .anyMatch(on -> axes[on.axis() == Basis.X ? 1 : 0].get(on.block())))) {
        batches.add(commuting);
        commuting = new ArrayList<>();
        Arrays.stream(axes).forEach(BitSet::clear);
      }
      if (couples) {
        commuting.add(op);
        op.operands().forEach(on -> axes[on.axis() == Basis.X ? 0 : 1].set(on.block()));
      } else {
        batches.add(List.of(op));
      }
    }
    if (!commuting.isEmpty()) {
      batches.add(commuting);
    }
    return batches;
  }

  /** Layer by layer, so that gadgets which can run at once are written side by side. */
  static List<List<Op>> inLayers(Layers layers, IntPredicate isVariable) {
    List<Op> ops = new ArrayList<>();
    List<Integer> ends = new ArrayList<>();
    layers.forEach(
        layer -> {
          ends.add(ops.size());
          ops.addAll(layer);
          ends.add(ops.size());
        },
        ops::add);
    ends.add(ops.size());
    List<List<Op>> rewritten = withEarlyReadouts(ops, isVariable);
    List<List<Op>> batches = new ArrayList<>();
    int first = 0;
    for (int end : ends) {
      List<Op> commuting = new ArrayList<>();
      rewritten.subList(first, end).stream()
          .flatMap(List::stream)
          .forEach(
              op -> {
                if (op instanceof Op.ControlledPauli) {
                  commuting.add(op);
                } else {
                  batches.add(List.of(op));
                }
              });
      if (!commuting.isEmpty()) {
        batches.add(commuting);
      }
      first = end;
    }
    return batches;
  }

  /**
   * What takes each op's place. A CNOT whose target is next read in X only copies that outcome to
   * its control as a Z, so the readout takes the CNOT's place.
   */
  private static List<List<Op>> withEarlyReadouts(List<Op> ops, IntPredicate isVariable) {
    List<List<Op>> places = new ArrayList<>(ops.size());
    Map<Integer, Integer> latest = new HashMap<>();
    for (Op op : ops) {
      Integer before =
          op instanceof Op.Measure measure
                  && measure.guard() == Step.ALWAYS
                  && !isVariable.test(measure.slot())
              ? latest.get(measure.on().block())
              : null;
      if (before != null
          && places.get(before).get(0) instanceof Op.ControlledPauli gate
          && gate.guard() == Step.ALWAYS
          && gate.operands().size() == 2
          && gate.operands().containsAll(op.operands())) {
        Op.Measure measure = (Op.Measure) op;
        Operand other = gate.operands().get(1 - gate.operands().indexOf(measure.on()));
        places.set(
            before, List.of(measure, new Op.Pauli(other, Bits.of(measure.slot()), gate.site())));
        places.add(List.of());
      } else {
        op.operands().forEach(on -> latest.put(on.block(), places.size()));
        places.add(List.of(op));
      }
    }
    return places;
  }
}
