package org.qweft.estimator.goal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qweft.estimator.Estimates;

class ShortlistTest {
  /** A schedule with one design. It has so many qubits on the sample and on the whole. */
  private record Schedule(String name, double sample, double whole) {}

  private static final double SHORT = 10_000;
  private static final double NO_DESIGN = Double.POSITIVE_INFINITY;

  private final List<String> compiled = new ArrayList<>();

  private static Designs<Schedule> design(Schedule schedule, double qubits) {
    return Designs.one(qubits == NO_DESIGN ? Bound.EMPTY : Bound.of(qubits, 1e9, 0), schedule);
  }

  private Designs<Schedule> choose(Goal goal, double gates, Schedule... schedules) {
    Shortlist<Schedule> shortlist = new Shortlist<>(goal, schedule -> schedule);
    List<Designs<Schedule>> offered =
        Stream.of(schedules)
            .map(
                own ->
                    shortlist.offer(
                        own,
                        design(own, own.sample()),
                        Optional.of(
                            new Shortlist.Whole<>(
                                () -> {
                                  compiled.add(own.name());
                                  return design(own, own.whole());
                                },
                                gates))))
            .toList();
    return shortlist.choose(Designs.of(Bound.NOTHING, () -> offered));
  }

  private Optional<String> best(Goal goal, double gates, Schedule... schedules) {
    return choose(goal, gates, schedules).best(goal.objective(), goal.limits()).map(Schedule::name);
  }

  private static Goal goal(String... properties) {
    return Goal.of(Estimates.settings(properties));
  }

  @Test
  void theWholesDecideBetweenSamplesThatAreNear() {
    assertThat(
            best(
                goal(),
                SHORT,
                new Schedule("flattered", 100, 115),
                new Schedule("wronged", 120, 105),
                new Schedule("far", 200, 200)))
        .contains("wronged");
    assertThat(compiled).containsExactly("flattered", "wronged");
  }

  @Test
  void aFarSampleGetsItsTurnIfTheBestWasFarOut() {
    assertThat(best(goal(), SHORT, new Schedule("a", 100, 300), new Schedule("b", 200, 210)))
        .contains("b");
  }

  @Test
  void aVeryLongProgramIsCompiledAgainOnlyForAClearGain() {
    assertThat(
            best(
                goal(),
                500_000,
                new Schedule("misses the budget", 99, NO_DESIGN),
                new Schedule("needs a larger code", 100, 140),
                new Schedule("holds", 101, 104),
                new Schedule("near", 102, 100)))
        .contains("holds");
    assertThat(compiled).containsExactly("misses the budget", "needs a larger code", "holds");
  }

  @Test
  void aLimitThatOnlyAWholeMeetsIsMet() {
    assertThat(
            best(
                goal("limits.qubits=100"),
                1e6,
                new Schedule("a", 105, 104),
                new Schedule("b", 110, 99)))
        .contains("b");
  }

  @Test
  void theNearestToALimitIsAWholeDesign() {
    Goal goal = goal("limits.qubits=10");
    Designs<Schedule> chosen =
        choose(goal, SHORT, new Schedule("a", 100, 100), new Schedule("b", 110, 110));
    assertThat(chosen.best(goal.objective(), goal.limits())).isEmpty();
    assertThat(chosen.nearest(goal.limits())).map(Schedule::name).contains("a");
    assertThat(compiled).containsExactly("a");
  }
}
