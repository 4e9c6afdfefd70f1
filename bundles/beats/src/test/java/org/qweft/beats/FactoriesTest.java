package org.qweft.beats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
      BeatClock.Source source = new BeatClock.Source(copies, period, 0);
      int demand = random.nextInt(4);
      int beats = 1 + random.nextInt(150);
      double ready = copies * random.nextDouble();
      Factories solved = new Factories(source, ready);
      Factories followed = new Factories(source, ready);
      double waits = 0;
      for (int beat = 0; beat < beats; beat++) {
        waits += followed.take(demand, 1, 1, beat);
      }

      assertThat(solved.take(demand, beats, 1, 0)).isCloseTo(waits, within(1e-8 * (1 + waits)));
      assertThat(solved.ready(beats)).isCloseTo(followed.ready(beats), within(1e-8));
      starved += waits > 0 ? 1 : 0;
    }
    assertThat(starved).isBetween(1000, 4000);
  }
}
