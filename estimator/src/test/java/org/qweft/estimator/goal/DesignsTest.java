package org.qweft.estimator.goal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DesignsTest {
  private static final Objective VOLUME = new Objective(1, 1);

  private static Designs<String> design(String name, double qubits, double nanos) {
    return Designs.one(Bound.of(qubits, nanos, 0), name);
  }

  @Test
  void aSetWhoseBoundIsWorseIsNeverOpened() {
    Designs<String> costly =
        Designs.of(
            Bound.of(100, 100, 0),
            () -> {
              throw new AssertionError("opened");
            });
    assertThat(
            Designs.of(Bound.NOTHING, () -> List.of(costly, design("cheap", 10, 10)))
                .best(VOLUME, Limits.NONE))
        .contains("cheap");
  }

  @Test
  void ofEqualDesignsTheFirstIsTaken() {
    assertThat(
            Designs.of(
                    Bound.NOTHING, () -> List.of(design("first", 10, 20), design("second", 10, 20)))
                .best(VOLUME, Limits.NONE))
        .contains("first");
  }

  /** The slow design is a little nearer than the guess of the quick one, and misses the limit. */
  @Test
  void aLimitIsMetByADesignWhoseTimeWasOverstated() {
    Designs<String> guessed =
        Designs.of(Bound.of(10, 1100, 0), () -> List.of(design("quick", 10, 1000)));
    Designs<String> all =
        Designs.of(Bound.NOTHING, () -> List.of(design("slow", 9, 1050), guessed));

    assertThat(all.best(VOLUME, new Limits(10, 1000, Double.POSITIVE_INFINITY))).contains("quick");
    assertThat(all.best(VOLUME, new Limits(10, 900, Double.POSITIVE_INFINITY))).isEmpty();
  }

  @Property(tries = 300, seed = "1")
  void aBoundIsAtMostTheScoreOfADesignThatItHoldsFor(@ForAll long seed) {
    Random random = new Random(seed);
    double nanos = 1e6 * (1 + random.nextInt(1000));
    double fixed = 1 + random.nextInt(1000);
    double machines = 1 + random.nextInt(1000);
    Bound bound =
        new Bound(
            fixed + machines * random.nextDouble(),
            fixed,
            machines * nanos * random.nextDouble(),
            nanos * random.nextInt(2) * random.nextDouble(),
            nanos * (1 + random.nextDouble()),
            0);
    Limits tight = new Limits(fixed + machines, nanos, Double.POSITIVE_INFINITY);
    for (Objective objective : List.of(VOLUME, new Objective(1, 1e-3), new Objective(1e-2, 1))) {
      for (Limits limits : List.of(Limits.NONE, tight)) {
        assertThat(bound.score(objective, limits))
            .isLessThanOrEqualTo(objective.score(fixed + machines, nanos));
      }
    }
  }
}
