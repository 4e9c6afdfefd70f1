package org.qweft.estimator.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.InfeasibleException;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Factory;
import org.qweft.estimator.Estimates;

class SearchTest {
  private static final String CLIFFORDS =
      "qreg q[12]; h q; s q; cx q[0], q[5]; cx q[5], q[11]; cz q[3], q[4];";
  private static final String TOFFOLIS =
      "qreg q[6]; h q; ccx q[0], q[1], q[2]; ccx q[3], q[4], q[5]; ccx q[2], q[5], q[0];";

  @Property(tries = 8, seed = "1")
  void theChosenDesignMeetsItsBudgetAndItsPartsAddUp(
      @ForAll @IntRange(min = 1, max = 9) int digits, @ForAll boolean magic) {
    Estimate estimate = Estimates.of(magic ? TOFFOLIS : CLIFFORDS, "budget=1e-" + digits);
    assertThat(estimate.errors().total().doubleValue()).isLessThanOrEqualTo(Math.pow(10, -digits));
    for (Breakdown whole : List.of(estimate.qubits(), estimate.runtime(), estimate.errors())) {
      assertThat(whole.parts().stream().mapToDouble(part -> part.amount().doubleValue()).sum())
          .isCloseTo(whole.total().doubleValue(), withinPercentage(1e-6));
    }
  }

  @Test
  void aTighterBudgetTakesALargerDistance() {
    assertThat(Estimates.of(CLIFFORDS, "budget=1e-9").design().processor().code().d())
        .isGreaterThan(Estimates.of(CLIFFORDS, "budget=1e-2").design().processor().code().d());
  }

  @Test
  void eachObjectiveWinsInItsOwnQuantity() {
    Estimate lean = Estimates.of(TOFFOLIS, "objective=qubits");
    Estimate quick = Estimates.of(TOFFOLIS, "objective=time");
    assertThat(lean.qubits().total().longValue()).isLessThan(quick.qubits().total().longValue());
    assertThat(quick.runtime().total().longValue()).isLessThan(lean.runtime().total().longValue());
  }

  @Test
  void alongTheFrontierQubitsRiseAndTimeFalls() {
    assertThat(Estimates.of(CLIFFORDS, "frontier=true").frontier())
        .hasSizeGreaterThan(1)
        .isSortedAccordingTo(Comparator.comparing(Estimate.Point::physicalQubits))
        .isSortedAccordingTo(Comparator.comparing(Estimate.Point::runtime).reversed());
  }

  @Test
  void onALongProgramNoObjectiveDoesWorseThanTheDefaultInItsOwnQuantity() {
    Function<String[], Estimate> adder =
        Estimates.prepared("qreg a[1024]; qreg b[1024]; qweft_add a, b;");
    Function<String, Estimate> under =
        objective ->
            adder.apply(
                new String[] {
                  "architecture=patches",
                  "machines=chosen",
                  "details=false",
                  "objective=" + objective
                });
    Estimate usual = under.apply("space-time");
    assertThat(under.apply("time").runtime().total().doubleValue())
        .isLessThanOrEqualTo(1.01 * usual.runtime().total().doubleValue());
    assertThat(under.apply("qubits").qubits().total().longValue())
        .isLessThanOrEqualTo(usual.qubits().total().longValue());
  }

  @Test
  void aLimitOnQubitsHolds() {
    long limit = Estimates.of(CLIFFORDS, "objective=time").qubits().total().longValue() * 3 / 4;
    assertThat(
            Estimates.of(CLIFFORDS, "objective=time", "limits.qubits=" + limit)
                .qubits()
                .total()
                .longValue())
        .isLessThanOrEqualTo(limit);
  }

  @Test
  void aLimitThatNoDesignMeetsNamesTheNearest() {
    assertThatThrownBy(() -> Estimates.of(CLIFFORDS, "limits.qubits=10"))
        .isInstanceOf(InfeasibleException.class)
        .hasMessageContaining("the nearest has");
  }

  @Test
  void aboveTheThresholdThereIsNoDesign() {
    assertThatThrownBy(() -> Estimates.of(CLIFFORDS, "hardware.error-rate=0.02"))
        .isInstanceOf(InfeasibleException.class)
        .hasMessageContaining("threshold");
  }

  @Test
  void aFixedCodeIsUsedWithAWarningWhereItMissesTheBudget() {
    Estimate estimate = Estimates.of(CLIFFORDS, "code=117,9,4");
    assertThat(estimate.design().processor().code().n()).isEqualTo(117);
    assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("misses the budget"));
  }

  @Test
  void aCliffordProgramHasNoFactory() {
    assertThat(Estimates.of(CLIFFORDS).design().factories()).isEmpty();
  }

  @Test
  void eachLevelOfDistillationImprovesOnItsInput() {
    Factory level =
        Estimates.of(TOFFOLIS, "magic.source=distillation", "budget=1e-8")
            .design()
            .factories()
            .get(0);
    int levels = 0;
    for (; !level.design().factories().isEmpty(); level = level.design().factories().get(0)) {
      if (level.stage().contains("-to-")) {
        assertThat(level.error()).isLessThan(level.design().factories().get(0).error());
        levels++;
      }
    }
    assertThat(levels).isGreaterThanOrEqualTo(2);
  }

  @Test
  void cultivationIsMarkedAsAModel() {
    assertThat(Estimates.of(TOFFOLIS, "magic.source=cultivation", "budget=1e-6").assumptions())
        .anyMatch(line -> line.startsWith("Model: cultivation"));
  }
}
