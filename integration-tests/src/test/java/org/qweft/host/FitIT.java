package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Quantities;

/** The largest program that fits, judged by the estimates on both sides of it. */
class FitIT {

  private static final String ADDITION =
      Harness.ROOT.resolve("docs/examples/addition.qasm").toString();

  private static Harness.Result qweft(String command, String... more) {
    return Harness.qweft(
        Stream.concat(
                Stream.of(
                    command,
                    ADDITION,
                    "--set=qweft.hardware.error-rate=1e-4",
                    "--set=qweft.budget=0.01",
                    "--set=qweft.details=false"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void eachMachinesLargestSizeHasADesignAndTheNextHasNone() {
    String limit = "--set=qweft.limits.qubits=3500";
    JsonNode fit = qweft("fit", "--vary=n=1:1000", limit, "--format=json").json();
    assertThat(fit.at("/estimate/provenance/properties/qweft.input.n").asLong())
        .isEqualTo(fit.get("value").asLong());
    assertThat(fit.at("/estimate/physicalCounts/physicalQubits").asLong()).isBetween(1L, 3500L);
    assertThat(fit.at("/machines/patches/value").asLong()).isGreaterThan(4);
    for (String machine : List.of("patches", "yoked")) {
      JsonNode own = fit.at("/machines/" + machine);
      long value = own.get("value").asLong();
      String[] alone = {"--set=qweft.architecture=" + machine, "--set=qweft.machines=chosen"};
      assertThat(qweft("estimate", "--input=n=" + value, limit, alone[0], alone[1]).status())
          .isZero();
      assertThat(qweft("estimate", "--input=n=" + (value + 1), limit, alone[0], alone[1]).status())
          .isEqualTo(3);
      assertThat(own.at("/next/value").asLong()).isEqualTo(value + 1);
      assertThat(own.at("/next/limits").toString()).isEqualTo("[\"qweft.limits.qubits\"]");
    }
  }

  @Test
  void aRangeThatFitsWholeSaysSo() {
    assertThat(
            qweft(
                    "fit",
                    "--vary=qweft.input.n=2:3",
                    "--set=qweft.architecture=patches",
                    "--set=qweft.machines=chosen")
                .out())
        .containsPattern("surface-code patches\\*? +3 .*beyond the range")
        .contains("p = 1e-4, error budget 0.01, hardware profile default");
  }

  @Test
  void aRefusalNamesEveryMachinesNearestDesignAndOnlyTheLimitsThatAreSet() {
    Harness.Result refused = qweft("fit", "--vary=n=8:16", "--set=qweft.limits.runtime=1ms");
    assertThat(refused.status()).isEqualTo(3);
    assertThat(refused.err().split("With qweft.architecture=", -1))
        .hasSize(4)
        .allMatch(part -> part.contains("the nearest has"));
    assertThat(refused.err())
        .contains("qweft.limits.runtime")
        .doesNotContain("limits.qubits", "AODs", "mm^2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"n=5:2", "n=1.5:4", "n", "qweft.nothing=1:2", "m=1:2"})
  void aBadRangeIsRefused(String range) {
    assertThat(qweft("fit", "--vary=" + range).status()).isEqualTo(2);
  }

  @Test
  void explainTriesEveryPropertyOfTheHardwareThatHasACost() {
    JsonNode why =
        qweft(
                "explain",
                "--input=n=4",
                "--set=qweft.hardware.loss-rate=0.005",
                "--set=qweft.architecture=patches",
                "--set=qweft.machines=chosen",
                "--format=json")
            .json();
    List<String> tried =
        why.at("/explanation/levers").findValuesAsText("setting").stream()
            .map(setting -> setting.split("=", 2)[0])
            .toList();
    List<String> costly =
        why.at("/provenance/properties")
            .propertyStream()
            .filter(
                own ->
                    own.getKey().startsWith("qweft.hardware.")
                        && !own.getKey().matches(".*(aods-per-block|blocks-per-aod)")
                        && Quantities.number(own.getValue().asText()) > 0)
            .map(Map.Entry::getKey)
            .toList();
    assertThat(tried).containsAll(costly).startsWith("qweft.hardware.loss-rate");
  }
}
