package org.qweft.host.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.estimate.Conditions;

class SweepTableTest {
  private static String csv(String program) {
    SweepTable.Line line =
        new SweepTable.Line(
            program,
            new Sweep.Row(
                Map.of("qweft.input.x", "-1"), new Conditions(Map.of()), null, Map.of(), "none"));
    return new SweepTable(List.of("qweft.input.x"), List.of(line)).csv().split("\n", 2)[1];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {"plain.qasm | plain.qasm", "=1+1 | '=1+1", "a,b | \"a,b\"", "a\"b | \"a\"\"b\""})
  void aNameStaysOneCellOfTextAndANumberStaysANumber(String program, String cell) {
    assertThat(csv(program)).startsWith(cell + ",-1,");
  }
}
