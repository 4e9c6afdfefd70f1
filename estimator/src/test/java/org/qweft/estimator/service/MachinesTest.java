package org.qweft.estimator.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.InfeasibleException;
import org.qweft.api.estimate.Estimate;
import org.qweft.estimator.Estimates;

/** The three machines side by side. */
class MachinesTest {
  private static final String ADDER = "qreg a[24]; qreg b[24]; qweft_add a, b;";

  private static Estimate.Point of(Estimate estimate, String architecture) {
    return estimate.machines().stream()
        .filter(machine -> machine.architecture().equals(architecture))
        .findFirst()
        .orElseThrow()
        .best()
        .orElseThrow();
  }

  @Test
  void theHeadlineIsTheBetterHgpMachineThoughPatchesWin() {
    // On a shorter adder, blocks are the better.
    String adder = ADDER.replace("24", "64");
    Estimate estimate = Estimates.of(adder);
    ToDoubleFunction<String> volume =
        name -> of(estimate, name).physicalQubits() * of(estimate, name).runtime().doubleValue();
    assertThat(estimate.design().architecture()).isEqualTo("memory");
    assertThat(volume.applyAsDouble("memory"))
        .isBetween(volume.applyAsDouble("patches"), volume.applyAsDouble("blocks"));
    assertThat(Estimates.of(adder, "architecture=patches").point())
        .isEqualTo(of(estimate, "patches"));
    assertThat(Estimates.of(adder, "strategy=layered", "rewrites=always").point())
        .isEqualTo(of(estimate, "blocks"));
  }

  @Test
  void everyMachineAndEachBaselineFollowsTheObjective() {
    Estimate small = Estimates.of(ADDER, "objective=qubits");
    Estimate fast = Estimates.of(ADDER, "objective=time");
    for (String name : List.of("blocks", "memory", "patches")) {
      assertThat(of(small, name).physicalQubits())
          .as(name)
          .isLessThan(of(fast, name).physicalQubits());
      assertThat(of(small, name).runtime()).as(name).isGreaterThan(of(fast, name).runtime());
    }
    assertThat(small.baselines().get(1).physicalQubits())
        .isLessThan(fast.baselines().get(1).physicalQubits());
  }

  @Test
  void whereNoHgpDesignExistsTheMessageGivesThePatches() {
    assertThatThrownBy(
            () ->
                Estimates.of(
                    "qreg q[2]; cx q[0], q[1];",
                    "hardware.error-rate=6.5e-3",
                    "error-model=formula"))
        .isInstanceOf(InfeasibleException.class)
        .hasMessageContaining("qweft.architecture=patches it takes");
  }

  @ParameterizedTest
  @CsvSource({"patches,16", "memory,70", "blocks,140"})
  void aLimitOnAodsHoldsAndSavesNothing(String architecture, int most) {
    Estimate free = Estimates.of(ADDER, "architecture=" + architecture, "machines=chosen");
    Estimate bound =
        Estimates.of(
            ADDER, "architecture=" + architecture, "machines=chosen", "limits.aods=" + most);
    assertThat(free.footprint().aods()).isGreaterThan(most);
    assertThat(bound.footprint().aods()).isLessThanOrEqualTo(most);
    assertThat(bound.qubits().total().doubleValue() * bound.runtime().total().doubleValue())
        .isGreaterThan(
            0.95 * free.qubits().total().doubleValue() * free.runtime().total().doubleValue());
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "patches"})
  void rotationsOnDifferentQubitsRunSideBySide(String architecture) {
    ToDoubleFunction<String> time =
        gates ->
            Estimates.of(
                    "qreg q[64];" + gates,
                    "architecture=" + architecture,
                    "machines=chosen",
                    "hardware.top-speed=0",
                    "hardware.aod-reach=0",
                    "objective=time")
                .runtime()
                .total()
                .doubleValue();
    assertThat(time.applyAsDouble("rz(0.3) q;"))
        .isLessThan(time.applyAsDouble("rz(0.3) q[0]; h q[0];".repeat(64)) / 4);
  }

  @Test
  void theSameCliffordsTakeLongerOnPatchesWhenTheyAreDeeper() {
    ToDoubleFunction<Integer> time =
        depth ->
            Estimates.of(
                    "qreg a[8]; qreg b[8];" + "cx a, b; cx b, a;".repeat(depth),
                    "architecture=patches",
                    "machines=chosen",
                    "patches.distance=9")
                .runtime()
                .total()
                .doubleValue();
    assertThat(time.applyAsDouble(80) / time.applyAsDouble(20)).isBetween(3.8, 4.0);
  }
}
