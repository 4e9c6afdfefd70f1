package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Builds the three plugins of docs/plugins.md as the page says, and checks that the search uses
 * each.
 */
class ExtendingIT {
  private static final String TOFFOLI = "qreg q[3]; h q; ccx q[0], q[1], q[2];";

  @TempDir static Path folder;

  @BeforeAll
  static void build() throws IOException, InterruptedException {
    DocsPage page = DocsPage.read("plugins.md").from("## Extending the search");
    page.writeFiles(folder);
    page.runShell(folder);
  }

  @Test
  void theSearchTakesAFamilyThatIsCheaperOnlyWhereItMayLookAtAll() throws IOException {
    String cnots = "qreg a[4]; qreg b[4]; cx a, b;";
    // Under these stated constants the toric pair is the cheaper, whatever the samples say.
    assertThat(
            estimate("Toric", cnots, "qweft.code=any", "qweft.error-model=formula")
                .json()
                .at("/design/kind")
                .asText())
        .isEqualTo("toric blocks");
    assertThat(estimate("Toric", cnots, "qweft.code=toric:7").json().at("/code/n").asInt())
        .isEqualTo(4 * 49);
    for (String code : List.of("qweft.code=auto", "qweft.code=3:2,2,2;1,2,-")) {
      assertThat(estimate("Toric", cnots, code).json().get("physicalCounts"))
          .isEqualTo(Harness.estimate(cnots, code).get("physicalCounts"));
    }
  }

  @Test
  void aStrategysVariantWinsWhereItIsCheaper() throws IOException {
    String paulis = "qreg q[4]; creg c[4]; x q[1]; cx q[1], q[2]; measure q -> c;";
    assertThat(Harness.estimate(paulis).at("/schedule/gppms").asInt()).isPositive();
    assertThat(
            estimate("Classical", paulis, "qweft.budget=1e-3").json().at("/schedule/gppms").asInt())
        .isZero();
    assertThat(estimate("Classical", TOFFOLI, "qweft.budget=1e-3").json().get("physicalCounts"))
        .isEqualTo(Harness.estimate(TOFFOLI).get("physicalCounts"));
  }

  @Test
  void theSearchTakesASourceThatIsCheaper() throws IOException {
    JsonNode estimate = estimate("Bought", "qreg q[1]; h q; t q;", "qweft.budget=1e-3").json();
    assertThat(estimate.at("/design/factories").findValuesAsText("stage")).contains("bought");
    assertThat(estimate.get("assumptions").toString())
        .contains("the states of bought have a stated cost");
  }

  @Test
  void aSourceThatIsNotGoodEnoughGivesStatusThree() throws IOException {
    // Patches could distil its states, so they are ruled out.
    Harness.Result result =
        estimate("Bought", TOFFOLI, "qweft.magic.source=bought", "qweft.magic.batches=diagonal");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.err()).contains("magic states").doesNotContain("\tat ");
  }

  private static Harness.Result estimate(String plugin, String program, String... properties)
      throws IOException {
    Path file = Files.writeString(folder.resolve("program.qasm"), program);
    try {
      String out =
          Harness.execute(
              folder,
              "bash",
              "-c",
              "bash \"$@\" 2>err; echo $? >status",
              "-",
              Harness.BUNDLES.resolveSibling("bin/qweft").toString(),
              "estimate",
              file.toString(),
              "--format=json",
              "--plugins",
              "plugins-" + plugin,
              "--config",
              Files.write(folder.resolve("settings.properties"), List.of(properties)).toString());
      return new Harness.Result(
          Integer.parseInt(Files.readString(folder.resolve("status")).strip()),
          out,
          Files.readString(folder.resolve("err")));
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
