package org.qweft.machine.context;

import java.util.function.DoubleUnaryOperator;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;

/** The most qubits, time and AODs that the user allows. */
public record Limits(double qubits, double nanos, double aods) {
  public static final Limits NONE =
      new Limits(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  static Limits of(Settings settings) {
    DoubleUnaryOperator orNone = limit -> limit == 0 ? Double.POSITIVE_INFINITY : limit;
    return new Limits(
        orNone.applyAsDouble(settings.get(Options.MAX_QUBITS)),
        orNone.applyAsDouble(settings.get(Options.MAX_RUNTIME) * 1e9),
        orNone.applyAsDouble(settings.get(Options.MAX_AODS)));
  }

  public boolean any() {
    return Double.isFinite(qubits) || Double.isFinite(nanos) || Double.isFinite(aods);
  }

  /** A runtime is reported in whole nanoseconds, and a limit that repeats it must hold. */
  public boolean allow(double atoms, double runtime, double deflectors) {
    return atoms <= qubits && runtime <= nanos * (1 + 1e-12) + 1 && deflectors <= aods;
  }

  /** The same, with at most that many qubits. */
  public Limits withQubits(double most) {
    return new Limits(Math.min(qubits, most), nanos, aods);
  }

  /** The most AODs, as a count. */
  public int mostAods() {
    return (int) Math.min(Integer.MAX_VALUE, aods);
  }

  /** By what factor a design is beyond the limits. */
  public double excess(double atoms, double runtime, double deflectors) {
    return Math.max(deflectors / aods, Math.max(atoms / qubits, runtime / nanos));
  }

  /** What to tell the user, given the design that comes nearest. */
  public InfeasibleException missedBy(long atoms, double runtime, long deflectors) {
    boolean counted = Double.isFinite(aods);
    return new InfeasibleException(
        "The search found no design that meets the limits: the nearest has "
            + atoms
            + " qubits"
            + (counted ? " and " + deflectors + " AODs," : "")
            + " and runs for "
            + Quantities.time(runtime)
            + ". Raise "
            + Options.MAX_QUBITS.key()
            + (counted ? ", " + Options.MAX_AODS.key() : "")
            + " or "
            + Options.MAX_RUNTIME.key()
            + ", or set "
            + Options.SEARCH.key()
            + "=full.");
  }
}
