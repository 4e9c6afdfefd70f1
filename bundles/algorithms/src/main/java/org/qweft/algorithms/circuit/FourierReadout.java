package org.qweft.algorithms.circuit;

import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * Reads a register after a Fourier transform, one qubit at a time from the highest down, with one
 * rotation for each (Griffiths and Niu, arXiv:quant-ph/9511007). A qubit can so be made, used and
 * read before the next one exists.
 */
public final class FourierReadout {
  private final Circuit circuit;

  /** The outcomes so far as a whole number, the first being the lowest bit. */
  private final int value;

  /** That number over 2 to the power of their count. */
  private final int fraction;

  private int count;

  public FourierReadout(Circuit circuit) {
    this.circuit = circuit;
    value = circuit.slot();
    fraction = circuit.slot();
  }

  /** Reads the next qubits, which are given lowest first, and returns them to 0. */
  public void read(List<Integer> qubits) {
    for (int i = qubits.size() - 1; i >= 0; i--) {
      read(qubits.get(i), 0);
    }
  }

  /** Reads the next qubit, whose 1 state first gets a phase of that angle. */
  public void read(int qubit, double angle) {
    circuit.phase(
        count == 0
            ? Expr.real(angle)
            : Expr.of(
                Operator.SUBTRACT,
                Expr.real(angle),
                Expr.of(Operator.MULTIPLY, Expr.real(Math.PI), new Expr.Slot(fraction))),
        qubit);
    Expr bit = circuit.measureInX(List.of(qubit));
    circuit.assign(
        fraction,
        Expr.of(
            Operator.MULTIPLY,
            Expr.of(Operator.ADD, new Expr.Slot(fraction), bit),
            Expr.real(0.5)));
    circuit.assign(
        value,
        Values.xor(new Expr.Slot(value), Expr.of(Operator.SHIFT_LEFT, bit, Expr.integer(count++))));
  }

  /** Makes all that was read a register of the result. */
  public void output(String name) {
    circuit.output(name, new Expr.Slot(value), count);
  }
}
