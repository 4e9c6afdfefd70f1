package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Source;
import org.qweft.api.service.ScheduleReader;
import org.qweft.host.internal.config.Configuration;

class EstimatesIT {
  private static final String MIXED =
      "OPENQASM 3; qubit[12] q; bit[2] c; h q; t q[0]; rz(0.3) q[1]; c[0] = measure q[0];"
          + "if (c[0]) { ccx q[1], q[2], q[11]; } else { t q[3]; } for int i in [1:100000] { cx q[4], q[10]; t q[10]; } while (!c[1]) { h q[5]; c[1] = measure q[5]; }";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "OPENQASM 3;",
        "OPENQASM 2.0;",
        "qreg q[3]; h q; t q[0];",
        "qreg q[30]; creg c[30]; h q[0]; cx q[0], q[29]; s q; measure q -> c;",
        MIXED
      })
  void thePartsSumToTheTotalsWithinTheBudget(String program) {
    JsonNode estimate = Harness.estimate(program);
    JsonNode physical = estimate.get("physicalCounts");
    assertThat(sum(physical.get("qubitsFor")))
        .isEqualTo(physical.get("physicalQubits").bigIntegerValue());
    assertThat(sum(physical.get("runtimeFor")))
        .isEqualTo(physical.get("runtime").bigIntegerValue());
    assertThat(estimate.at("/errors/total").doubleValue()).isBetween(0.0, 1e-3);
    assertThat(estimate.at("/baselines/latticeSurgery/physicalQubits").isIntegralNumber()).isTrue();
  }

  @Test
  void handWrittenCountsMayHaveCommentsQuotesAndATrailingComma() {
    assertThat(
            Harness.estimate(
                    "// mine\n{ /* rough */ \"numQubits\": \"5\", \"cczCount\": 1e3, \"ccixCount\": 2.0, }")
                .at("/logicalCounts/cczCount")
                .intValue())
        .isEqualTo(1002);
  }

  @Test
  void aCliffordProgramNeedsNoFactory() {
    assertThat(
            Harness.estimate("qreg q[2]; h q; s q; cx q[0], q[1];")
                .at("/physicalCounts/qubitsFor/magicStates")
                .longValue())
        .isZero();
  }

  @Test
  void anIdleBlockCostsWhatTheDocumentedFormulasGive() {
    JsonNode estimate =
        Harness.estimate(
            "qreg q[9]; creg c[9]; measure q -> c;",
            "qweft.code=117,9,4",
            "qweft.error-model=formula");
    // AtomsIT replays this round's moves. The code's degree is 3, which makes six layers.
    double round =
        Harness.qweft("codes", "show", "117,9,4", "--format", "json")
            .json()
            .get("roundTime")
            .doubleValue();
    double runtime = 4 * round + 500e3 + 500e3;
    // Half of the atoms make two transfers in a round, and any atom may be lost.
    double p = 1e-3 + (round / 10e9 + 2e-4 + 2e-4) / 6;
    int reservoir = (int) Math.ceil((117 + 108) * 2e-4 * 0.1e9 / round);
    assertThat(estimate.at("/physicalCounts/physicalQubits").intValue())
        .isEqualTo(117 + 108 + reservoir);
    assertThat(estimate.at("/physicalCounts/runtime").doubleValue())
        .isCloseTo(runtime, within(3.0));
    assertThat(estimate.at("/errors/total").doubleValue())
        .isCloseTo(runtime / round * 0.03 * 9 * Math.pow(p / 0.006, 2), withinPercentage(1e-4));
    assertThat(estimate.get("warnings").toString()).contains("misses the budget");
  }

  @Test
  void aSavedScheduleCostsWhatItsSourceDoesAndFollowsTheSchema(@TempDir Path folder)
      throws IOException {
    String saved = folder.resolve("saved.json").toString();
    assertThat(
            Harness.piped(
                    MIXED,
                    Map.of(),
                    "compile",
                    "-",
                    "--backend",
                    "schedule",
                    "-o",
                    saved,
                    "--set",
                    "qweft.budget=0.02")
                .status())
        .isZero();
    ObjectNode fromSource = (ObjectNode) Harness.estimate(MIXED, "qweft.budget=0.02");
    ObjectNode fromFile = (ObjectNode) Harness.qweft("estimate", saved, "--format", "json").json();
    // A saved schedule is for one machine, so it has no rivals.
    List<String> differing = List.of("provenance", "machines", "verdict");
    assertThat(fromFile.at("/machines/blocks")).isEqualTo(fromSource.at("/machines/blocks"));
    assertThat(fromFile.<JsonNode>without(differing)).isEqualTo(fromSource.without(differing));
    var schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(
                Harness.JSON.readTree(Harness.ROOT.resolve("docs/schedule.schema.json").toFile()));
    String text = Files.readString(Path.of(saved));
    assertThat(schema.validate(Harness.JSON.readTree(text))).isEmpty();
    assertThat(
            schema.validate(
                Harness.JSON.readTree(text.replaceFirst("\"basis\":\"Z\"", "\"basis\":\"Y\""))))
        .isNotEmpty();
  }

  @Test
  void aSavedScheduleIsReadBackStepForStep() {
    for (Path program :
        List.of(
            Harness.PROGRAMS.resolve("control.qasm"), Harness.PROGRAMS.resolve("arithmetic.ll"))) {
      Source saved = Source.of("saved", Harness.qweft("compile", program.toString()).out());
      assertThat(
              Harness.ENGINE
                  .services()
                  .first(ScheduleReader.class)
                  .read(saved)
                  .orElseThrow()
                  .compiled())
          .isEqualTo(
              Harness.ENGINE
                  .estimate(Harness.source(program), Configuration.of(Map.of()))
                  .compiled());
    }
  }

  @Test
  void aScheduleOfFormatVersionOneStillRuns() {
    assertThat(
            Harness.qweft(
                    "run",
                    Harness.PROGRAMS.resolve("../formats/schedule-1.json").toString(),
                    "--shots",
                    "5")
                .json()
                .toString())
        .isEqualTo("{\"counts\":{\"0\":5}}");
  }

  @Test
  void anEstimateAndMovesOfFormatVersionOneStillOpen() {
    Path formats = Harness.PROGRAMS.resolveSibling("formats");
    assertThat(
            Harness.qweft(
                    "estimate",
                    Harness.ADDER,
                    "--format",
                    "json",
                    "--config",
                    formats.resolve("estimate-1.json").toString())
                .json()
                .at("/errors/budget")
                .doubleValue())
        .isEqualTo(0.02);
    assertThat(Harness.qweft("check", formats.resolve("atoms-1.json").toString()).out())
        .contains("legal");
  }

  @Test
  void anEstimateRepeatsFromItsOwnRecord(@TempDir Path folder) throws IOException {
    Harness.Result first =
        Harness.piped(
            "",
            Map.of("QWEFT_HARDWARE_ERROR_RATE", "3e-4"),
            "estimate",
            Harness.ADDER,
            "--format",
            "json",
            "--set",
            "qweft.error-model=xu2024");
    Path record = Files.writeString(folder.resolve("estimate.json"), first.out());
    assertThat(
            Harness.qweft(
                    "estimate", Harness.ADDER, "--format", "json", "--config", record.toString())
                .json())
        .isEqualTo(first.json());
  }

  @Test
  void aKeptLoopCostsAboutWhatItsUnrolledFormDoes() {
    String body = "ccx q[0], q[1], q[2]; cx q[2], q[0]; ";
    JsonNode looped =
        Harness.estimate(
            "qubit[3] q; for int i in [1:3000] {" + body + "}", "qweft.code=7696,16,32");
    JsonNode flat = Harness.estimate("qubit[3] q;" + body.repeat(3000), "qweft.code=7696,16,32");
    assertThat(looped.get("logicalCounts")).isEqualTo(flat.get("logicalCounts"));
    assertThat(looped.at("/schedule/dataGppms")).isEqualTo(flat.at("/schedule/dataGppms"));
    assertThat(volume(looped)).isCloseTo(volume(flat), withinPercentage(10));
  }

  @Test
  void countsStayExactBeyondSixtyFourBits() {
    JsonNode estimate =
        Harness.estimate(
            "qubit[2] q; for int i in [1:10**9] for int j in [1:10**9] for int k in [1:1001] { rz(0.1) q[0]; cx q[0], q[1]; rz(0.1) q; }",
            "qweft.hardware.error-rate=1e-4",
            "qweft.hardware.coherence-time=100");
    assertThat(estimate.at("/logicalCounts/rotationCount").asText())
        .isEqualTo("3003" + "0".repeat(18));
    assertThat(estimate.at("/logicalCounts/rotationDepth").asText())
        .isEqualTo("2002" + "0".repeat(18));
  }

  @ParameterizedTest
  @CsvSource({
    "1318, 2.06e8, 2.05e8, 5.53e7, 1.35e11, 1.37e9, 0.01",
    "12581, 12, 12, 12, 3.73e9, 1.08e9, 1/3"
  })
  void theLargeWorkloadsEstimateAsModels(
      int qubits, String r, String depth, String t, String ccz, String m, String budget) {
    String counts =
        "{\"numQubits\":%d,\"rotationCount\":%s,\"rotationDepth\":%s,\"tCount\":%s,\"cczCount\":%s,\"measurementCount\":%s}"
            .formatted(qubits, r, depth, t, ccz, m);
    for (String p : List.of("1e-3", "1e-4")) {
      JsonNode estimate =
          Harness.estimate(
              counts,
              "qweft.budget=" + budget,
              "qweft.hardware.error-rate=" + p,
              "qweft.hardware.profile=ideal-moves",
              "qweft.architecture=blocks",
              "qweft.machines=chosen");
      assertThat(estimate.at("/errors/total").doubleValue())
          .isPositive()
          .isLessThanOrEqualTo(estimate.at("/errors/budget").doubleValue());
      assertThat(estimate.at("/schedule/dataGppms").doubleValue())
          .isGreaterThan(12 * Double.parseDouble(ccz));
      assertThat(estimate.get("assumptions").toString()).contains("Model: the counts");
    }
  }

  @Test
  void eachObjectiveWinsOnItsOwnMeasureAndTheFrontierTradesOneForTheOther() throws IOException {
    String adder = Files.readString(Path.of(Harness.ADDER));
    JsonNode balanced = Harness.estimate(adder, "qweft.frontier=true");
    JsonNode small = Harness.estimate(adder, "qweft.objective=qubits");
    JsonNode fast = Harness.estimate(adder, "qweft.objective=time");
    assertThat(small.at("/physicalCounts/physicalQubits").longValue())
        .isLessThan(balanced.at("/physicalCounts/physicalQubits").longValue());
    assertThat(fast.at("/physicalCounts/runtime").longValue())
        .isLessThan(balanced.at("/physicalCounts/runtime").longValue());
    assertThat(volume(balanced)).isLessThan(volume(small)).isLessThan(volume(fast));
    assertThat(
            balanced.get("frontier").findValues("physicalQubits").stream()
                .map(JsonNode::longValue)
                .toList())
        .hasSizeGreaterThan(2)
        .isSorted();
    assertThat(
            balanced.get("frontier").findValues("runtime").stream()
                .map(JsonNode::longValue)
                .toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void aLimitOnOneMeasureIsPaidForInTheOther() throws IOException {
    String adder = Files.readString(Path.of(Harness.ADDER));
    JsonNode free = Harness.estimate(adder).get("physicalCounts");
    double qubits = free.get("physicalQubits").doubleValue();
    double nanos = free.get("runtime").doubleValue();
    JsonNode fast = Harness.estimate(adder, "qweft.objective=time").get("physicalCounts");
    double half = fast.get("physicalQubits").doubleValue() / 2;
    JsonNode narrow =
        Harness.estimate(adder, "qweft.objective=time", "qweft.limits.qubits=" + half)
            .get("physicalCounts");
    double between = (nanos + fast.get("runtime").doubleValue()) / 2;
    JsonNode quick =
        Harness.estimate(adder, "qweft.limits.runtime=" + 1e-9 * between).get("physicalCounts");
    assertThat(narrow.get("physicalQubits").doubleValue()).isLessThanOrEqualTo(half);
    assertThat(narrow.get("runtime").doubleValue())
        .isGreaterThan(fast.get("runtime").doubleValue());
    assertThat(quick.get("runtime").doubleValue()).isLessThanOrEqualTo(between);
    assertThat(quick.get("physicalQubits").doubleValue()).isGreaterThan(qubits);
  }

  @Test
  void synthesisedRotationsLeaveOnlyRealInstructionsThatGiveTheRightOdds() {
    String program =
        "qreg q[2]; creg c[2]; rx(1.1) q[0]; measure q[0] -> c[0]; if (c == 1) ry(2.3) q[1]; measure q[1] -> c[1];";
    String method = "qweft.synthesis.method=ross-selinger";
    String saved = Harness.piped(program, Map.of(), "compile", "-", "--set", method).out();
    assertThat(saved).contains("\"gppm\"").doesNotContain("\"rotate\"");
    double first = Math.pow(Math.sin(0.55), 2);
    double second = Math.pow(Math.sin(1.15), 2);
    Harness.assertFollows(
        Harness.ENGINE.run(Source.of("saved", saved), Configuration.of(Map.of()), 800, 1),
        Map.of("00", 1 - first, "01", first * (1 - second), "11", first * second),
        program);
    assertThat(Harness.estimate(program, method).at("/errors/rotations").doubleValue())
        .isCloseTo(1e-3 / 3, within(1e-12));
  }

  @Test
  void theCostBySourceSumsToTheWhole() {
    JsonNode estimate =
        Harness.qweft("estimate", Harness.ADDER, "--format", "json", "--by-source").json();
    JsonNode lines = estimate.get("bySource");
    assertThat(lines.findValuesAsText("subroutine")).contains("carry", "settle", "");
    assertThat(sum(lines.findValues("gppms")))
        .isEqualTo(estimate.at("/schedule/dataGppms").bigIntegerValue());
    double running =
        estimate.at("/physicalCounts/runtime").doubleValue()
            - estimate.at("/physicalCounts/runtimeFor/startUp").doubleValue();
    assertThat(lines.findValues("runtime").stream().mapToDouble(JsonNode::doubleValue).sum())
        .isCloseTo(running, withinPercentage(1e-3));
  }

  private static double volume(JsonNode estimate) {
    return estimate.at("/physicalCounts/physicalQubits").doubleValue()
        * estimate.at("/physicalCounts/runtime").doubleValue();
  }

  private static BigInteger sum(Iterable<JsonNode> parts) {
    BigInteger sum = BigInteger.ZERO;
    for (JsonNode part : parts) {
      sum = sum.add(part.bigIntegerValue());
    }
    return sum;
  }

  @ParameterizedTest
  @CsvSource({"diagonal, T", "block, T_BLOCK"})
  void aWideLayerTakesTheBatchesThatAreAskedFor(String batches, String state) {
    assertThat(
            Harness.estimate(
                    "qreg q[9]; h q; t q;",
                    "qweft.code=1305,9,15",
                    "qweft.magic.batches=" + batches)
                .at("/design/factories/0/state")
                .asText())
        .isEqualTo(state);
  }

  @Test
  void bareCountsPayForTheTransfersThatTheyStateOnAMemoryAlone() {
    Function<String, JsonNode> machines =
        reads ->
            Harness.estimate(
                    "{\"numQubits\": 600, \"cczCount\": 1e6, \"numComputeQubits\": 20, \"writeToMemoryCount\": 0, \"readFromMemoryCount\": "
                        + reads
                        + "}")
                .get("machines");
    JsonNode few = machines.apply("1e3");
    JsonNode many = machines.apply("1e7");
    ToDoubleFunction<JsonNode> volume =
        all ->
            all.at("/memory/runtime").doubleValue()
                * all.at("/memory/physicalQubits").doubleValue();
    assertThat(volume.applyAsDouble(many)).isGreaterThan(2 * volume.applyAsDouble(few));
    assertThat(many.at("/patches/runtime").doubleValue())
        .isCloseTo(few.at("/patches/runtime").doubleValue(), withinPercentage(30));
    assertThat(
            Harness.estimate("{\"numQubits\": 600, \"cczCount\": 1e6, \"numComputeQubits\": null}")
                .at("/machines/memory/reason")
                .asText())
        .contains("qweft.counts.compute-qubits", "qweft.counts.gates-per-read");
  }

  @Test
  void filesOfVersionTwoOpen() {
    Path formats = Harness.PROGRAMS.resolve("../formats");
    String schedule = formats.resolve("schedule-2.json").toString();
    assertThat(Harness.qweft("run", schedule, "--shots", "5").json().toString())
        .isEqualTo("{\"counts\":{\"1\":5}}");
    assertThat(
            Harness.qweft(
                    "estimate",
                    schedule,
                    "--format=json",
                    "--config",
                    formats.resolve("estimate-2.json").toString())
                .json()
                .at("/design/architecture")
                .asText())
        .isEqualTo("memory");
    assertThat(Harness.qweft("check", formats.resolve("atoms-2.json").toString()).out())
        .contains("legal");
  }

  @Test
  void aScheduleOfVersionThreeRunsWithItsTable() throws IOException {
    Path file = Harness.PROGRAMS.resolve("../formats/schedule-3.json");
    assertThat(Harness.qweft("run", file.toString(), "--shots", "3").json().toString())
        .isEqualTo("{\"counts\":{\"01\":3}}");
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(
                    Harness.JSON.readTree(
                        Harness.ROOT.resolve("docs/schedule.schema.json").toFile()))
                .validate(Harness.JSON.readTree(file.toFile())))
        .isEmpty();
  }

  @Test
  void storedCircuitsAndSweepsOfEachVersionAgreeWithTodays(@TempDir Path folder) throws Exception {
    Path formats = Harness.PROGRAMS.resolve("../formats");
    String program =
        Files.writeString(
                folder.resolve("one.qasm"), "qreg q[1]; creg c[1]; x q[0]; measure q -> c;")
            .toString();
    Path sweep = folder.resolve("sweep.csv");
    Harness.qweft("sweep", program, "--vary", "qweft.budget=1e-2,1e-3", "-o", sweep.toString());
    Harness.qweft(
        "compile",
        program,
        "--backend",
        "stim",
        "-o",
        folder.resolve("today.stim").toString(),
        "--set",
        "qweft.code=20,4,2",
        "--set",
        "qweft.hardware.error-rate=0");
    for (int version = 1; version <= 3; version++) {
      assertThat(Files.readAllLines(sweep).get(0).split(","))
          .containsSubsequence(
              Files.readAllLines(formats.resolve("sweep-" + version + ".csv")).get(0).split(","));
    }
    for (int version = 1; version <= 2; version++) {
      Files.copy(formats.resolve("stim-" + version + ".stim"), folder.resolve(version + ".stim"));
    }
    assertThat(Harness.JSON.readTree(Python.run("circuits.py", folder)))
        .hasSize(3)
        .allMatch(found -> found.toString().equals("{\"fires\":false,\"results\":[\"1\"]}"));
  }
}
