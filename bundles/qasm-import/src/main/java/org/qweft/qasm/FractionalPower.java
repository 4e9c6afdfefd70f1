package org.qweft.qasm;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Statement;

/** Raises a one-qubit gate to any real power, with each eigenphase taken in (-pi, pi]. */
final class FractionalPower {
  private static final int MAX_STEPS = 100_000;
  private static final double SMALL = 1e-12;

  private record Complex(double re, double im) {
    static Complex polar(double size, double phase) {
      return new Complex(size * Math.cos(phase), size * Math.sin(phase));
    }

    Complex plus(Complex other) {
      return new Complex(re + other.re, im + other.im);
    }

    Complex times(Complex other) {
      return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double factor) {
      return new Complex(re * factor, im * factor);
    }

    double size() {
      return Math.hypot(re, im);
    }

    double phase() {
      return Math.atan2(im, re);
    }
  }

  private final Token at;
  private final Complex[] state;
  private int steps;

  private FractionalPower(Token at, int qubits, int basisState) {
    this.at = at;
    state = new Complex[1 << qubits];
    Arrays.fill(state, new Complex(0, 0));
    state[basisState] = new Complex(1, 0);
  }

  /** The gate is given on qubit 1 under the control of qubit 0, which keeps its global phase. */
  static void write(
      Token at,
      List<Statement> controlled,
      int qubits,
      double power,
      GateWriter writer,
      int target) {
    Complex[][] columns = new Complex[4][];
    for (int input = 0; input < 4; input++) {
      FractionalPower run = new FractionalPower(at, qubits, input);
      run.apply(controlled, IntStream.range(0, qubits).boxed().toList());
      columns[input] = run.state;
    }
    // The statements are exact only up to the phase that they give to the state with the control
    // off.
    Complex unwind = Complex.polar(1, -columns[0][0].phase());
    Complex a = columns[1][1].times(unwind);
    Complex c = columns[1][3].times(unwind);
    Complex determinant =
        a.times(columns[3][3].times(unwind)).plus(c.times(columns[3][1].times(unwind)).times(-1));
    // The gate is e^(i mean) (cos(spread) + i sin(spread) n.sigma), of which a and c are the first
    // column.
    double mean = determinant.phase() / 2;
    a = a.times(Complex.polar(1, -mean));
    c = c.times(Complex.polar(1, -mean));
    double sine = Math.hypot(a.im(), c.size());
    double spread = Math.atan2(sine, a.re());
    double high = power * principal(mean + spread);
    double low = power * principal(mean - spread);
    double scale = sine < SMALL ? 0 : Math.sin((high - low) / 2) / sine;
    a = new Complex(Math.cos((high - low) / 2), a.im() * scale);
    c = c.times(scale);
    double phaseA = a.size() < SMALL ? 0 : a.phase();
    double phaseC = c.size() < SMALL ? 0 : c.phase();
    writer.globalPhase(Expr.real((high + low) / 2 + phaseA));
    writer.u(
        Expr.real(c.size() < SMALL ? 0 : 2 * Math.atan2(c.size(), a.size())),
        Expr.real(phaseC - phaseA),
        Expr.real(-phaseC - phaseA),
        target);
  }

  private static double principal(double phase) {
    double reduced = Math.IEEEremainder(phase, 2 * Math.PI);
    return reduced < -Math.PI + 1e-9 ? Math.PI : reduced;
  }

  private void apply(List<Statement> statements, List<Integer> qubits) {
    if (++steps > MAX_STEPS) {
      throw at.error(at.text() + " is too long for a fractional power");
    }
    for (Statement statement : statements) {
      if (statement instanceof Statement.Apply apply && apply.gate() == Gate.BARRIER) {
        continue;
      }
      if (statement instanceof Statement.Apply apply) {
        apply(
            apply.gate(),
            apply.qubits().stream().mapToInt(qubit -> 1 << qubits.get(qubit)).toArray());
      } else if (statement instanceof Statement.Phase phase
          && phase.angle() instanceof Expr.Constant angle) {
        phase(1 << qubits.get(phase.qubit()), angle.value().doubleValue());
      } else if (statement instanceof Statement.Call call) {
        apply(call.subroutine().body(), call.qubits().stream().map(qubits::get).toList());
      } else if (statement instanceof Statement.Repeat repeat) {
        for (BigInteger i = repeat.passes(); i.signum() > 0; i = i.subtract(BigInteger.ONE)) {
          apply(repeat.body(), qubits);
        }
      } else {
        throw at.error("a fractional power needs angles that are known before the program runs");
      }
    }
  }

  /** The controlled form of a one-qubit gate holds only H and controlled X and Z gates. */
  private void apply(Gate gate, int[] masks) {
    int last = masks[masks.length - 1];
    boolean flips = gate != Gate.Z && gate != Gate.CZ && gate != Gate.CCZ;
    if (flips) {
      hadamard(last);
    }
    if (gate != Gate.H) {
      phase(Arrays.stream(masks).sum(), Math.PI);
      if (flips) {
        hadamard(last);
      }
    }
  }

  private void phase(int mask, double angle) {
    for (int i = 0; i < state.length; i++) {
      if ((i & mask) == mask) {
        state[i] = state[i].times(Complex.polar(1, angle));
      }
    }
  }

  private void hadamard(int mask) {
    for (int i = 0; i < state.length; i++) {
      if ((i & mask) == 0) {
        Complex zero = state[i].times(Math.sqrt(0.5));
        Complex one = state[i | mask].times(Math.sqrt(0.5));
        state[i] = zero.plus(one);
        state[i | mask] = zero.plus(one.times(-1));
      }
    }
  }
}
