package org.qweft.estimator.rewrite;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.WorkQubits;

/**
 * Hamming-weight phasing (Gidney, arXiv:1709.06648). Equal rotations on n qubits turn the state by
 * the angle times the number of ones. So fewer than n ANDs add the qubits up, and each of the sum's
 * log n bits takes one rotation.
 */
final class HammingWeights {
  /** Fewer equal rotations than this save too little. */
  private static final int LEAST = 6;

  private final Spares spares;

  private int phased;

  HammingWeights(WorkQubits work) {
    spares = new Spares(work);
  }

  /** How many rotations have been added up so far. */
  int phased() {
    return phased;
  }

  /** Each gate goes into the earliest layer that the rotations before it allow. */
  List<Statement> rewrite(List<Statement> gates) {
    Map<Integer, Integer> depths = new HashMap<>();
    List<List<Statement>> before = new ArrayList<>();
    List<Map<Expr, List<Statement.Phase>>> layers = new ArrayList<>();
    for (Statement gate : gates) {
      List<Integer> on =
          gate instanceof Statement.Apply apply
              ? apply.qubits()
              : List.of(((Statement.Phase) gate).qubit());
      int depth = on.stream().mapToInt(qubit -> depths.getOrDefault(qubit, 0)).max().orElse(0);
      if (depth == layers.size()) {
        before.add(new ArrayList<>());
        layers.add(new LinkedHashMap<>());
      }
      if (gate instanceof Statement.Phase phase && phase.eighths().isEmpty()) {
        layers.get(depth).computeIfAbsent(phase.angle(), angle -> new ArrayList<>()).add(phase);
        depths.put(phase.qubit(), depth + 1);

      } else {
        before.get(depth).add(gate);
        on.forEach(qubit -> depths.put(qubit, depth));
      }
    }
    if (layers.stream()
        .flatMap(layer -> layer.values().stream())
        .allMatch(equal -> equal.size() < LEAST)) {
      return gates;
    }
    List<Statement> out = new ArrayList<>();
    for (int depth = 0; depth < layers.size(); depth++) {
      out.addAll(before.get(depth));
      for (List<Statement.Phase> equal : layers.get(depth).values()) {
        out.addAll(equal.size() < LEAST ? equal : bySum(equal));
      }
    }
    return out;
  }

  /**
   * Three bits of one weight give their sum, which keeps that weight, and a carry of twice the
   * weight.
   */
  private List<Statement> bySum(List<Statement.Phase> equal) {
    phased += equal.size();
    Site site = equal.get(0).site();
    List<Statement.Apply> adding = new ArrayList<>();
    BiConsumer<Integer, Integer> cx =
        (control, target) ->
            adding.add(new Statement.Apply(Gate.CX, List.of(control, target), site));
    List<Statement> turns = new ArrayList<>();
    double angle = ((Expr.Constant) equal.get(0).angle()).value().doubleValue();
    Deque<Integer> bits =
        equal.stream()
            .map(Statement.Phase::qubit)
            .collect(Collectors.toCollection(ArrayDeque::new));
    for (; !bits.isEmpty(); angle *= 2) {
      Deque<Integer> carries = new ArrayDeque<>();
      while (bits.size() > 1) {
        List<Integer> third = bits.size() > 2 ? List.of(bits.remove()) : List.of();
        int first = bits.remove();
        int sum = bits.remove();
        int carry = spares.borrow();
        third.forEach(bit -> List.of(first, sum).forEach(other -> cx.accept(bit, other)));
        adding.add(new Statement.Apply(Gate.AND, List.of(first, sum, carry), site));
        third.forEach(bit -> List.of(carry, sum).forEach(other -> cx.accept(bit, other)));
        cx.accept(first, sum);
        bits.add(sum);
        carries.add(carry);
      }
      turns.add(new Statement.Phase(bits.remove(), Expr.real(angle), site));
      bits = carries;
    }
    List<Statement> out = new ArrayList<>(adding);
    out.addAll(turns);
    for (int i = adding.size() - 1; i >= 0; i--) {
      Statement.Apply gate = adding.get(i);
      out.add(
          gate.gate() == Gate.AND ? new Statement.Apply(Gate.UNAND, gate.qubits(), site) : gate);
      if (gate.gate() == Gate.AND) {
        spares.giveBack(gate.qubits().get(2));
      }
    }
    return out;
  }
}
