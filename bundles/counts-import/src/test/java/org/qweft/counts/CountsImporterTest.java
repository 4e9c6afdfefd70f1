package org.qweft.counts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;

class CountsImporterTest {
  private static Program read(String json) {
    return new CountsImporter().read(Source.of("counts.json", json), Settings.DEFAULTS);
  }

  @Test
  void theStandInKeepsTheStatedCountsHoweverLargeTheyAre() {
    Program program = read("{\"numQubits\": 50, \"cczCount\": 1e15, \"tCount\": 7}");
    assertThat(program.statedCounts().orElseThrow().cczCount()).isEqualTo(BigInteger.TEN.pow(15));
    assertThat(program.body()).hasSizeLessThan(1000);
  }

  @Test
  void onlyStatedLocalityLeavesQubitsInAStore() {
    String counts = "{\"numQubits\": 500, \"cczCount\": 1e6%s}";
    assertThat(read(counts.formatted("")).registers()).hasSizeLessThan(2);
    assertThat(
            read(counts.formatted(", \"numComputeQubits\": 40, \"readFromMemoryCount\": 1e4"))
                .registers())
        .hasSizeGreaterThan(1);
  }

  @Test
  void aNegativeCountIsRefusedByName() {
    assertThatThrownBy(() -> read("{\"numQubits\": 5, \"tCount\": -1}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("tCount");
  }
}
