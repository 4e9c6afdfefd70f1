package org.qweft.blocks.packed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TurnsTest {
  @Test
  void keepsTheTimesThatAPlainSortedArrayWould() {
    Random random = new Random(1);
    for (int size = 1; size < 12; size++) {
      double[] plain = new double[size];
      Turns pool = new Turns(plain);
      for (int now = 0; now < 300; now++) {
        if (random.nextBoolean()) {
          double from = now - random.nextInt(20);
          int taken =
              (int) Math.max(0, Arrays.stream(plain).filter(time -> time <= from).count() - 1);
          plain[taken] = Math.max(from, plain[taken]) + random.nextInt(20);
          pool.occupy(from, plain[taken]);
        } else {
          double[] longer =
              random.ints(1 + random.nextInt(size), -10, 10).sorted().asDoubleStream().toArray();
          for (int i = 0; i < longer.length; i++) {
            plain[i] = Math.max(plain[i], now + longer[i]);
          }
          pool.keep(now, longer);
        }
        Arrays.sort(plain);
        assertThat(pool.times()).containsExactly(plain);
      }
    }
  }
}
