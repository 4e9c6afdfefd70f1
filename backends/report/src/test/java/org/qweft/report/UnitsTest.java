package org.qweft.report;

import static org.assertj.core.api.Assertions.assertThat;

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
  void aNameCannotSteerATerminal() {
    assertThat(Units.plain("a\u001b[2Jb\u202ec")).isEqualTo("a?[2Jb?c");
  }
}
