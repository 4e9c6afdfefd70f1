package org.qweft.kickmix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

class KickmixImporterTest {
  private static final String INPUTS =
      "REGISTER r0 \"a\"~APPEND_TO_REGISTER q0 r0~APPEND_TO_REGISTER q1 r0~APPEND_TO_REGISTER q2 r0~";

  private static Program read(String text) {
    return new KickmixImporter().read(Source.of("f", text.replace('~', '\n')), Settings.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource({
    "CCX q0 q1 q7, 1",
    "CCX q0 q1 q2, 0",
    "R q2~CCX q0 q1 q2, 1",
    "X q7~CCX q0 q1 q7, 0",
    "HMR q2 b0~CCX q0 q1 q2, 1",
    "R q2 if b0~CCX q0 q1 q2, 0"
  })
  void aToffoliIsAnAndOnlyOnAQubitThatIsSurelyInZero(String gates, int ands) {
    assertThat(read(INPUTS + gates).body())
        .filteredOn(own -> own instanceof Statement.Apply apply && apply.gate() == Gate.AND)
        .hasSize(ands);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "X q0~H q0|f:2:1: unknown instruction H",
        "CX q0 q0|f:1:7: CX is given the same qubit twice",
        "CX q0 b1|f:1:7: expected a qubit",
        "X q0 q1|f:1:6: expected the end of the line"
      })
  void aFaultIsNamedWhereItStands(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void aFileOfVersionOneIsWrittenBackAsItWas() throws IOException {
    String text =
        Files.readString(
            Path.of("../../integration-tests/src/test/resources/formats/kickmix-1.kmx"));
    Program program = read(text);
    List<String> lines = new ArrayList<>();
    new CircuitWriter(lines::add, new HashMap<>(), 1000).write(program.body());
    assertThat(lines)
        .filteredOn(line -> !line.startsWith("R "))
        .isNotEmpty()
        .isEqualTo(text.lines().filter(line -> !line.matches("(#|APPEND|R).*")).toList());
  }
}
