package org.qweft.estimator.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.program.LogicalCounts;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Goal;

class SurfaceBaselinesTest {
  /** The two workloads of Beverland et al., at p = 1e-4 with 50 ns gates and 100 ns readout. */
  @ParameterizedTest
  @CsvSource({
    "1318, 2.06e8, 2.05e8, 5.53e7, 1.35e11, 1.37e9, 0.01, 2740, 4.1e11, 17, 1.86e6",
    "12581, 12, 12, 12, 3.73e9, 1.08e9, 0.3333, 25481, 1.23e10, 13, 8.72e6"
  })
  void thePublishedRowsAreReproduced(
      int qubits,
      BigDecimal r,
      BigDecimal depth,
      BigDecimal t,
      BigDecimal ccz,
      BigDecimal m,
      double total,
      long patches,
      double cycles,
      int distance,
      double physical) {
    Settings settings =
        new Settings(
            Map.of("qweft.synthesis.t-per-bit", "0.53", "qweft.synthesis.t-offset", "4.86"));
    Budget budget =
        new Budget(
            total,
            new LogicalCounts(
                qubits,
                t.toBigInteger(),
                ccz.toBigInteger(),
                r.toBigInteger(),
                depth.toBigInteger(),
                m.toBigInteger()));
    Baseline baseline =
        new SurfaceBaselines(
                Goal.of(settings),
                1e-4,
                List.of(),
                budget,
                budget.tPerRotation(Goal.of(settings).synthesis()))
            .latticeSurgery(400)
            .orElseThrow();
    assertThat(baseline.patches()).isEqualTo(patches);
    assertThat(baseline.distance()).isEqualTo(distance);
    assertThat(baseline.cycles().doubleValue()).isCloseTo(cycles, withinPercentage(1));
    assertThat((double) baseline.physicalQubits()).isCloseTo(physical, withinPercentage(10));
  }
}
