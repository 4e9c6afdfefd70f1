package org.qweft.estimator.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.PackedBeats;
import org.qweft.compiler.patches.TransversalCompiler;
import org.qweft.estimator.Estimates;
import org.qweft.qasm.QasmImporter;

/** A swap test has more rotations ready than berths, beside a long chain of Toffolis. */
class SwapTestTest {
  private static String swapTest(int pairs) {
    StringBuilder program = new StringBuilder("qreg q[%d];".formatted(2 * pairs + 1));
    for (int i = 1; i <= 2 * pairs; i++) {
      program.append("rx(0.1 + 0.003 * %d) q[%d];".formatted(i - 1, i));
    }
    program.append("h q[0];");
    for (int i = 1; i <= pairs; i++) {
      program.append("cswap q[0], q[%d], q[%d];".formatted(i, i + pairs));
    }
    return program + "h q[0];";
  }

  private static PackedBeats compile(int tCount, int berths) {
    return PackedBeats.of(
        new TransversalCompiler()
            .compile(
                new QasmImporter().read(Source.of("test.qasm", swapTest(180)), Settings.DEFAULTS),
                new PatchCompiler.Target(1e-4, tCount, berths, true, false, Optional.empty()),
                Settings.DEFAULTS,
                null),
        1,
        Integer.MAX_VALUE);
  }

  /** A rotation needs two berths. The Toffolis alone would put 540 CNOTs on their control. */
  @ParameterizedTest
  @ValueSource(ints = {19, 35, 67, 131})
  void rotationsRunBesideTheToffolis(int berths) {
    for (int tCount = 12; tCount < 70; tCount += 7) {
      int waves = (int) Math.ceil(360.0 / ((berths - 3) / 2));
      double least = waves * (tCount + 2);
      assertThat(compile(tCount, berths).beats())
          .as("%d T gates", tCount)
          .isBetween(least, 1.35 * least);
    }
  }

  @Test
  void aTighterBudgetIsNoCheaper() {
    Function<String[], Estimate> swap = Estimates.prepared(swapTest(180));
    double most = 0;
    for (double budget : new double[] {0.25, 0.19, 5e-3, 4e-3, 3.6e-3, 2.9e-3, 1.9e-3, 1.5e-3}) {
      Estimate estimate =
          swap.apply(new String[] {"architecture=patches", "machines=chosen", "budget=" + budget});
      double cost = SearchPropertiesTest.OBJECTIVES.get("space-time").applyAsDouble(estimate);
      assertThat(cost).as("budget %s", budget).isGreaterThan(0.95 * most);
      most = Math.max(most, cost);
    }
  }

  /** With one at a time, 120 rotations would take some 7,000 beats, and the rest far fewer. */
  @Test
  void aMemoryWithItsLeastCacheRunsRotationsTogether() {
    Function<String, Double> runtime =
        objective ->
            Estimates.of(swapTest(60), "architecture=memory", "machines=chosen", objective)
                .runtime()
                .total()
                .doubleValue();
    assertThat(runtime.apply("objective=space-time"))
        .isLessThan(runtime.apply("objective=qubits") / 4);
  }
}
