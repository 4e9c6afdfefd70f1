package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Source;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MoveChecker;

/** The floor's limits hold in the estimate, in the plan of its moves, and in the checker. */
class FloorIT {
  private static final MoveChecker CHECKER = Harness.ENGINE.services().first(MoveChecker.class);
  private static final String TOFFOLI =
      "qreg q[3]; creg c[3]; h q; ccx q[0], q[1], q[2]; measure q -> c;";
  private static final String ALONE = "qweft.machines=chosen";
  private static final String BRIEF = "qweft.details=false";

  /** A site of 12 um, in mm^2. */
  private static final double SITE = 144e-6;

  private static String adder(int bits) {
    return "qreg a[%d]; qreg b[%d]; qweft_add a, b;".formatted(bits, bits);
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "memory"})
  void aTenthOfTheSitesHoldAnAtomAndTheReservoirIsCounted(String machine) {
    JsonNode counts =
        Harness.estimate(adder(256), "qweft.architecture=" + machine, ALONE, BRIEF)
            .get("physicalCounts");
    assertThat(counts.get("physicalQubits").doubleValue() * SITE / counts.get("area").doubleValue())
        .isBetween(0.1, 1.0);
    assertThat(counts.at("/qubitsFor/reservoir").longValue()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "memory", "patches"})
  void theWholePlanOfAnAdderIsLegalAndOnTime(String machine) throws IOException {
    JsonNode moves = assertRuns(adder(16), "qweft.architecture", machine);
    assertThat(moves.findValuesAsText("label")).contains("give", "reload");
    assertThat(moves.findValuesAsText("kind")).contains("take");
  }

  @ParameterizedTest
  @CsvSource({"patches, 4", "memory, 16"})
  void partsTakeTurnsWithFewAods(String machine, int aods) throws IOException {
    JsonNode moves =
        assertRuns(
            TOFFOLI, "qweft.architecture", machine, "qweft.limits.aods", String.valueOf(aods));
    assertThat(moves.get("banks").valueStream().mapToLong(JsonNode::longValue).sum())
        .isLessThanOrEqualTo(aods);
  }

  @Test
  void fieldsFarSmallerThanTheFloorHandAtomsOver() throws IOException {
    assertRuns(
        TOFFOLI,
        "qweft.architecture",
        "patches",
        "qweft.hardware.aod-reach",
        "0.4",
        "qweft.hardware.top-speed",
        "0.5",
        "qweft.hardware.error-rate",
        "5e-4");
  }

  /** Checks the plan, compares its time and its AODs with the estimate's, and returns it. */
  private static JsonNode assertRuns(String program, String... properties) throws IOException {
    Backend.Request request =
        AtomsIT.request(
            program,
            Stream.concat(
                    Stream.of("qweft.machines", "chosen", "qweft.details", "false"),
                    Stream.of(properties))
                .toArray(String[]::new));
    String moves = AtomsIT.written("atoms", request);
    MoveChecker.Replay replay = CHECKER.check(Source.of("moves", moves));
    assertThat(replay.duration())
        .isCloseTo(request.estimate().runtime().total().doubleValue(), withinPercentage(5));
    assertThat(replay.aods())
        .isEqualTo(
            Harness.JSON
                .readTree(AtomsIT.written("json", request))
                .at("/physicalCounts/aods")
                .longValue());
    return Harness.JSON.readTree(moves);
  }

  @Test
  void aLimitOnAreaIsKeptOrNamed() {
    double free = Harness.estimate(adder(8), ALONE, BRIEF).at("/physicalCounts/area").doubleValue();
    assertThat(
            Harness.estimate(adder(8), ALONE, BRIEF, "qweft.limits.area=" + 0.7 * free)
                .at("/physicalCounts/area")
                .doubleValue())
        .isLessThanOrEqualTo(0.7 * free);
    assertThat(refusal(TOFFOLI, "patches", "qweft.limits.area=0.01"))
        .contains("Raise qweft.limits.area,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"readout-time=50", "top-speed=25", "aod-reach=25", "transfer-time=10"})
  void fasterHardwareIsNoDearer(String faster) {
    String[] lossy = {"qweft.hardware.loss-rate=2e-3", BRIEF};
    JsonNode before = Harness.estimate(adder(8), lossy).get("machines");
    JsonNode after =
        Harness.estimate(adder(8), lossy[0], lossy[1], "qweft.hardware." + faster).get("machines");
    for (String machine : List.of("blocks", "memory", "patches")) {
      assertThat(atomSeconds(after.get(machine)))
          .as(machine)
          .isPositive()
          .isLessThanOrEqualTo(1.01 * atomSeconds(before.get(machine)));
    }
  }

  private static double atomSeconds(JsonNode machine) {
    return machine.path("physicalQubits").doubleValue() * machine.path("runtime").doubleValue();
  }

  @Test
  void aRecordOfVersionTwoKeepsItsUnlimitedMoves() {
    Path formats = Harness.PROGRAMS.resolveSibling("formats");
    for (Harness.Result result :
        List.of(
            Harness.qweft(
                "estimate", formats.resolve("schedule-2.json").toString(), "--format=json"),
            Harness.piped(
                TOFFOLI,
                Map.of(),
                "estimate",
                "-",
                "--format=json",
                "--set",
                "qweft.architecture=patches",
                "--config",
                formats.resolve("estimate-2.json").toString()))) {
      assertThat(result.json().get("assumptions").toString())
          .contains("Left out: a top speed, an AOD's reach, transfer errors beyond p, atom loss");
    }
  }

  @Test
  void aMachineWithoutADesignNamesWhatStandsInItsWay() {
    assertThat(refusal(adder(8), "blocks", "qweft.hardware.transfer-error=5e-3"))
        .contains("stands most in the way is qweft.hardware.transfer-error");
  }

  /** The message of an estimate that must end with no design on that machine. */
  private static String refusal(String program, String machine, String setting) {
    Harness.Result refused =
        Harness.piped(
            program,
            Map.of(),
            "estimate",
            "-",
            "--set",
            ALONE,
            "--set",
            "qweft.architecture=" + machine,
            "--set",
            setting);
    assertThat(refused.status()).isEqualTo(3);
    return refused.err();
  }
}
