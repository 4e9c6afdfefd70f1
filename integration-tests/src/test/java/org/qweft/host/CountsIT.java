package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bare counts get no locality that nobody stated, and their results say where they came from. */
class CountsIT {
  private static final String COUNTS = "{\"numQubits\": 600, \"cczCount\": 1e6%s}";
  private static final String BARE = COUNTS.formatted("");
  private static final Path FORMATS = Harness.PROGRAMS.resolve("../formats");
  private static final String[] PATCHES = {"qweft.architecture=patches", "qweft.machines=chosen"};

  @ParameterizedTest
  @ValueSource(strings = {"", ", \"numComputeQubits\": 20", ", \"readFromMemoryCount\": 1000"})
  void aMemoryWithoutItsWholeLocalitySaysWhatToGive(String stated) {
    Harness.Result result =
        Harness.piped(
            COUNTS.formatted(stated), Map.of(), "estimate", "-", "--set=qweft.architecture=memory");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err())
        .contains("numComputeQubits", "readFromMemoryCount", "qweft.counts.gates-per-read");
  }

  @Test
  void theUserCanStateTheLocalityThatTheCountsLack() {
    String stated = COUNTS.formatted(", \"numComputeQubits\": 20, \"readFromMemoryCount\": 1e4");
    JsonNode machines =
        Harness.estimate(BARE, "qweft.counts.compute-qubits=20", "qweft.counts.gates-per-read=100")
            .get("machines");
    assertThat(machines.get("memory").has("runtime")).isTrue();
    assertThat(machines).isEqualTo(Harness.estimate(stated).get("machines"));
  }

  @Test
  void onlyAnOldEstimateDrawsAWarningAboutItsLocality() {
    assertThat(warnings("estimate-2.json"))
        .contains("qweft.counts.compute-qubits=128", "qweft.counts.gates-per-read=25");
    assertThat(warnings("estimate-2.json", "qweft.counts.gates-per-read=25"))
        .contains("compute-qubits")
        .doesNotContain("gates-per-read");
    // This file has the same values, which its user chose.
    assertThat(warnings("estimate-3.json")).doesNotContain("qweft.counts");
  }

  private static String warnings(String configuration, String... set) {
    return Harness.piped(
            BARE,
            Map.of(),
            "estimate",
            "-",
            "--format=json",
            "--config=" + FORMATS.resolve(configuration),
            "--set=" + PATCHES[0],
            "--set=" + PATCHES[1],
            "--set=qweft.budget=0.01",
            "--set=" + (set.length > 0 ? set[0] : "qweft.details=false"))
        .json()
        .get("warnings")
        .toString();
  }

  @Test
  void everyReportSaysThatItCameFromCounts(@TempDir Path folder) throws IOException {
    for (String program : new String[] {BARE, "qreg q[1]; t q[0];"}) {
      boolean counts = program.equals(BARE);
      Path saved = Harness.compiled(program, "schedule", folder.resolve("saved.json"), PATCHES);
      assertThat(Harness.estimate(Files.readString(saved)).get("modelledShare").doubleValue())
          .isEqualTo(counts ? 1 : 0);
      Path text = Harness.compiled(program, "text", folder.resolve("estimate.txt"), PATCHES);
      assertThat(Files.readAllLines(text).get(1).startsWith("From counts")).isEqualTo(counts);
      assertThat(sweep(program, "latex").contains("(from counts)")).isEqualTo(counts);
      assertThat(sweep(program, "svg").contains("priced from counts")).isEqualTo(counts);
      assertThat(sweep(program, "csv"))
          .contains(",modelledShare,note,", counts ? ",1.0,,qweft-sweep" : ",0.0,,qweft-sweep");
    }
  }

  private static String sweep(String program, String format) {
    return Harness.piped(
            program,
            Map.of(),
            "sweep",
            "-",
            "--format=" + format,
            "--vary=qweft.budget=0.1,0.01",
            "--set=" + PATCHES[0],
            "--set=" + PATCHES[1])
        .out();
  }

  /** A fold makes many transfers, but they are charged to the folded patches alone. */
  @Test
  void noisyTransfersLeaveFactoringADesign() throws IOException {
    JsonNode machines =
        Harness.estimate(
                Files.readString(Harness.ROOT.resolve("docs/examples/rsa2048-counts.json")),
                "qweft.budget=0.1",
                "qweft.hardware.transfer-error=4e-4",
                "qweft.calibration=" + Harness.PROGRAMS.resolve("../formats/calibration-2.json"),
                "qweft.details=false")
            .get("machines");
    assertThat(machines.at("/patches/code/d").asInt()).isEqualTo(29);
    assertThat(machines.at("/memory/error").asDouble(1)).isLessThanOrEqualTo(0.1);
  }
}
