package org.qweft.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({"0, 10, 0%", "1, 1000, <1%", "1, 3, 33%", "0, 0, 0%"})
  void aSmallShareIsNotShownAsNone(double part, double total, String shown) {
    assertThat(Units.percent(part, total)).isEqualTo(shown);
  }

  @Test
  void aCountIsExactUpToABillion() {
    assertThat(Units.count(999_999_999)).isEqualTo("999,999,999");
    assertThat(Units.count(BigInteger.TEN.pow(30))).isEqualTo("1e30");
  }

  @Test
  void aNameCannotSteerATerminal() {
    assertThat(Units.plain("a\u001b[2Jb\u202ec")).isEqualTo("a?[2Jb?c");
  }
}
