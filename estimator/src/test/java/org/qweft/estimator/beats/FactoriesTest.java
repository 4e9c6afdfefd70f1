package org.qweft.estimator.beats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FactoriesTest {
  @Test
  void solvesARunOfEqualBeatsAsIfItFollowedThem() {
    Random random = new Random(1);
    int starved = 0;
    for (int trial = 0; trial < 5000; trial++) {
      int copies = 1 + random.nextInt(40);
      double period = Math.pow(10, 4 * random.nextDouble() - 1);
      Factories factories =
          new Factories(List.of(new BeatClock.Source(copies, period, 0)), new double[] {1});
      int demand = random.nextInt(4);
      int beats = 1 + random.nextInt(150);
      double[] solved = {copies * random.nextDouble()};
      double[] followed = solved.clone();
      double waits = 0;
      for (int beat = 0; beat < beats; beat++) {
        waits += factories.take(followed, new BeatList.Beats(0, 1, demand, 0), 0);
      }

      assertThat(factories.take(solved, new BeatList.Beats(0, beats, demand, 0), 0))
          .isCloseTo(waits, within(1e-8 * (1 + waits)));
      assertThat(solved[0]).isCloseTo(followed[0], within(1e-8));
      starved += waits > 0 ? 1 : 0;
    }
    assertThat(starved).isBetween(1000, 4000);
  }
}
