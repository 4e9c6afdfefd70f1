package org.qweft.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0",
    "0.001, 1e-3, 1e-3",
    "0.0254, 0.0254, 2.5e-2",
    "0.5, 0.5, 0.5",
    "1234, 1230, 1200",
    "1.5e10, 1.5e10, 15000000000",
    "2e-20, 2e-20, 2e-20"
  })
  void aNumberHasThreeDigitsOrTwo(double value, String three, String two) {
    assertThat(Quantities.digits(value)).isEqualTo(three);
    assertThat(Quantities.brief(value)).isEqualTo(two);
  }

  @Test
  void aCountIsExactUpToABillion() {
    assertThat(Quantities.count(999_999_999)).isEqualTo("999,999,999");
    assertThat(Quantities.count(BigInteger.TEN.pow(30))).isEqualTo("1e30");
  }
}
