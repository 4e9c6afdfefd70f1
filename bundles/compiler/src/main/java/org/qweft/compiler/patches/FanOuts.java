package org.qweft.compiler.patches;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.beats.Patch;
import org.qweft.compiler.beats.TaskGraph;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;

/**
 * Many CNOTs that share one operand, the hub. They go through copies of it, in logarithmic depth.
 */
final class FanOuts {
  /** Fewer gates than this gain nothing from copies. */
  private static final int LEAST = 6;

  /** Copies help only if the hub is this many times as busy as its partner. */
  private static final int BUSIER = 3;

  private record Leaf(TaskGraph.Use use, int guard) {}

  private final StepWriter out;
  private final TaskGraph graph;
  private final Qubits qubits;
  private final PatchFloor floor;
  private final int mostCopies;

  FanOuts(StepWriter out, TaskGraph graph, Qubits qubits, PatchFloor floor, int mostCopies) {
    this.out = out;
    this.graph = graph;
    this.qubits = qubits;
    this.floor = floor;
    this.mostCopies = mostCopies;
  }

  /** Writes the fan-outs among gates that commute, and returns the other gates. */
  List<Op.ControlledPauli> write(List<Op.ControlledPauli> gates) {
    if (gates.size() < LEAST || mostCopies == 0) {
      return gates;
    }
    Map<Operand, Integer> uses = new HashMap<>();
    gates.forEach(gate -> gate.operands().forEach(on -> uses.merge(on, 1, Integer::sum)));
    Map<Operand, List<Op.ControlledPauli>> fans = new LinkedHashMap<>();
    List<Op.ControlledPauli> others = new ArrayList<>();
    for (Op.ControlledPauli gate : gates) {
      int first = uses.getOrDefault(gate.operands().get(0), 0);
      int second = uses.getOrDefault(gate.operands().get(1), 0);
      if (gate.operands().size() == 2
          && Math.max(first, second) >= BUSIER * Math.min(first, second)) {
        fans.computeIfAbsent(gate.operands().get(first > second ? 0 : 1), hub -> new ArrayList<>())
            .add(gate);
      } else {
        others.add(gate);
      }
    }
    fans.forEach(
        (hub, fan) -> {
          if (fan.size() < LEAST) {
            others.addAll(fan);
          } else {
            write(hub, fan);
          }
        });
    return others;
  }

  /** The copies are made in any case, and each gate keeps its own guard. */
  private void write(Operand hub, List<Op.ControlledPauli> fan) {
    List<Operand> leaves =
        fan.stream().map(gate -> gate.operands().get(1 - gate.operands().indexOf(hub))).toList();
    List<Integer> guards = fan.stream().map(Op.ControlledPauli::guard).toList();
    Site site = fan.get(0).site();
    if (leaves.stream()
            .filter(leaf -> qubits.bit(leaf) == null)
            .mapToInt(leaf -> qubits.axis(leaf) == qubits.axis(hub) ? 1 : -1)
            .sum()
        > 0) {
      qubits.turn(hub, site);
    }
    List<TaskGraph.Use> all = new ArrayList<>(List.of(qubits.use(hub, site)));
    for (Operand leaf : leaves) {
      if (qubits.axis(leaf) == qubits.axis(hub)) {
        qubits.turn(leaf, site);
      }
      all.add(qubits.use(leaf, site));
    }
    TaskGraph.Use root = all.get(0);
    List<Patch> copies = new ArrayList<>();
    List<Runnable> couplings = new ArrayList<>();
    spread(
        root,
        IntStream.range(0, guards.size())
            .mapToObj(i -> new Leaf(all.get(i + 1), guards.get(i)))
            .toList(),
        Integer.highestOneBit(Math.min(mostCopies + 1, leaves.size() / 2)),
        copies,
        couplings,
        site);
    Patch.prepare(copies, root.axis(), Expr.ZERO, site);
    graph.together(all, guards, () -> couplings.forEach(Runnable::run));
    for (Patch copy : copies) {
      int outcome = out.slots(1);
      graph.readOut(new TaskGraph.Use(copy, root.axis().other()), outcome, site);
      graph.pauli(root, Bits.of(outcome), site);
    }
  }

  /** The holder keeps the nearer half of the leaves, and a copy among the others takes those. */
  private void spread(
      TaskGraph.Use holder,
      List<Leaf> leaves,
      int holders,
      List<Patch> copies,
      List<Runnable> couplings,
      Site site) {
    if (holders == 1) {
      leaves.forEach(
          leaf -> couplings.add(() -> graph.couple(holder, leaf.use(), leaf.guard(), site)));
      return;
    }
    IntUnaryOperator line =
        span(leaves, floor::row) > span(leaves, floor::column) ? floor::row : floor::column;
    boolean rising = line.applyAsInt(holder.patch().slot()) <= line.applyAsInt(centre(leaves));
    List<Leaf> sorted =
        leaves.stream()
            .sorted(
                Comparator.comparingInt(
                    leaf -> (rising ? 1 : -1) * line.applyAsInt(leaf.use().patch().slot())))
            .toList();
    List<Leaf> far = sorted.subList(sorted.size() / 2, sorted.size());
    Patch copy = Patch.near(centre(far));
    copies.add(copy);
    couplings.add(
        () ->
            graph.couple(
                holder, new TaskGraph.Use(copy, holder.axis().other()), Step.ALWAYS, site));
    spread(holder, sorted.subList(0, sorted.size() / 2), holders / 2, copies, couplings, site);
    spread(new TaskGraph.Use(copy, holder.axis()), far, holders / 2, copies, couplings, site);
  }

  private static int span(List<Leaf> leaves, IntUnaryOperator line) {
    IntSummaryStatistics lines = lines(leaves, line);
    return lines.getMax() - lines.getMin();
  }

  private int centre(List<Leaf> leaves) {
    return (int) Math.round(lines(leaves, floor::row).getAverage()) * floor.columns()
        + (int) Math.round(lines(leaves, floor::column).getAverage());
  }

  private static IntSummaryStatistics lines(List<Leaf> leaves, IntUnaryOperator line) {
    IntSummaryStatistics lines = new IntSummaryStatistics();
    for (Leaf leaf : leaves) {
      lines.accept(line.applyAsInt(leaf.use().patch().slot()));
    }
    return lines;
  }
}
