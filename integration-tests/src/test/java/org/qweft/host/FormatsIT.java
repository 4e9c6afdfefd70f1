package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.InputException;
import org.qweft.api.Source;
import org.qweft.api.schedule.Schedule;
import org.qweft.host.internal.config.Configuration;

class FormatsIT {
  @TempDir static Path programs;

  @BeforeAll
  static void assembleTheLlvmPrograms() throws IOException, InterruptedException {
    for (File file : Harness.PROGRAMS.toFile().listFiles()) {
      Files.copy(file.toPath(), programs.resolve(file.getName()));
    }
    Python.run("assemble.py", programs);
  }

  @Test
  void oneCircuitInFourFormatsHasOneEstimateAndQiskitsDistribution(@TempDir Path folder)
      throws IOException, InterruptedException {
    Python.run("exports.py", folder);
    for (int seed = 0; seed < 3; seed++) {
      Set<JsonNode> estimates = new HashSet<>();
      Set<Map<String, Long>> runs = new HashSet<>();
      for (String extension : List.of(".2.qasm", ".3.qasm", ".ll", ".bc")) {
        Path file = folder.resolve(seed + extension);
        estimates.add(
            ((ObjectNode) Harness.qweft("estimate", file.toString(), "--format", "json").json())
                .without("provenance"));
        runs.add(Harness.run(Harness.compile(Harness.source(file), 3), 1500));
      }
      assertThat(estimates).hasSize(1);
      assertThat(runs).hasSize(1);
      Map<String, Double> expected = new HashMap<>();
      Harness.JSON
          .readTree(folder.resolve(seed + ".json").toFile())
          .properties()
          .forEach(entry -> expected.put(entry.getKey(), entry.getValue().doubleValue()));
      Harness.assertFollows(runs.iterator().next(), expected, "circuit " + seed);
    }
  }

  @Test
  void gatesAndModifiersMeanWhatTheyMeanInQiskit(@TempDir Path folder)
      throws IOException, InterruptedException {
    Python.run("mirrors.py", folder);
    assertThat(folder.toFile().listFiles())
        .hasSizeGreaterThan(60)
        .allSatisfy(
            file ->
                assertThat(
                        Harness.run(Harness.compile(Harness.source(file.toPath()), 3), 40).keySet())
                    .as(file.getName())
                    .singleElement()
                    .asString()
                    .matches("0+"));
  }

  @ParameterizedTest
  @CsvSource({
    "teleport.qasm, 0",
    "teleport.ll, 0",
    "teleport.bc, 0",
    "until.qasm, 11",
    "until.ll, 11",
    "until.bc, 11",
    "arithmetic.ll, 1 11",
    "arithmetic.bc, 1 11",
    "control.qasm, 111111"
  })
  void adaptiveProgramsGiveTheirOneAnswer(String name, String answer) {
    assertThat(Harness.run(Harness.compile(Harness.source(programs.resolve(name)), 3), 40))
        .containsOnlyKeys(answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"until.qasm", "until.ll"})
  void aLoopThatEndsOnAnOutcomeIsPricedAtTheConfiguredPasses(String name) throws IOException {
    JsonNode estimate =
        Harness.estimate(Files.readString(programs.resolve(name)), "qweft.loop-passes=5");
    assertThat(estimate.at("/logicalCounts/cczCount").intValue()).isEqualTo(5);
    assertThat(estimate.get("assumptions").toString()).contains("priced at 5 passes");
  }

  @Test
  void aBranchIsPricedAtItsCostlierArm() {
    String start = "qubit[3] q; h q; bit b = measure q[0];";
    String costly = "{ cx q[1], q[2]; cx q[2], q[1]; cx q[1], q[2]; }";
    JsonNode estimate = Harness.estimate(start + "if (b) { cx q[1], q[2]; } else " + costly);
    assertThat(estimate.at("/schedule/gppms").intValue()).isEqualTo(1 + 3 * 2);
    JsonNode both =
        Harness.estimate(start + "if (b) " + costly + " else " + costly).get("physicalCounts");
    assertThat(estimate.at("/physicalCounts/qubitsFor")).isEqualTo(both.get("qubitsFor"));
    assertThat(estimate.at("/physicalCounts/runtimeFor/instructions"))
        .isEqualTo(both.at("/runtimeFor/instructions"));
    assertThat(estimate.at("/physicalCounts/runtimeFor/scratch"))
        .isEqualTo(both.at("/runtimeFor/scratch"));
    assertThat(estimate.get("assumptions").toString()).contains("costlier arm");
  }

  @Test
  void aLatinLetterInACommentIsHarmless() {
    String text = "// caf\u00e9\nqreg q[1]; h q;";
    assertThat(
            Harness.compile(new Source("f", text.getBytes(StandardCharsets.ISO_8859_1), null), 2))
        .isEqualTo(Harness.compile(text, 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void wideTextWithNoMarkIsRefusedWithItsCause(String charset) {
    Source source = new Source("f", "qreg q[1]; h q;".getBytes(Charset.forName(charset)), null);
    assertThatThrownBy(() -> Harness.compile(source, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no byte-order mark");
  }

  @ParameterizedTest
  @ValueSource(strings = {"control.qasm", "arithmetic.ll"})
  void aFileMeansTheSameHoweverItWasSaved(String name) throws IOException {
    String text = Files.readString(programs.resolve(name));
    Schedule expected = Harness.compile(text, 3);
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      String mark = charset.equals("UTF-8") ? "" : "\uFEFF";
      for (String variant :
          List.of(
              "\uFEFF" + text,
              mark + text.replace("\n", "\r\n"),
              mark + text.replace('\n', '\r').replace("  ", "\t").stripTrailing())) {
        assertThat(
                Harness.compile(
                    new Source("WRONG.TXT", variant.getBytes(Charset.forName(charset)), null), 3))
            .as(charset)
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "control.qasm",
        "until.qasm",
        "adder",
        "teleport.ll",
        "until.ll",
        "arithmetic.ll",
        "teleport.bc",
        "until.bc",
        "arithmetic.bc",
        "counts",
        "schedule",
        "kickmix"
      })
  void cutAndMutatedFilesGiveAResultOrALocatedError(String name) throws IOException {
    byte[] valid =
        switch (name) {
          case "adder" -> Files.readAllBytes(Path.of(Harness.ADDER));
          case "counts" ->
              "{\"numQubits\": 12, \"tCount\": 1e3, \"rotationCount\": 4, \"rotationDepth\": 2, \"cczCount\": 30}"
                  .getBytes(StandardCharsets.UTF_8);
          case "schedule" ->
              Files.readAllBytes(Harness.PROGRAMS.resolve("../formats/schedule-1.json"));
          case "kickmix" ->
              Files.readAllBytes(Harness.PROGRAMS.resolve("../formats/kickmix-1.kmx"));
          default -> Files.readAllBytes(programs.resolve(name));
        };
    Configuration quick =
        Configuration.of(
            Map.of(
                "qweft.limits.steps",
                "30000",
                "qweft.simulator.max-steps",
                "30000",
                "qweft.code",
                "45,9,3"));
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int trial = 0; trial < Integer.getInteger("mutations", 80); trial++) {
      Source source = new Source("file", mutate(valid, random), null);
      try {
        Harness.ENGINE.estimate(source, quick);
        Harness.ENGINE.run(source, quick, 1, 1);
      } catch (InputException e) {
        assertThat(e.getMessage()).matches("(?s)(file:\\d+:\\d+|qweft\\.\\S+): .+");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(
            "trial " + trial + " crashes on\n" + (name.endsWith(".bc") ? "" : source.text()), e);
      }
    }
    assertThat(refused).isPositive();
  }

  private static byte[] mutate(byte[] valid, Random random) {
    byte[] bytes = valid.clone();
    int at = random.nextInt(bytes.length);
    int from = random.nextInt(bytes.length);
    int length = Math.min(1 + random.nextInt(12), bytes.length - Math.max(at, from));
    switch (random.nextInt(5)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 2 -> bytes[at] = (byte) ('0' + random.nextInt(10));
      case 3 -> Arrays.fill(bytes, at, at + length, (byte) ' ');
      default -> System.arraycopy(valid, from, bytes, at, length);
    }
    return bytes;
  }
}
