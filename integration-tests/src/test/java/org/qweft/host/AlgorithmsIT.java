package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The built-in algorithms, through compiled schedules. The full sizes are in the benchmark
 * algorithms.py.
 */
class AlgorithmsIT {
  private static final String CURVE =
      Harness.ROOT.resolve("docs/examples/small-curve.json").toString();

  private static Harness.Result qweft(String input, String machine, String... arguments) {
    return Harness.piped(
        input.replace('\'', '"'),
        Map.of(),
        Stream.concat(
                Arrays.stream(arguments),
                Stream.of(
                    "--set=qweft.architecture=" + machine,
                    "--set=qweft.machines=chosen",
                    "--set=qweft.details=false",
                    "--set=qweft.budget=0.1"))
            .toArray(String[]::new));
  }

  @Test
  void aRunFindsTheKeyOnTheSmallCurve() {
    JsonNode answer =
        qweft("", "patches", "run", CURVE, "--shots=4", "--seed=1", "--input=window=3")
            .json()
            .get("answer");
    assertThat(answer.get("key").asInt()).isEqualTo(123);
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "memory", "patches", "yoked"})
  void aPointAdditionGivesTheSumOnEachMachine(String machine) {
    String addition =
        "{'algorithm': 'ec-add', 'p': 43, 'points': [[2, 12], [7, 7]], 'point': [13, 21], 'address': 1}";
    assertThat(
            qweft(addition, machine, "run", "-", "--shots=2").json().at("/answer/sum").toString())
        .isEqualTo("[38,21]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "yoked"})
  void factoringPassesVerify(String machine) {
    Harness.Result result =
        qweft("{'algorithm': 'rsa', 'modulus': 3127, 'lanes': 2}", machine, "verify", "-");
    assertThat(result.out()).as(result.err()).contains("are right", "the whole exponentiation");
  }

  /** The exact ground energy of the torus is -4 - 4 sqrt 2. */
  @Test
  void phaseEstimationFindsTheGroundEnergyOfOneSquare() {
    JsonNode answer =
        qweft(
                "{'algorithm': 'hubbard', 'side': 2, 'error': 0.25}",
                "patches",
                "run",
                "-",
                "--shots=24",
                "--seed=1")
            .json()
            .get("answer");
    assertThat(answer.get("energy").asDouble()).isCloseTo(-4 - 4 * Math.sqrt(2), within(0.25));
  }

  @Test
  void anAdditionWhoseTablesAreMadeOnDemandExportsAsKickmix(@TempDir Path folder) {
    Path file = folder.resolve("addition.kmx");
    qweft(
        "{'algorithm': 'ec-add', 'p': 43, 'points': [[2, 12], [7, 7]]}",
        "patches",
        "compile",
        "-",
        "--backend=kickmix",
        "-o",
        file.toString());
    assertThat(
            qweft(
                    "",
                    "patches",
                    "run",
                    file.toString(),
                    "--shots=1",
                    "--input=address=1",
                    "--input=x=13",
                    "--input=y=21")
                .json()
                .get("counts")
                .fieldNames()
                .next())
        .isEqualTo("010101 100110 1");
  }

  @Test
  void anEstimateHasTheParametersAndAllShots() {
    JsonNode estimate =
        qweft(
                "{'algorithm': 'rsa', 'bits': 2048}",
                "patches",
                "estimate",
                "-",
                "--format=json",
                "--input=bits=32")
            .json();
    assertThat(estimate.at("/algorithm/name").asText()).isEqualTo("rsa");
    assertThat(estimate.at("/algorithm/parameters/bits").asInt()).isEqualTo(32);
    assertThat(estimate.at("/algorithm/shots").asDouble()).isBetween(9.0, 9.5);
    assertThat(estimate.at("/algorithm/runtime").asDouble())
        .isEqualTo(
            estimate.at("/algorithm/shots").asDouble()
                * estimate.at("/physicalCounts/runtime").asDouble());
    assertThat(estimate.get("modelledShare").asDouble()).isZero();
  }

  @Test
  void theListHasEveryAlgorithmAndAnUnknownInputIsRefused() {
    assertThat(Harness.qweft("algorithms", "--format=json").json().findValuesAsText("algorithm"))
        .containsOnly("ec-add", "ec-log", "rsa", "hubbard");
    assertThat(qweft("", "patches", "estimate", CURVE, "--input=lanes=2").err())
        .startsWith("qweft.input.lanes: ec-log has no parameter 'lanes'");
  }
}
