package org.qweft.api.program;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The statements and the work qubits of a primitive that is being written. */
final class Body {
  final List<Statement> statements = new ArrayList<>();
  final WorkQubits work = new WorkQubits();
  final Site site;

  Body(int operands, Site site) {
    this.site = site;
    work.declare(operands);
  }

  GateWriter gates() {
    return new GateWriter(statements, work, site);
  }

  void apply(Gate gate, Integer... qubits) {
    statements.add(new Statement.Apply(gate, List.of(qubits), site));
  }

  /** Returns a work qubit that holds the product. */
  int and(int a, int b) {
    int product = work.borrow();
    apply(Gate.AND, a, b, product);
    return product;
  }

  void unand(int a, int b, int product) {
    apply(Gate.UNAND, a, b, product);
    work.giveBack(product);
  }

  void add(List<Integer> a, List<Integer> b) {
    statements.add(Routine.ADD.call(Stream.concat(a.stream(), b.stream()).toList(), work, site));
  }

  /** Applies the gate if the condition is not 0. */
  void when(Expr condition, Gate gate, List<Integer> qubits) {
    statements.add(
        new Statement.Branch(
            condition, List.of(new Statement.Apply(gate, qubits, site)), List.of(), site));
  }

  /** Flips the register's bits that are set in the value, under the control if there is one. */
  void xor(List<Integer> control, Expr value, List<Integer> register) {
    for (int i = 0; i < register.size(); i++) {
      when(
          Expr.of(Operator.BIT, value, Expr.integer(i)),
          control.isEmpty() ? Gate.X : Gate.CX,
          control.isEmpty() ? List.of(register.get(i)) : List.of(control.get(0), register.get(i)));
    }
  }
}
