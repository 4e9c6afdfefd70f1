package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Properties as MicroProfile Config specifies them, and with units. */
class ConfigurationIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "p=2e-4~qweft.hardware.error-rate=${p} | qweft.hardware.error-rate | 2e-4",
        "qweft.budget=${absent:0.25} | qweft.budget | 0.25",
        "qweft.budget=${SHARE} | qweft.budget | 0.125",
        "mp.config.profile=lab~qweft.budget=0.1~%lab.qweft.budget=0.2 | qweft.budget | 0.2",
        "qweft.budget=0.1~%lab.qweft.budget=0.2 | qweft.budget | 0.1",
        "qweft.budget= | qweft.budget | 1e-3",
        "qweft.frontier=YES | qweft.frontier | true",
        "qweft.details=off | qweft.details | false",
        "# none | qweft.input.theta | 0.5"
      })
  void aValueIsWhatTheSpecificationSays(String lines, String key, String value) throws IOException {
    Path file = Files.writeString(folder.resolve("a.properties"), lines.replace('~', '\n'));
    JsonNode rows =
        Harness.piped(
                "",
                Map.of("SHARE", "0.125", "QWEFT_INPUT_THETA", "0.5"),
                "config",
                "--format=json",
                "--config",
                file.toString())
            .json();
    assertThat(
            rows.valueStream()
                .filter(row -> row.get("key").asText().equals(key))
                .map(row -> row.get("value").asText()))
        .containsExactly(value);
  }

  @ParameterizedTest
  @CsvSource({
    "qweft.budget=${absent}, qweft.budget",
    "qweft.hardware.readout-time=3 um, with its unit",
    "qweft.budget=1 ms, between 0 and 1"
  })
  void aValueThatMeansNothingIsRefused(String setting, String cause) {
    Harness.Result result = Harness.qweft("config", "--set", setting);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(cause);
  }

  @Test
  void aVariableGivesAProgramItsInput() {
    JsonNode estimate =
        Harness.piped(
                "input float theta; qubit q; rz(theta) q;",
                Map.of("QWEFT_INPUT_THETA", "pi/4"),
                "estimate",
                "-",
                "--format=json",
                "--set=qweft.architecture=patches",
                "--set=qweft.machines=chosen")
            .json();
    assertThat(estimate.at("/logicalCounts/tCount").intValue()).isEqualTo(1);
  }

  @Test
  void aValueWithAUnitIsThatMuch() {
    assertThat(
            estimate(
                    "qweft.hardware.readout-time=1ms",
                    "qweft.hardware.site-spacing=0.015 mm",
                    "qweft.limits.runtime=30d")
                .get("physicalCounts"))
        .isEqualTo(
            estimate("qweft.hardware.readout-time=1000", "qweft.hardware.site-spacing=15")
                .get("physicalCounts"));
  }

  @Test
  void anAbsurdBareNumberGetsAWarning() {
    assertThat(estimate("qweft.hardware.readout-time=1e-3").at("/warnings/0").asText())
        .contains("write '1e-3 s'");
  }

  @Test
  void aStatedRoundIsAModel() {
    JsonNode estimate = estimate("qweft.hardware.round-time=2 ms");
    assertThat(estimate.at("/schedule/roundTime").doubleValue()).isEqualTo(2e6);
    assertThat(estimate.get("assumptions").toString())
        .contains("Model: every round is taken to last 2 ms");
  }

  @Test
  void anOutputIsCheckedBeforeTheWork() {
    assertThat(
            Harness.piped(
                    "this is no program",
                    Map.of(),
                    "sweep",
                    "-",
                    "-o",
                    folder.resolve("absent/a.csv").toString())
                .err())
        .contains("cannot write");
  }

  private static JsonNode estimate(String... settings) {
    return Harness.estimate(
        "qubit[2] q; h q[0]; cx q[0], q[1]; bit[2] c = measure q;",
        Stream.concat(
                Stream.of(settings),
                Stream.of(
                    "qweft.architecture=blocks", "qweft.machines=chosen", "qweft.details=false"))
            .toArray(String[]::new));
  }
}
