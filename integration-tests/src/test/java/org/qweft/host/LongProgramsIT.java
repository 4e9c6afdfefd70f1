package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Estimator;
import org.qweft.host.internal.config.Configuration;

/**
 * A long flat program is searched on samples and never held as steps. Its estimate must still be
 * its schedule's cost.
 */
class LongProgramsIT {
  private static final String PROGRAM = program();

  private static String program() {
    Random random = new Random(1);
    List<String> forms =
        List.of("h q[%d];", "t q[%d];", "cx q[%d], q[%d];", "ccx q[%d], q[%d], q[%d];");
    return random
        .ints(33_000, 0, 30)
        .mapToObj(
            first ->
                forms
                    .get(random.nextInt(4))
                    .formatted(
                        first,
                        (first + 1 + random.nextInt(9)) % 30,
                        (first + 10 + random.nextInt(9)) % 30))
        .collect(Collectors.joining("\n", "qreg q[30]; rz(0.1) q[0];", ""));
  }

  private static Backend.Request estimate(String... properties) {
    return Harness.ENGINE.estimate(
        Source.of("long", PROGRAM),
        Configuration.of(
            Harness.properties(
                Stream.concat(
                        Stream.of("qweft.architecture", "blocks", "qweft.machines", "chosen"),
                        Arrays.stream(properties))
                    .toArray(String[]::new))));
  }

  @Test
  void theEstimateIsTheCostOfEveryStepAndNearTheFullSearchs() {
    Backend.Request sampled = estimate();
    Estimate estimate = sampled.estimate();
    assertThat(sampled.compiled().schedule().steps()).isInstanceOf(DeferredSteps.class);
    Estimate again =
        Harness.ENGINE
            .services()
            .first(Estimator.class)
            .prepare(sampled.compiled())
            .estimate(sampled.provenance().settings(), Harness.ENGINE.services())
            .estimate();
    assertThat(again.point()).isEqualTo(estimate.point());

    Timetable timetable = sampled.timetable().apply(Integer.MAX_VALUE);
    double last =
        timetable.entries().stream().mapToDouble(Timetable.Entry::end).max().orElseThrow();
    assertThat(timetable.start() + last)
        .isCloseTo(estimate.runtime().total().doubleValue(), withinPercentage(1e-3));
    assertThat(estimate.errors().total().doubleValue()).isLessThanOrEqualTo(1e-3);
    assertThat(volume(estimate))
        .isLessThan(1.05 * volume(estimate("qweft.search", "full").estimate()));
  }

  private static double volume(Estimate estimate) {
    return estimate.qubits().total().doubleValue() * estimate.runtime().total().doubleValue();
  }
}
