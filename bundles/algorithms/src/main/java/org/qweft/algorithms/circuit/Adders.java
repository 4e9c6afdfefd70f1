package org.qweft.algorithms.circuit;

import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Routine;

/**
 * Arithmetic on plain integers. A bit always takes the same two work qubits, so that a floor can
 * keep them beside it. A control is a list of one qubit, or of none for gates that always run.
 *
 * @param masks hold an addend that is a constant, or that is under a control
 */
public record Adders(Circuit circuit, List<Integer> masks, List<Integer> carries) {
  public static final List<Integer> NONE = List.of();

  /** The same work qubits, for registers that begin at that bit. */
  public Adders from(int bit) {
    return new Adders(
        circuit, masks.subList(bit, masks.size()), carries.subList(bit, carries.size()));
  }

  /** Adds a to b. The carry flips {@code out}, if that has a qubit. */
  public void add(List<Integer> control, List<Integer> a, List<Integer> b, List<Integer> out) {
    List<Integer> addend = control.isEmpty() ? a : masks.subList(0, a.size());
    circuit.within(
        () -> mask(control, a),
        () ->
            circuit.routine(
                out.isEmpty() ? Routine.ADD : Routine.HALF_ADD,
                Circuit.joined(addend, b, out),
                carries));
  }

  /** Subtracts a from b. The borrow flips {@code out}, if that has a qubit. */
  public void subtract(List<Integer> control, List<Integer> a, List<Integer> b, List<Integer> out) {
    circuit.within(() -> circuit.each(Gate.X, b), () -> add(control, a, b, out));
  }

  public void add(List<Integer> control, Expr constant, List<Integer> b, List<Integer> out) {
    List<Integer> addend = masks.subList(0, b.size());
    circuit.within(() -> circuit.load(control, constant, addend), () -> add(NONE, addend, b, out));
  }

  public void subtract(List<Integer> control, Expr constant, List<Integer> b, List<Integer> out) {
    circuit.within(() -> circuit.each(Gate.X, b), () -> add(control, constant, b, out));
  }

  /** Adds a to b, both below the modulus. The flag is a work qubit. */
  public void addModulo(
      List<Integer> control, List<Integer> a, List<Integer> b, Expr modulus, int flag) {
    add(control, a, b, List.of(flag));
    reduce(b, modulus, flag);
    compare(control, b, a, flag);
  }

  /**
   * Reduces a value below twice the modulus, whose top bit is the flag. The flag then says whether
   * it was too large.
   */
  public void reduce(List<Integer> value, Expr modulus, int flag) {
    subtract(NONE, modulus, value, List.of(flag));
    add(List.of(flag), modulus, value, NONE);
    circuit.apply(Gate.X, flag);
  }

  /** Flips the flag if a is less than b. */
  public void compare(List<Integer> control, List<Integer> a, List<Integer> b, int flag) {
    withLess(
        a,
        b,
        less -> {
          if (control.isEmpty()) {
            circuit.apply(Gate.CX, less, flag);
          } else {
            int both = masks.get(a.size() - 1);
            circuit.within(
                () -> circuit.apply(Gate.AND, control.get(0), less, both),
                () -> circuit.apply(Gate.CX, both, flag));
          }
        });
  }

  /** Runs the action while a qubit says whether a is less than b: the last carry of b + NOT a. */
  public void withLess(List<Integer> a, List<Integer> b, IntConsumer action) {
    circuit.within(
        () -> {
          circuit.each(Gate.X, a);
          circuit.apply(Gate.AND, a.get(0), b.get(0), carries.get(0));
          for (int bit = 1; bit < a.size(); bit++) {
            circuit.apply(Gate.CX, carries.get(bit - 1), a.get(bit));
            circuit.apply(Gate.CX, carries.get(bit - 1), b.get(bit));
            circuit.apply(Gate.AND, a.get(bit), b.get(bit), carries.get(bit));
            circuit.apply(Gate.CX, carries.get(bit - 1), carries.get(bit));
          }
        },
        () -> action.accept(carries.get(a.size() - 1)));
  }

  public void swap(int control, List<Integer> a, List<Integer> b) {
    circuit.within(
        () -> {
          circuit.each(Gate.CX, b, a);
          mask(List.of(control), a);
        },
        () -> circuit.each(Gate.CX, masks.subList(0, a.size()), b));
  }

  /** Moves a register's value to one that is in 0, and leaves 0 behind. */
  public void move(List<Integer> from, List<Integer> to) {
    circuit.each(Gate.CX, from, to);
    circuit.each(Gate.CX, to, from);
  }

  /**
   * Doubles a register whose top bit is 0. Going through the masks takes four layers of short
   * CNOTs.
   */
  public void shiftUp(List<Integer> register) {
    List<Integer> between = masks.subList(0, register.size() - 1);
    move(register.subList(0, between.size()), between);
    move(between, register.subList(1, register.size()));
  }

  private void mask(List<Integer> control, List<Integer> a) {
    if (!control.isEmpty()) {
      circuit.each(Gate.AND, Collections.nCopies(a.size(), control.get(0)), a, masks);
    }
  }
}
