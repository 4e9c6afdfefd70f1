package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
  /** An op with its part of the window, and its layer in that part. */
  private record Placed(Op op, int part, int layer) {
    boolean isBeside(Placed other) {
      return part == other.part && layer == other.layer;
    }
  }

  private Batches() {}

  /**
   * The program's own order serves best as a rule, since the scheduler knows which gates commute.
   */
  static List<List<Op>> inOrder(Layers layers, IntPredicate isVariable) {
    return commuting(
        withEarlyReadouts(layers.inOrder(), isVariable).stream().flatMap(List::stream).toList(),
        isVariable);
  }

  /** Joins consecutive gates on two qubits for as long as they commute. */
  private static List<List<Op>> commuting(List<Op> ops, IntPredicate isVariable) {
    List<List<Op>> batches = new ArrayList<>();
    List<Op> commuting = new ArrayList<>();
    BitSet[] axes = {new BitSet(), new BitSet()};
    for (Op op : ops) {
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

  /**
   * Layer by layer, so that gadgets which can run at once are written side by side. A {@linkplain
   * Matrices matrix} of gates stays in one batch, and the ops before it and after it have layers of
   * their own.
   */
  static List<List<Op>> inLayers(Layers layers, IntPredicate isVariable) {
    // Even parts lie between the matrices, and each odd part is one.
    IdentityHashMap<Op, Integer> parts = new IdentityHashMap<>();
    int matrices = 0;
    for (List<Op> batch : commuting(layers.arrived(), isVariable)) {
      int part = Matrices.isMatrix(batch) ? 2 * matrices++ + 1 : 2 * matrices;
      if (part > 0) {
        batch.forEach(op -> parts.put(op, part));
      }
    }
    List<Placed> placed = new ArrayList<>();
    int[] layer = {0};
    Consumer<Op> place =
        op -> {
          int part = parts.getOrDefault(op, 0);
          placed.add(new Placed(op, part, part % 2 == 0 ? layer[0] : 0));
        };
    layers.forEach(
        gates -> {
          layer[0]++;
          gates.forEach(place);
          layer[0]++;
        },
        place);
    placed.sort(Comparator.comparingInt(Placed::part));
    List<List<Op>> rewritten =
        withEarlyReadouts(placed.stream().map(Placed::op).toList(), isVariable);
    List<List<Op>> batches = new ArrayList<>();
    List<Op> commuting = new ArrayList<>();
    for (int i = 0; i < placed.size(); i++) {
      for (Op op : rewritten.get(i)) {
        if (op instanceof Op.ControlledPauli) {
          commuting.add(op);
        } else {
          batches.add(List.of(op));
        }
      }
      if (!commuting.isEmpty()
          && (i + 1 == placed.size() || !placed.get(i).isBeside(placed.get(i + 1)))) {
        batches.add(commuting);
        commuting = new ArrayList<>();
      }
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
