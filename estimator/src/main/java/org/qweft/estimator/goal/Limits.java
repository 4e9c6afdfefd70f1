package org.qweft.estimator.goal;

import java.util.function.DoubleUnaryOperator;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Estimate;

/** The most qubits and the most time that the user allows. */
public record Limits(double qubits, double nanos) {
  static Limits of(Settings settings) {
    DoubleUnaryOperator orNone = limit -> limit == 0 ? Double.POSITIVE_INFINITY : limit;
    return new Limits(
        orNone.applyAsDouble(settings.get(Options.MAX_QUBITS)),
        orNone.applyAsDouble(settings.get(Options.MAX_RUNTIME) * 1e9));
  }

  public boolean any() {
    return Double.isFinite(qubits) || Double.isFinite(nanos);
  }

  public boolean allow(long atoms, double runtime) {
    return atoms <= qubits && runtime <= nanos;
  }

  /** By what factor the point is beyond the limits. */
  public double excess(Estimate.Point point) {
    return Math.max(point.physicalQubits() / qubits, point.runtime().doubleValue() / nanos);
  }
}
