package org.qweft.machine.context;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;

/** The most qubits, time, AODs and area that the user allows. */
public record Limits(double qubits, double nanos, double aods, double area) {
  private static final double ANY = Double.POSITIVE_INFINITY;
  public static final Limits NONE = new Limits(ANY, ANY, ANY, ANY);

  static Limits of(Settings settings) {
    DoubleUnaryOperator orNone = limit -> limit == 0 ? ANY : limit;
    return new Limits(
        orNone.applyAsDouble(settings.get(Options.MAX_QUBITS)),
        orNone.applyAsDouble(settings.get(Options.MAX_RUNTIME) * 1e9),
        orNone.applyAsDouble(settings.get(Options.MAX_AODS)),
        orNone.applyAsDouble(settings.get(Options.MAX_AREA)));
  }

  public boolean any() {
    return !equals(NONE);
  }

  /** A runtime is reported in whole nanoseconds, and a limit that repeats it must hold. */
  public boolean allow(double atoms, double runtime) {
    return atoms <= qubits && runtime <= nanos * (1 + 1e-12) + 1;
  }

  public boolean allow(Figures design) {
    return allow(design.atoms(), design.runtime())
        && design.aods() <= aods
        && design.area() <= area;
  }

  /** The same limits on AODs and area, with these on qubits and time. */
  public Limits with(double mostQubits, double mostNanos) {
    return new Limits(mostQubits, mostNanos, aods, area);
  }

  /** The same, with at most that many qubits. */
  public Limits withQubits(double most) {
    return with(Math.min(qubits, most), nanos);
  }

  /** The most AODs, as a count. */
  public int mostAods() {
    return (int) Math.min(Integer.MAX_VALUE, aods);
  }

  /** By what factor a design is beyond the limits. */
  public double excess(Figures design) {
    return Math.max(
        Math.max(design.aods() / aods, design.area() / area),
        Math.max(design.atoms() / qubits, design.runtime() / nanos));
  }

  /**
   * What to tell the user, given the design that comes nearest. It names the limits that it passes.
   */
  public InfeasibleException missedBy(Figures nearest) {
    List<String> passed =
        Stream.of(
                Map.entry(Options.MAX_QUBITS.key(), nearest.atoms() > qubits),
                Map.entry(Options.MAX_AODS.key(), nearest.aods() > aods),
                Map.entry(Options.MAX_AREA.key(), nearest.area() > area),
                Map.entry(Options.MAX_RUNTIME.key(), nearest.runtime() > nanos))
            .filter(Map.Entry::getValue)
            .map(Map.Entry::getKey)
            .toList();
    return new InfeasibleException(
        "The search found no design that meets the limits: the nearest has "
            + (long) nearest.atoms()
            + " qubits"
            + (aods < ANY ? " and " + (long) nearest.aods() + " AODs" : "")
            + (area < ANY ? " on " + Quantities.digits(nearest.area()) + " mm^2," : "")
            + " and runs for "
            + Quantities.time(nearest.runtime())
            + ". Raise "
            + String.join(" and ", passed)
            + ", or set "
            + Options.SEARCH.key()
            + "=full.",
        passed);
  }
}
