package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Source;
import org.qweft.api.service.CodeCatalogue;

class CalibrationIT {
  private static final String IDLE = "qreg q[9]; creg c[9]; measure q -> c;";
  private static final String GATES =
      "qreg q[2]; creg c[2]; h q[0]; barrier q; cx q[0], q[1]; barrier q; s q[1]; h q; measure q -> c;";
  private static final Path SHIPPED =
      Harness.ROOT.resolve("estimator/calibration/calibration.json");

  @Test
  void theCommandPassesItsTests() throws Exception {
    assertThat(Python.pytest("backends/stim/src/main/resources", "backends/stim/tests"))
        .containsPattern("\\d+ passed")
        .doesNotContain("skipped");
  }

  /**
   * The fit is Python's and the estimate Java's, so this compares the one with the other's samples.
   */
  @Test
  void anIdleBlockFailsAboutAsOftenAsItWasSampledTo() {
    JsonNode estimate =
        Harness.estimate(
            IDLE,
            "qweft.code=117,9,4",
            "qweft.hardware.error-rate=2e-3",
            "qweft.hardware.coherence-time=1e30");
    double rounds =
        estimate.at("/physicalCounts/runtime").doubleValue()
            / estimate.at("/schedule/roundTime").doubleValue();
    // 61 of 5,623 shots of four rounds failed, and each basis sees half of the failures.
    assertThat(estimate.at("/errors/total").doubleValue() / rounds)
        .isCloseTo(2 * 61.0 / 5623 / 4, withinPercentage(50));
  }

  @Test
  void anEstimateSaysHowFarItExtrapolatesAndLiesInItsRange() {
    JsonNode estimate =
        Harness.estimate("qreg q[4]; x q; cx q[0], q[1]; s q[1];", "qweft.budget=1e-16");
    assertThat(estimate.get("assumptions").toString()).contains("times the largest sampled");
    assertThat(estimate.at("/code/d").intValue())
        .isGreaterThan(estimate.at("/uncertainty/best/code/d").intValue())
        .isLessThanOrEqualTo(estimate.at("/uncertainty/worst/code/d").intValue());
    assertThat(estimate.at("/errors/total").doubleValue())
        .isStrictlyBetween(
            estimate.at("/uncertainty/chosenError/best").doubleValue(),
            estimate.at("/uncertainty/chosenError/worst").doubleValue());
  }

  @Test
  void aCodeWithinTheSampledSizesIsStillAnExtrapolationBelowTheSampledFailures() {
    assertThat(Harness.estimate(IDLE, "qweft.code=1017,9,13").get("assumptions").toString())
        .contains("decades below the samples");
  }

  @Test
  void aCalibrationOfFormatVersionOneStillOpens() {
    Path stored = Harness.PROGRAMS.resolve("../formats/calibration-1.json");
    assertThat(Harness.estimate(IDLE, "qweft.calibration=" + stored).get("assumptions").toString())
        .contains("calibration-1.json");
    JsonNode estimate =
        Harness.estimate(
            IDLE,
            "qweft.calibration=" + stored,
            "qweft.code=117,9,4",
            "qweft.hardware.coherence-time=1e30",
            "qweft.hardware.profile=ideal-moves");
    double rounds =
        estimate.at("/physicalCounts/runtime").doubleValue()
            / estimate.at("/schedule/roundTime").doubleValue();
    double weight =
        Harness.ENGINE
            .services()
            .first(CodeCatalogue.class)
            .named(Source.of("code", "117,9,4"), false)
            .checkWeight();
    // The file's five coefficients, at k = 9, h = 2 and p = 1e-3.
    assertThat(Math.log(estimate.at("/errors/total").doubleValue() / rounds))
        .isCloseTo(
            -9.05432
                + 0.092513 * Math.log(9)
                + 4.962717 * 2
                + 1.038542 * 2 * Math.log(1e-3)
                + 4.619512 * Math.log(weight),
            Offset.offset(1e-3));
  }

  /** The figures are those that release 8e3d0b0 gives with this file. */
  @ParameterizedTest
  @CsvSource({
    "'qweft.code=117,9,4', 0.00527791",
    "'qweft.code=1305,9,15', 7.11952e-08",
    "qweft.architecture=patches, 0.000273916"
  })
  void aCalibrationOfFormatVersionTwoGivesTheRatesThatItDid(String machine, double error) {
    Path stored = Harness.PROGRAMS.resolve("../formats/calibration-2.json");
    String program = machine.endsWith("patches") ? GATES : IDLE;
    JsonNode estimate =
        Harness.estimate(
            program, "qweft.calibration=" + stored, machine, "qweft.hardware.profile=ideal-moves");
    assertThat(estimate.at("/errors/total").doubleValue()).isCloseTo(error, withinPercentage(0.01));
  }

  @Test
  void aCalibrationThatOnlyAddsCurvesKeepsTheShippedLaws(@TempDir Path folder) throws IOException {
    JsonNode file =
        Harness.JSON.readTree(Harness.PROGRAMS.resolve("../formats/calibration-3.json").toFile());
    file.get("laws").forEach(law -> ((ObjectNode) law).putArray("codes"));
    Path few = Files.writeString(folder.resolve("few.json"), file.toString());
    assertThat(
            Harness.estimate(IDLE, "qweft.calibration=" + few, "qweft.code=1017,9,13")
                .at("/errors/total")
                .doubleValue())
        .isCloseTo(
            Harness.estimate(IDLE, "qweft.code=1017,9,13").at("/errors/total").doubleValue(),
            withinPercentage(1e-6));
  }

  @Test
  void aCalibrationOfFormatVersionThreeOpensWithItsLawsAndItsCurve() {
    Path stored = Harness.PROGRAMS.resolve("../formats/calibration-3.json");
    for (String code : List.of("52,4,4", "1017,9,13")) {
      JsonNode estimate =
          Harness.estimate(IDLE, "qweft.calibration=" + stored, "qweft.code=" + code);
      assertThat(estimate.at("/assumptions/0").asText()).contains("calibration-3.json");
      assertThat(estimate.at("/uncertainty/sampled/chosenCode").asBoolean())
          .isEqualTo(code.equals("52,4,4"));
    }
  }

  @Test
  void theRangeCoversPatchesAndEachMachineSaysWhetherItIsExtrapolated() {
    JsonNode far = Harness.estimate(GATES, "qweft.architecture=patches", "qweft.budget=1e-15");
    assertThat(far.at("/uncertainty/worst/code/d").intValue())
        .isGreaterThan(far.at("/code/d").intValue());
    assertThat(far.at("/uncertainty/sampled/chosenCode").asBoolean()).isFalse();
    assertThat(far.at("/machines/patches/extrapolated").asBoolean()).isTrue();
    assertThat(far.at("/machines/blocks/extrapolated").asBoolean()).isTrue();

    JsonNode near = Harness.estimate(GATES, "qweft.code=52,4,4", "qweft.budget=0.01");
    assertThat(near.at("/machines/patches/extrapolated").asBoolean(true)).isFalse();
    assertThat(near.at("/machines/blocks/extrapolated").asBoolean(true)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"adder.qasm, blocks, 1e-3", "rsa2048-shot.qasm, memory, 0.1"})
  void theCodesOfTheHeadlineDesignsHaveSamples(String file, String machine, String budget)
      throws IOException {
    JsonNode estimate =
        Harness.estimate(
            Files.readString(Harness.ROOT.resolve("docs/examples").resolve(file)),
            "qweft.architecture=" + machine,
            "qweft.machines=chosen",
            "qweft.details=false",
            "qweft.budget=" + budget);
    assertThat(estimate.get("assumptions").toString()).contains("has its own samples");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 3|\"version\": 4|versions 1 to 3 only",
        "\"coefficients\" | \"others\" | no number at /laws/0/coefficients/0",
        "\"quantiles\" | \"others\" | needs its quantiles",
        "\"fold\" | \"others\" | each need a prefactor",
        "\"laws\": | \"laws\" | not valid JSON"
      })
  void aDamagedCalibrationIsRefusedByName(
      String good, String bad, String cause, @TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("mine.json"), Files.readString(SHIPPED).replace(good, bad));
    Harness.Result result =
        Harness.piped(IDLE, Map.of(), "estimate", "-", "--set", "qweft.calibration=" + file);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith(file + ":").contains(cause);
  }
}
