package org.qweft.machine.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;

class GoalTest {
  @ParameterizedTest
  @CsvSource({"0, 0, 1", "5, 0, 2", "0, 5, 3"})
  void theBudgetIsSplitAmongTheCausesThatAProgramHas(int t, int rotations, int parts) {
    assertThat(new Budget(0.06, counts(t, rotations)).part())
        .isCloseTo(0.06 / parts, within(1e-15));
  }

  @Test
  void aRotationTakesThreeTGatesForEachBitOfAccuracy() {
    // A third of the budget over 100 rotations is 1e-5, or 16.6 bits.
    assertThat(
            new Budget(3e-3, counts(0, 100)).tPerRotation(Goal.of(Settings.DEFAULTS).synthesis()))
        .isEqualTo(50);
  }

  @Test
  void aLimitOfZeroIsNoLimit() {
    Limits limits = Goal.of(new Settings(Map.of("qweft.limits.runtime", "2"))).limits();
    assertThat(limits.allow(new Figures(1e18, 7, 1e6, 0, 2e9, 0))).isTrue();
    assertThat(limits.allow(new Figures(1, 7, 1, 0, 2.1e9, 0))).isFalse();
  }

  @Property(tries = 100, seed = "1")
  void noPointBeatsOneOnTheFrontier(@ForAll long seed) {
    Random random = new Random(seed);
    List<double[]> points = Stream.generate(() -> random.doubles(2).toArray()).limit(30).toList();
    List<double[]> frontier = Objective.frontier(points, point -> point[0], point -> point[1]);
    assertThat(frontier)
        .allMatch(
            kept ->
                points.stream()
                    .noneMatch(other -> other[0] < kept[0] && other[1] < 0.99 * kept[1]));
    assertThat(points)
        .allMatch(
            point ->
                frontier.stream()
                    .anyMatch(kept -> kept[0] <= point[0] && 0.99 * kept[1] <= point[1]));
  }

  private static LogicalCounts counts(int t, int rotations) {
    return new LogicalCounts(
        1,
        BigInteger.valueOf(t),
        BigInteger.ZERO,
        BigInteger.valueOf(rotations),
        BigInteger.valueOf(rotations),
        BigInteger.ZERO);
  }
}
