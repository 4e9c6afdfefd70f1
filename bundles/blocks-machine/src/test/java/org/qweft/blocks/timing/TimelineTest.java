package org.qweft.blocks.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qweft.blocks.Schedules.branch;
import static org.qweft.blocks.Schedules.cnot;
import static org.qweft.blocks.Schedules.gppm;
import static org.qweft.blocks.Schedules.measure;
import static org.qweft.blocks.Schedules.prepare;
import static org.qweft.blocks.Schedules.repeat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.floor.Transit;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.Schedules;
import org.qweft.blocks.packed.Turns;

/** Every expected time is added up by hand from these durations. */
class TimelineTest {
  private static final double ROUND = 10;
  private static final double PREPARATION = 70;
  private static final double READOUT = 5;
  private static final double DECODING = 3;
  private static final double TRANSLATION = 4;
  private static final double MAKING = 100;
  private static final double PERIOD = 1000;
  private static final double APPROACH = 2;
  private static final double VISIT = 1;
  private static final double CNOT = 2 * APPROACH + VISIT + ROUND;

  private record EvenFloor(double visit, double hop) implements HardwareModel.Floor {
    @Override
    public double visit(Transit approach) {
      return visit;
    }

    @Override
    public double receiving(int patches) {
      return 0;
    }

    @Override
    public Transit trip() {
      return new Transit(APPROACH, 0);
    }

    @Override
    public double meanOfTrips(ToDoubleFunction<Transit> figure) {
      return figure.applyAsDouble(trip());
    }

    @Override
    public Transit crossing() {
      return trip();
    }

    @Override
    public double approach(int from, int to) {
      return APPROACH;
    }
  }

  @Test
  void stepsOnDifferentBlocksOverlap() {
    assertThat(time(1, prepare(0), prepare(1), prepare(2))).isEqualTo(PREPARATION);
  }

  @Test
  void aCnotWaitsForBothBlocksAndEndsWhenTheTravellerIsHome() {
    assertThat(time(1, prepare(1), cnot(0, 1))).isEqualTo(PREPARATION + CNOT);
  }

  @Test
  void aGuardedStepWaitsForItsOutcomeToBeDecoded() {
    assertThat(time(1, measure(0), new Step.Translate(1, 1, 0, 0, Site.NONE)))
        .isEqualTo(READOUT + DECODING + TRANSLATION);
  }

  @Test
  void aPauliInTheFrameHoldsUpNoGate() {
    assertThat(
            time(
                1,
                measure(2),
                new Step.Frame(0, new Cell(0, 0), Basis.X, new Expr.Slot(0), Site.NONE),
                cnot(0, 1)))
        .isEqualTo(CNOT);
  }

  @Test
  void gppmsTakeTurnsAtOneAncillaFactoryAndOverlapAtTwo() {
    double one = MAKING + APPROACH + VISIT + ROUND;
    assertThat(time(2, gppm(0), gppm(1))).isEqualTo(one);
    assertThat(time(1, gppm(0), gppm(1))).isEqualTo(MAKING + 2 * APPROACH + VISIT + READOUT + one);
  }

  @Test
  void aSecondBatchOfMagicStatesComesAPeriodAfterTheFirst() {
    Step supply = new Step.Supply(MagicState.T, List.of(3), Site.NONE);
    assertThat(time(1, supply, measure(3), supply)).isEqualTo(PERIOD + APPROACH + VISIT);
  }

  @Test
  void aBranchTakesItsLongerArm() {
    assertThat(time(1, branch(List.of(cnot(0, 1)), List.of(prepare(0))))).isEqualTo(PREPARATION);
  }

  @Test
  void aLoopWaitsForAllThatCameBefore() {
    assertThat(time(1, prepare(2), repeat(1_000_000, cnot(0, 1))))
        .isEqualTo(PREPARATION + 1e6 * CNOT);
  }

  @Property(tries = 100, seed = "1")
  void aRolledLoopIsNeverQuickerThanItsUnrolledForm(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int factories) {
    Step[] body = random(seed);
    Step[] unrolled =
        Collections.nCopies(20, body).stream().flatMap(Arrays::stream).toArray(Step[]::new);
    assertThat(time(factories, repeat(20, body))).isGreaterThanOrEqualTo(time(factories, unrolled));
  }

  @Property(tries = 100, seed = "1")
  void anotherAncillaFactoryNeverSlowsARun(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int factories) {
    assertThat(time(factories + 1, random(seed)))
        .isLessThanOrEqualTo(time(factories, random(seed)));
  }

  private static Step[] random(long seed) {
    return new Random(seed)
        .ints(8, 0, 6)
        .mapToObj(i -> i < 3 ? gppm(i) : cnot(i % 3, (i + 1) % 3))
        .toArray(Step[]::new);
  }

  private static double time(int ancillaFactories, Step... steps) {
    Durations.Ancilla ancilla = new Durations.Ancilla(MAKING, ROUND, DECODING, false);
    int[] sizes = new int[Turns.KINDS];
    double[] periods = new double[Turns.KINDS];
    sizes[Turns.ANCILLA] = ancillaFactories;
    sizes[Turns.of(MagicState.T)] = 1;
    periods[Turns.of(MagicState.T)] = PERIOD;
    return new Timeline(
            Schedules.packed(steps),
            1,
            new Durations(
                ROUND,
                PREPARATION,
                PREPARATION,
                READOUT,
                DECODING,
                0,
                0,
                TRANSLATION,
                List.of(ancilla),
                ancilla,
                ancilla,
                ancilla,
                MAKING),
            new Resources(sizes, periods, new int[Turns.KINDS], new EvenFloor(VISIT, 0), 0, 1),
            true,
            Timeline.Detail.NONE)
        .once();
  }
}
