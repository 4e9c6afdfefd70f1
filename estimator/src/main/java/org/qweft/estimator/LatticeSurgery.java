package org.qweft.estimator;

import java.math.BigInteger;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.program.LogicalCounts;

/** The surface-code baseline of Beverland et al. (arXiv:2211.07629), from a program's counts. */
final class LatticeSurgery {
  static final int MAX_DISTANCE = 199;

  private final double round;
  private final double errorRate;
  private final double prefactor;
  private final double threshold;

  /** The round is in nanoseconds. */
  LatticeSurgery(Settings settings, double round, double errorRate) {
    this.round = round;
    this.errorRate = errorRate;
    prefactor = settings.get(Options.SURFACE_PREFACTOR);
    threshold = settings.get(Options.SURFACE_THRESHOLD);
  }

  double failurePerCycle(int distance) {
    return prefactor * Math.pow(errorRate / threshold, (distance + 1) / 2.0);
  }

  Optional<Baseline> estimate(Budget budget, int tPerRotation) {
    LogicalCounts counts = budget.counts();
    long qubits = counts.numQubits();
    long patches = qubits == 0 ? 0 : 2 * qubits + (long) Math.ceil(Math.sqrt(8.0 * qubits)) + 1;
    BigInteger t = BigInteger.valueOf(tPerRotation);
    BigInteger cycles =
        counts
            .measurementCount()
            .add(counts.rotationCount())
            .add(counts.tCount())
            .add(counts.cczCount().multiply(BigInteger.valueOf(3)))
            .add(counts.rotationDepth().multiply(t))
            .max(BigInteger.valueOf(Math.min(1, qubits)));
    double states =
        counts
            .tCount()
            .add(counts.cczCount().shiftLeft(2))
            .add(counts.rotationCount().multiply(t))
            .doubleValue();
    Optional<SurfaceFactory> factory =
        states == 0
            ? Optional.of(new SurfaceFactory(0, 0))
            : SurfaceFactory.search(errorRate, budget.part() / states, this::failurePerCycle);
    for (int d = 3; factory.isPresent() && d <= MAX_DISTANCE; d += 2) {
      // A program shorter than one run of the factory waits for it.
      BigInteger run = cycles.max(BigInteger.valueOf((factory.get().rounds() + d - 1) / d));
      if (patches * run.doubleValue() * failurePerCycle(d) <= budget.part()) {
        long copies =
            states == 0
                ? 0
                : (long)
                    Math.ceil(states / Math.floor(run.doubleValue() * d / factory.get().rounds()));
        return Optional.of(
            new Baseline(
                "latticeSurgery",
                "surface code, lattice surgery",
                patches * 2 * d * d + copies * factory.get().qubits(),
                EstimateWriter.whole(run.doubleValue() * d * round),
                d,
                patches,
                run));
      }
    }
    return Optional.empty();
  }
}
