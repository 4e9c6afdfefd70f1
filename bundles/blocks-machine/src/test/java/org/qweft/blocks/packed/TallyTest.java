package org.qweft.blocks.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qweft.blocks.Schedules.branch;
import static org.qweft.blocks.Schedules.cnot;
import static org.qweft.blocks.Schedules.gppm;
import static org.qweft.blocks.Schedules.packed;
import static org.qweft.blocks.Schedules.repeat;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;

class TallyTest {
  @Test
  void nestedLoopsMultiplyExactly() {
    long passes = 1_000_000_000_007L;
    assertThat(new Tally(packed(repeat(passes, repeat(passes, gppm(0)))), 1).gppms().toBigInteger())
        .isEqualTo(BigInteger.valueOf(passes).pow(2));
  }

  @Test
  void aBranchCountsTheLargerFigureOfEachKind() {
    Tally tally =
        new Tally(
            packed(
                branch(
                    List.of(gppm(0), gppm(0), cnot(0, 1)),
                    List.of(gppm(0), cnot(0, 1), cnot(0, 1), cnot(0, 1)))),
            1);
    assertThat(tally.gppms().intValue()).isEqualTo(2);
    assertThat(tally.of(PackedSchedule.Counted.CNOT)).isEqualTo(3);
  }

  @Test
  void aLoopThatEndsOnAnOutcomeCountsTheGivenPasses() {
    assertThat(
            new Tally(packed(new Step.While(new Expr.Slot(0), List.of(gppm(0)), Site.NONE)), 2.5)
                .gppms())
        .isEqualByComparingTo("2.5");
  }

  @Test
  void gppmsOfOnePatternShareAShape() {
    assertThat(packed(gppm(0), gppm(1), gppm(2)).shapes).hasSize(1);
  }

  @Property(tries = 10, seed = "1")
  void noStepIsLostWhereChunksEnd(@ForAll @IntRange(min = 3000, max = 30_000) int count) {
    PackedSchedule packed = packed(Collections.nCopies(count, gppm(0)).toArray(Step[]::new));
    int entries = 0;
    for (PackedSteps.Chunk chunk : packed.root.chunks) {
      for (int at = 0; at < chunk.length; at += 1 + PackedSteps.arguments(chunk.code[at])) {
        entries++;
      }
    }
    assertThat(packed.root.chunks).hasSizeGreaterThan(1);
    assertThat(entries).isEqualTo(count);
  }

  @Property(tries = 50, seed = "1")
  void aPoolHandsOutItsMachinesAsAPriorityQueueDoes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int size) {
    Turns pool = new Turns(new double[size]);
    PriorityQueue<Double> queue = new PriorityQueue<>(Collections.nCopies(size, 0.0));
    new Random(seed)
        .doubles(50)
        .forEach(
            work -> {
              assertThat(pool.earliest()).isEqualTo(queue.element());
              pool.occupy(queue.element() + work);
              queue.add(queue.remove() + work);
            });
  }
}
