package org.qweft.compiler.magic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;

class DistillationTest {
  @Test
  void fifteenToOneFollowsBravyiAndKitaevsClosedForm() {
    double q = 1 - 2 * 0.05;
    assertThat(Protocol.FIFTEEN_TO_ONE.acceptance(0.05))
        .isCloseTo((1 + 15 * Math.pow(q, 8)) / 16, within(1e-12));
    assertThat(Protocol.FIFTEEN_TO_ONE.error(0.05))
        .isCloseTo(
            (1 - 15 * Math.pow(q, 7) + 15 * Math.pow(q, 8) - Math.pow(q, 15))
                / (2 + 30 * Math.pow(q, 8)),
            within(1e-12));
  }

  @Test
  void theMeanPassesToGatherABatchMatchASampling() {
    Random random = new Random(1);
    int passes = 0;
    for (int batch = 0; batch < 20_000; batch++) {
      for (long missing = 5; missing > 0; passes++) {
        missing = random.doubles(missing).filter(x -> x < 0.4).count();
      }
    }
    assertThat(Distillation.passesToGather(5, 0.4))
        .isCloseTo(passes / 20_000.0, withinPercentage(1));
  }
}
