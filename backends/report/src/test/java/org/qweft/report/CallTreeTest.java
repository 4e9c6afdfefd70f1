package org.qweft.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qweft.api.estimate.CallCost;

class CallTreeTest {
  private static CallCost cost(String name, double nanos, CallCost... callees) {
    return new CallCost(name, BigInteger.TWO, BigInteger.TEN, nanos, List.of(callees), List.of());
  }

  @Test
  void calleesAreIndentedAndTheSmallOnesOnlyCounted() {
    assertThat(CallTree.lines(cost("", 1e9, cost("f", 5e8, cost("g", 2.5e8)), cost("h", 1e3))))
        .map(line -> line.stripTrailing().replaceAll("(?<=\\S) {2,}", "|"))
        .endsWith("    f|2|10|500 ms|50%", "      g|2|10|250 ms|25%", "    and 1 more");
  }
}
