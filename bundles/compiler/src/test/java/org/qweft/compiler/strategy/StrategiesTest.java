package org.qweft.compiler.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.LimitException;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.Programs;

class StrategiesTest {
  private static final List<Strategy> ALL =
      List.of(new LayeredStrategy(), new PaperStrategy(), new GateByGateStrategy());

  @Property(tries = 40, seed = "1")
  void reversibleProgramsComputeTheirFunction(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int side) {
    assertRuns(Programs.reversible(seed, 17, 25), side);
  }

  @Property(tries = 40, seed = "1")
  void aCircuitAndItsInverseLeaveZeros(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int side) {
    assertRuns(Programs.mirror(seed, 14, 25), side);
  }

  @Property(tries = 20, seed = "1")
  void streamingGivesTheStepsThatCompilingDoes(@ForAll long seed) {
    String qasm =
        Programs.mirror(seed, 10, 40).qasm()
            + "gate long a, b { %s } long q[0], q[1]; long q[0], q[1];"
                .formatted("h a; t a; cx a, b;".repeat(900));
    List<Step> heard = new ArrayList<>();
    List<List<Step>> routines = new ArrayList<>();
    Schedule streamed =
        new LayeredStrategy()
            .stream(
                Programs.read(qasm),
                new Strategy.Target(3, 1e-3, 2, true, false, false),
                Settings.DEFAULTS,
                new Strategy.Sink() {
                  @Override
                  public void block(Role role) {}

                  @Override
                  public void routine(List<Step> steps) {
                    routines.add(steps);
                  }

                  @Override
                  public void step(Step step) {
                    heard.add(step);
                  }
                });
    Schedule compiled = Programs.compile(new LayeredStrategy(), qasm, 3);
    assertThat(heard).isEqualTo(compiled.steps());
    assertThat(routines).isNotEmpty().isEqualTo(compiled.routines());
    assertThat(streamed).isEqualTo(compiled.withSteps(List.of()));
  }

  @Test
  void aLongLoopStaysRolled() {
    Schedule schedule =
        Programs.compile(
            new LayeredStrategy(),
            "OPENQASM 3; qubit[2] q; for int i in [1:1000000] { t q[0]; h q[0]; cx q[0], q[1]; }",
            2);
    assertThat(Programs.count(schedule, InstructionKind.REPEAT)).isOne();
    assertThat(schedule.steps()).hasSizeLessThan(100);
  }

  @Test
  void aVariantRanksConstructionsByTheCostsThatItIsGiven() {
    Strategy.Variant variant =
        new LayeredStrategy()
            .variants(
                new Strategy.Target(4, 1e-3, 2, true, false, false),
                new Settings(Map.of("qweft.ranking", "cost")))
            .get(0);
    Program fan = Programs.read("qreg a[1]; qreg b[12]; h a; t a; cx a[0], b;");
    assertThat(Programs.count(variant.compile(fan, Strategy.Costs.COUNT), InstructionKind.GPPM))
        .isLessThan(
            Programs.count(
                variant.compile(fan, step -> -Strategy.Costs.COUNT.of(step)),
                InstructionKind.GPPM));
  }

  @Test
  void aScheduleThatGrowsPastTheLimitIsRefused() {
    Program program =
        Programs.read("OPENQASM 3; qubit[2] q; for int i in [1:1000] { t q[0]; h q[0]; }");
    assertThatThrownBy(
            () ->
                new LayeredStrategy()
                    .compile(
                        program,
                        new Strategy.Target(2, 1e-3, 2, true, false, false),
                        new Settings(Map.of("qweft.limits.steps", "10"))))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("qweft.limits.steps");
  }

  private static void assertRuns(Programs.Case test, int side) {
    ALL.forEach(
        strategy ->
            assertThat(Programs.results(Programs.compile(strategy, test.qasm(), side)))
                .as(strategy.name())
                .containsExactly(test.result()));
  }
}
