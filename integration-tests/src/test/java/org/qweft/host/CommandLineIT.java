package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineIT {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      qreg q[2];~h q[0] q[1];  | qweft.budget=0.1                 | 2 | <stdin>:2:8: expected ';'
      qreg q[2];~  foo q[0];   | qweft.budget=0.1                 | 2 | <stdin>:2:3: unknown gate foo
      qreg q[2];~h q[12];      | qweft.budget=0.1                 | 2 | <stdin>:2:3: q[12] is out of range: q has 2 qubits
      qreg q[2];               | qweft.budjet=0.1                 | 2 | qweft.budjet: unknown property: did you mean qweft.budget?
      qreg q[2];               | qweft.budget=2                   | 2 | qweft.budget: '2' is not a number between 0 and 1
      qreg q[2];               | qweft.code=118,9,4               | 2 | qweft.code: there is no code
      qreg q[2];               | qweft.error-model=magic          | 2 | qweft.error-model: 'magic' is not one of
      qreg q[2];               | qweft.hardware.error-rate=2e-2   | 3 | No code meets the budget 1e-3 at error rate 2e-2: the threshold is
      qreg q[2]; t q;          | qweft.hardware.error-rate=8e-3   | 3 | The search found no design that meets the budget 1e-3 at error rate 8e-3: the nearest
      qreg q[2]; t q;          | qweft.limits.qubits=1000         | 3 | The search found no design that meets the limits: the nearest has
          {"numQubits": 2,~"t": 1} | qweft.budget=0.1                 | 2 | <stdin>:2:1: unknown key 't'
      """)
  void badInputGetsOneLineAndLeavesTheOutputAlone(
      String program, String property, int status, String message, @TempDir Path folder)
      throws IOException {
    Path out = Files.writeString(folder.resolve("out.json"), "precious");
    Harness.Result result =
        Harness.piped(
            program.replace('~', '\n'),
            Map.of(),
            "compile",
            "-",
            "-o",
            out.toString(),
            "--set",
            property);
    assertThat(result.err()).startsWith(message).hasLineCount(1);
    assertThat(result.status()).isEqualTo(status);
    assertThat(out).hasContent("precious");
    assertThat(folder.toFile().list()).containsExactly("out.json");
  }

  @Test
  void filesThatCannotBeUsedAreNamed(@TempDir Path folder) throws IOException {
    String program = Files.copy(Path.of(Harness.ADDER), folder.resolve("a.qasm")).toString();
    assertThat(Harness.qweft("estimate", "absent.qasm"))
        .isEqualTo(new Harness.Result(2, "", "absent.qasm: no such file or folder\n"));
    assertThat(Harness.qweft("compile", program, "-o", program).err())
        .contains("this is the input file");
    assertThat(Harness.qweft("compile", program, "-o", folder + "/no/such.json").err())
        .contains("such.json: cannot write");
  }

  @Test
  void setBeatsTheEnvironmentWhichBeatsTheFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("c.properties"),
            "qweft.budget=0.1\nqweft.objective=time\nqweft.loop-passes=7\n");
    JsonNode rows =
        Harness.piped(
                "",
                Map.of("QWEFT_BUDGET", "0.2", "QWEFT_OBJECTIVE", "qubits"),
                "config",
                "--format",
                "json",
                "--config",
                file.toString(),
                "--set",
                "qweft.budget=0.3")
            .json();
    assertThat(
            rows.valueStream()
                .filter(row -> !row.get("origin").asText().equals("default"))
                .map(row -> row.get("value").asText() + " " + row.get("origin").asText()))
        .containsExactly("0.3 --set", "7 --config", "qubits environment");
    assertThat(Harness.piped("", Map.of("QWEFT_BUDGTE", "0.2"), "config").status()).isEqualTo(2);
    assertThat(
            Harness.qweft(
                    "config",
                    "--config",
                    Files.writeString(file, "# mine\nqweft.budget=lots").toString())
                .err())
        .startsWith(file + ":2:1: qweft.budget");
  }

  @Test
  void aDamagedScheduleIsRefusedWhereItIsDamaged() {
    String saved =
        Harness.qweft("compile", Harness.PROGRAMS.resolve("teleport.qasm").toString()).out();
    String damaged =
        saved.replaceFirst("\"op\":\"prepare\",\"block\":0", "\"op\":\"prepare\",\"block\":99");
    assertThat(Harness.piped(damaged, Map.of(), "run", "-").err())
        .startsWith("<stdin>:4:25: expected a whole number from 0 to");
    assertThat(
            Harness.piped(
                    saved.replaceFirst("\"version\":3", "\"version\":7"), Map.of(), "run", "-")
                .err())
        .contains(":2:11: this qweft reads schedules of version 1");
    assertThat(
            Harness.piped(saved.replaceFirst("\\{\"op\":\"gppm\".*\n", ""), Map.of(), "run", "-")
                .err())
        .contains("which no step has written");
  }

  @Test
  void anExternIsEstimatedButNotRun() {
    String program = "extern vote(bit) -> bit; qubit q; bit b = measure q;\nif (vote(b)) t q;";
    assertThat(Harness.estimate(program).at("/logicalCounts/tCount").intValue()).isOne();
    assertThat(Harness.piped(program, Map.of(), "run", "-").err())
        .startsWith("<stdin>:2:1: the extern vote");
  }

  @Test
  void askingForCostsBySourceChangesNoDesign() {
    assertThat(
            Harness.qweft("estimate", Harness.ADDER, "--format=json", "--by-source")
                .json()
                .get("machines"))
        .isEqualTo(
            Harness.qweft("estimate", Harness.ADDER, "--format=json").json().get("machines"));
  }

  @Test
  void theTextReportFitsOneScreen() {
    List<String> lines = Harness.qweft("estimate", Harness.ADDER).out().lines().toList();
    assertThat(lines).hasSizeLessThanOrEqualTo(46);
    assertThat(lines.subList(1, lines.size())).allMatch(line -> line.length() <= 110);
  }
}
