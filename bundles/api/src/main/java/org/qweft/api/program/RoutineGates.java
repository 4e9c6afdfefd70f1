package org.qweft.api.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The plain gates of a routine, on its operands and then its work qubits. */
final class RoutineGates {
  private final List<Statement> body = new ArrayList<>();
  private final Site site;
  private final int width;
  private int workQubits;

  RoutineGates(Routine routine, int width, Site call) {
    this.width = width;
    site = new Site(call.line(), routine.gateName());
    GateWriter writer = new GateWriter(body, new WorkQubits(), site);
    IntStream each = IntStream.range(0, width);
    switch (routine) {
      case GHZ -> {
        writer.h(0);
        each.skip(1).forEach(i -> apply(Gate.CX, i - 1, i));
      }
      case I_STATES, T_STATES ->
          each.forEach(
              i -> {
                writer.h(i);
                writer.phase(Expr.real(Math.PI / (routine == Routine.I_STATES ? 2 : 4)), i);
              });
      case CCZ_STATES -> {
        IntStream.range(0, 3 * width).forEach(writer::h);
        each.forEach(i -> apply(Gate.CCZ, i, width + i, 2 * width + i));
      }
      case H -> each.forEach(writer::h);
      case SHIFT -> each.skip(1).forEach(i -> writer.swap(0, i));
      case TELEPORT ->
          each.forEach(
              i -> {
                apply(Gate.CX, i, width + i);
                apply(Gate.CX, width + i, i);
              });
      case RESET_DIAGONAL ->
          each.filter(i -> i % ((int) Math.sqrt(width) + 1) == 0)
              .forEach(i -> body.add(new Statement.Reset(i, site)));
      case ADD, HALF_ADD, FULL_ADD -> add(routine == Routine.FULL_ADD, routine != Routine.ADD);
    }
  }

  List<Statement> body() {
    return body;
  }

  int workQubits() {
    return workQubits;
  }

  /** Gidney's adder (arXiv:1709.06648): one temporary AND for each carry. */
  private void add(boolean carriesIn, boolean carriesOut) {
    int a = carriesIn ? 1 : 0;
    int b = a + width;
    int firstWork = b + width + (carriesOut ? 1 : 0);
    workQubits = carriesOut ? width : width - 1;
    BiConsumer<Integer, Integer> carryOnto =
        (bit, target) -> {
          if (bit > 0 || carriesIn) {
            apply(Gate.CX, bit > 0 ? firstWork + bit - 1 : 0, target);
          }
        };
    for (int i = 0; i < workQubits; i++) {
      carryOnto.accept(i, a + i);
      carryOnto.accept(i, b + i);
      apply(Gate.AND, a + i, b + i, firstWork + i);
      carryOnto.accept(i, firstWork + i);
    }
    carryOnto.accept(workQubits, b + workQubits);
    if (!carriesOut) {
      apply(Gate.CX, a + workQubits, b + workQubits);
    }
    for (int i = workQubits - 1; i >= 0; i--) {
      carryOnto.accept(i, firstWork + i);
      apply(Gate.UNAND, a + i, b + i, firstWork + i);
      carryOnto.accept(i, a + i);
      apply(Gate.CX, a + i, b + i);
    }
  }

  private void apply(Gate gate, Integer... qubits) {
    body.add(new Statement.Apply(gate, List.of(qubits), site));
  }
}
