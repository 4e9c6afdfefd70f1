package org.qweft.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ProfileTest {
  /** The time of a run in which each window lasts as long as its path or its one pool. */
  private static double time(Profile profile, double units) {
    return IntStream.range(0, profile.windows())
        .mapToDouble(window -> Math.max(profile.path(window), profile.work(0, window) / units))
        .sum();
  }

  @Test
  void aLoopCountsOnceForEachPass() {
    Profile body = new Profile.Builder(1).add(2, 10).build();
    Profile run = new Profile.Builder(1).add(5, 0).add(body, 1000).build();
    assertThat(run.path()).isEqualTo(2005);
    assertThat(time(run, 2)).isEqualTo(5005);
  }

  @Property(tries = 30, seed = "1")
  void manyWindowsOfAFewKindsAreMergedWithNoLoss(@ForAll long seed) {
    Random random = new Random(seed);
    double[] loads = random.doubles(6, 0, 20).toArray();
    Profile.Builder builder = new Profile.Builder(1);
    double expected = 0;
    for (int window = 0; window < 500; window++) {
      double path = 1 + random.nextInt(100);
      double work = path * loads[random.nextInt(loads.length)];
      builder.add(path, work);
      expected += Math.max(path, work / 7);
    }
    Profile profile = builder.build();
    assertThat(profile.windows()).isLessThanOrEqualTo(Profile.WINDOWS);
    assertThat(time(profile, 7)).isCloseTo(expected, withinPercentage(1e-6));
  }
}
