package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        .isStrictlyBetween(
            estimate.at("/uncertainty/best/code/d").intValue(),
            estimate.at("/uncertainty/worst/code/d").intValue());
  }

  @Test
  void aCodeWithinTheSampledSizesIsStillAnExtrapolationBelowTheSampledFailures() {
    assertThat(Harness.estimate(IDLE, "qweft.code=1305,9,15").get("assumptions").toString())
        .contains("where the samples end at");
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
            "qweft.hardware.coherence-time=1e30");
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 2|\"version\": 3|versions 1 to 2 only",
        "\"coefficients\" | \"others\" | no number at /memory/coefficients/0",
        "\"memory\": | \"memory\" | not valid JSON"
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
