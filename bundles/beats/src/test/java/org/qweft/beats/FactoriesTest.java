package org.qweft.beats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.PriorityQueue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.machine.Stock;

class FactoriesTest {
  /** Blocks take their states from a {@link Stock}, so this ties the two machines to one model. */
  @Test
  void aRunOfEqualBeatsWaitsAsLongAsSingleTakesFromAStockDo() {
    Random random = new Random(1);
    int starved = 0;
    for (int trial = 0; trial < 5000; trial++) {
      int copies = 1 + random.nextInt(40);
      double period = Math.pow(10, 4 * random.nextDouble() - 1);
      int demand = 1 + random.nextInt(3);
      int beats = 1 + random.nextInt(150);
      double empty = Stock.FULL;
      double now = 0;
      for (int beat = 0; beat < beats; beat++) {
        empty = Stock.take(empty, now, (double) demand / copies, period);
        now = Math.max(now, empty) + 1;
      }
      double waits = now - beats;

      assertThat(solved(copies, period, demand, beats))
          .isCloseTo(waits, within(1e-6 * (1 + waits)));
      starved += waits > 1e-9 ? 1 : 0;
    }
    assertThat(starved).isBetween(1000, 4500);
  }

  /** The mean is followed, so the model is best where the copies are many. */
  @ParameterizedTest
  @CsvSource({"1, 20, 1", "8, 20, 1", "30, 20, 3", "100, 20, 8", "200, 20, 4", "400, 50, 8"})
  void aRunLastsAsLongAsOneWhoseFactoriesRetryAtRandom(int copies, double period, int demand) {
    int beats = 20_000;
    assertThat(beats + solved(copies, period, demand, beats))
        .isCloseTo(simulated(copies, period, demand, beats), withinPercentage(5));
  }

  private static double solved(int copies, double period, int demand, int beats) {
    return new Factories(new BeatClock.Source(copies, period, 0), copies).take(demand, beats, 1, 0);
  }

  /** Each copy makes short attempts until one succeeds, and then holds its state. */
  private static double simulated(int copies, double period, int demand, int beats) {
    Random random = new Random(copies);
    double attempt = period / 200;
    PriorityQueue<Double> ready = new PriorityQueue<>(Collections.nCopies(copies, 0.0));
    double now = 0;
    for (int beat = 0; beat < beats; beat++) {
      for (int state = 0; state < demand; state++) {
        now = Math.max(now, ready.remove());
        double done = now + attempt;
        while (random.nextDouble() > attempt / period) {
          done += attempt;
        }
        ready.add(done);
      }
      now++;
    }
    return now;
  }
}
