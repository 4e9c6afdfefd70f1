package org.qweft.estimator.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.estimate.Estimate;
import org.qweft.estimator.Estimates;

/** Requests on which a search once gave a dearer design, or none. */
class ReportedFaultsTest {
  @ParameterizedTest
  @ValueSource(strings = {"blocks", "memory", "patches"})
  void aLimitOnAodsThatBindsNothingChangesNothing(String machine) {
    Function<String[], Estimate> adder =
        Estimates.prepared("qreg a[8]; qreg b[8]; qweft_add a, b;");
    Function<String, Double> volume =
        limit -> {
          Estimate.Point point =
              adder
                  .apply(new String[] {"architecture=" + machine, "machines=chosen", limit})
                  .point();
          return point.physicalQubits() * point.runtime().doubleValue();
        };
    assertThat(volume.apply("limits.aods=1000000"))
        .isCloseTo(volume.apply("limits.aods=0"), withinPercentage(1));
  }
}
