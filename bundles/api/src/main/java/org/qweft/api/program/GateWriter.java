package org.qweft.api.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Writes the usual gates, under any number of controls, as statements. Each is exact up to a global
 * phase, and keeps its textbook phase under a control. Surplus controls use temporary ANDs.
 */
public final class GateWriter {
  private static final Expr QUARTER_TURN = Expr.real(Math.PI / 2);
  private static final Expr EIGHTH_TURN = Expr.real(Math.PI / 4);

  private final List<Statement> out;
  private final WorkQubits work;
  private final Site site;
  private final List<Integer> controls;

  public GateWriter(List<Statement> out, WorkQubits work, Site site) {
    this(out, work, site, List.of());
  }

  private GateWriter(List<Statement> out, WorkQubits work, Site site, List<Integer> controls) {
    this.out = out;
    this.work = work;
    this.site = site;
    this.controls = controls;
  }

  /** A writer whose gates have these controls too. */
  public GateWriter controlledBy(List<Integer> more) {
    List<Integer> all = new ArrayList<>(controls);
    all.addAll(more);
    return more.isEmpty() ? this : under(List.copyOf(all));
  }

  /** Runs the action with the controls gathered onto at most {@code most} qubits. */
  public void gather(int most, Consumer<List<Integer>> action) {
    if (controls.size() <= most) {
      action.accept(controls);
      return;
    }
    List<Integer> left = new ArrayList<>(controls);
    Deque<List<Integer>> ands = new ArrayDeque<>();
    while (left.size() > most) {
      ands.push(List.of(left.remove(left.size() - 1), left.remove(left.size() - 1), work.borrow()));
      out.add(new Statement.Apply(Gate.AND, ands.element(), site));
      left.add(ands.element().get(2));
    }
    action.accept(left);
    for (List<Integer> and : ands) {
      out.add(new Statement.Apply(Gate.UNAND, and, site));
      work.giveBack(and.get(2));
    }
  }

  /**
   * A Toffoli onto a qubit in 0, or with {@code undoes} one that returns it to 0, which a
   * measurement does for free.
   */
  public void temporaryAnd(int a, int b, int target, boolean undoes) {
    if (controls.isEmpty()) {
      apply(undoes ? Gate.UNAND : Gate.AND, a, b, target);
    } else {
      controlledBy(List.of(a, b)).x(target);
    }
  }

  /** Pauli X. */
  public void x(int qubit) {
    switch (controls.size()) {
      case 0 -> apply(Gate.X, qubit);
      case 1 -> apply(Gate.CX, controls.get(0), qubit);
      default -> aboutX(qubit, () -> z(qubit));
    }
  }

  /** Pauli Y. */
  public void y(int qubit) {
    if (controls.isEmpty()) {
      apply(Gate.Y, qubit);
    } else {
      conjugate(QUARTER_TURN, qubit, () -> x(qubit));
    }
  }

  /** Pauli Z. */
  public void z(int qubit) {
    gather(
        2,
        left -> {
          switch (left.size()) {
            case 0 -> apply(Gate.Z, qubit);
            case 1 -> apply(Gate.CZ, left.get(0), qubit);
            default -> apply(Gate.CCZ, left.get(0), left.get(1), qubit);
          }
        });
  }

  /** Hadamard. Under a control it takes two T gates. */
  public void h(int qubit) {
    if (controls.isEmpty()) {
      apply(Gate.H, qubit);
    } else {
      plain().ry(negate(EIGHTH_TURN), qubit);
      z(qubit);
      plain().ry(EIGHTH_TURN, qubit);
    }
  }

  /** The matrix diag(1, e^(i angle)). Under a control it takes three half-angle phases. */
  public void phase(Expr angle, int qubit) {
    gather(
        1,
        left -> {
          left.forEach(control -> out.add(new Statement.Phase(control, half(angle), site)));
          under(left).rz(angle, qubit);
        });
  }

  /** Multiplies the state by e^(i angle), which shows only under a control. */
  public void globalPhase(Expr angle) {
    if (!controls.isEmpty()) {
      under(controls.subList(1, controls.size())).phase(angle, controls.get(0));
    }
  }

  /** The rotation exp(-i angle Z / 2). Under a control it takes two half-angle phases. */
  public void rz(Expr angle, int qubit) {
    if (controls.isEmpty()) {
      out.add(new Statement.Phase(qubit, angle, site));
    } else if (!isZero(angle)) {
      gather(
          1,
          left -> {
            plain().rz(half(angle), qubit);
            apply(Gate.CX, left.get(0), qubit);
            plain().rz(negate(half(angle)), qubit);
            apply(Gate.CX, left.get(0), qubit);
          });
    }
  }

  /** The rotation exp(-i angle X / 2). */
  public void rx(Expr angle, int qubit) {
    aboutX(qubit, () -> rz(angle, qubit));
  }

  /** The rotation exp(-i angle Y / 2). */
  public void ry(Expr angle, int qubit) {
    if (!isZero(angle)) {
      conjugate(QUARTER_TURN, qubit, () -> rx(angle, qubit));
    }
  }

  /** H, a phase, H: the square root of X at a quarter turn. */
  public void phaseX(Expr angle, int qubit) {
    aboutX(qubit, () -> phase(angle, qubit));
  }

  /** The rotation exp(-i angle (X cos axis + Y sin axis) / 2). */
  public void rotateInPlane(Expr angle, Expr axis, int qubit) {
    conjugate(axis, qubit, () -> rx(angle, qubit));
  }

  /** The product phase(phi) ry(theta) phase(lambda). */
  public void u(Expr theta, Expr phi, Expr lambda, int qubit) {
    if (isZero(theta)) {
      phase(Expr.of(Operator.ADD, phi, lambda), qubit);
    } else {
      globalPhase(half(Expr.of(Operator.ADD, phi, lambda)));
      rz(lambda, qubit);
      ry(theta, qubit);
      rz(phi, qubit);
    }
  }

  /** Exchanges two qubits. Under one control it takes one CCZ. */
  public void swap(int a, int b) {
    if (controls.isEmpty()) {
      apply(Gate.SWAP, a, b);
    } else {
      apply(Gate.CX, b, a);
      controlledBy(List.of(a)).x(b);
      apply(Gate.CX, b, a);
    }
  }

  /** The rotation exp(-i angle ZZ / 2). */
  public void rzz(Expr angle, int a, int b) {
    apply(Gate.CX, a, b);
    rz(angle, b);
    apply(Gate.CX, a, b);
  }

  /** The rotation exp(-i angle ZX / 2), with Z on the first qubit. */
  public void rzx(Expr angle, int a, int b) {
    aboutX(b, () -> rzz(angle, a, b));
  }

  /** The rotation exp(-i angle XX / 2). */
  public void rxx(Expr angle, int a, int b) {
    aboutX(a, () -> rzx(angle, a, b));
  }

  /** The rotation exp(-i angle YY / 2). */
  public void ryy(Expr angle, int a, int b) {
    conjugate(QUARTER_TURN, a, () -> conjugate(QUARTER_TURN, b, () -> rxx(angle, a, b)));
  }

  private void aboutX(int qubit, Runnable aboutZ) {
    apply(Gate.H, qubit);
    aboutZ.run();
    apply(Gate.H, qubit);
  }

  // The two outer phases cancel when a control is off, so they need no control.
  private void conjugate(Expr angle, int qubit, Runnable inner) {
    plain().rz(negate(angle), qubit);
    inner.run();
    plain().rz(angle, qubit);
  }

  private GateWriter plain() {
    return under(List.of());
  }

  private GateWriter under(List<Integer> others) {
    return new GateWriter(out, work, site, others);
  }

  private void apply(Gate gate, Integer... qubits) {
    out.add(new Statement.Apply(gate, List.of(qubits), site));
  }

  private static boolean isZero(Expr angle) {
    return angle instanceof Expr.Constant constant && !Operator.isTrue(constant.value());
  }

  private static Expr half(Expr angle) {
    return Expr.of(Operator.MULTIPLY, angle, Expr.real(0.5));
  }

  private static Expr negate(Expr angle) {
    return Expr.of(Operator.MULTIPLY, angle, Expr.real(-1));
  }
}
