package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file of moves gives the program's bits by itself, and so does the Stim circuit of one shot. */
class ExecutionIT {
  private static final String[] SMALL = {
    "qweft.machines=chosen",
    "qweft.details=false",
    "qweft.hardware.error-rate=1e-4",
    "qweft.budget=0.1"
  };
  private static final String PATCHES = "architecture=patches";
  private static final String SURGERY =
      "architecture=memory memory.code=lp:7:0,0,0;0,1,3 error-model=formula formula.prefactor=0.1 formula.threshold=0.01";
  private static final String DIAGONAL =
      "architecture=blocks magic.batches=diagonal code=52,4,4 hardware.error-rate=5e-5";

  /** With an S for each T, the first qubit gets a Z, and the others nothing. */
  private static final String TURNS =
      "qreg q[3]; creg c[3]; h q; t q[0]; barrier q; t q[0]; t q[1]; barrier q; cx q[1], q[2]; barrier q; tdg q[1]; t q[2]; barrier q; tdg q[2]; barrier q; h q; measure q -> c;";

  /** The second qubit ends in 0 only if its S follows the first one's outcome. */
  private static final String FEEDBACK =
      "qubit[2] q; bit a; bit b; h q; cz q[0], q[1]; barrier q; s q[1]; barrier q; a = measure q[0]; if (a) s q[1]; if (!a) sdg q[1]; barrier q; h q[1]; b = measure q[1];";

  @TempDir Path folder;

  private Path write(String program, String backend, String name, String machine) {
    Map<String, String> settings = new LinkedHashMap<>();
    Stream.concat(Stream.of(SMALL), Stream.of(machine.split(" ")).map("qweft."::concat))
        .forEach(own -> settings.put(own.split("=", 2)[0], own));
    return Harness.compiled(
        program, backend, folder.resolve(name), settings.values().toArray(String[]::new));
  }

  private Path moves(String program, String machine) {
    return write(program, "atoms", "moves.json", machine);
  }

  private static Harness.Result run(Path moves, int shots, String... settings) {
    return Harness.qweft(
        Stream.concat(
                Stream.of("run", moves.toString(), "--seed=1", "--shots=" + shots),
                Stream.of(settings).map("--set=qweft.atoms."::concat))
            .toArray(String[]::new));
  }

  private static Map<String, Long> counts(Path moves, int shots, String... settings) {
    return run(moves, shots, settings)
        .json()
        .get("counts")
        .propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().longValue()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PATCHES,
        "architecture=blocks",
        "architecture=memory",
        "architecture=yoked",
        SURGERY
      })
  void randomCliffordProgramsWithFeedbackFollowTheirStateVector(String machine) {
    for (int seed = 0; seed < 2; seed++) {
      RandomCircuit circuit =
          new RandomCircuit(seed, 7, 40, List.of("h", "s", "x", "cx", "cx", "cz", "measure"), 3);
      Harness.assertFollows(
          counts(moves(circuit.qasm(), machine), 16), circuit.distribution(), machine + " " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PATCHES,
        PATCHES + " patches.reactive=always",
        "architecture=blocks",
        DIAGONAL,
        "architecture=memory",
        "architecture=yoked"
      })
  void anAdderGivesItsSumAndEachTActsAsAnS(String machine)
      throws IOException, InterruptedException {
    String adder = Files.readString(Path.of(Harness.ADDER));
    assertThat(counts(moves(TURNS, machine), 8)).containsOnlyKeys("001");
    Path moves = moves(adder, machine);
    assertThat(counts(moves, 6)).containsOnlyKeys("10001");
    assertThat(run(moves, 1).out()).contains("a test of the control flow");
    write(TURNS, "stim", "turns.stim", machine);
    write(adder, "stim", "adder.stim", machine);
    // Stim makes the same circuit without its noise.
    JsonNode found = Harness.JSON.readTree(Python.run("shots.py", folder));
    assertThat(found.at("/turns/fires").asBoolean(true) || found.at("/adder/fires").asBoolean(true))
        .isFalse();
    assertThat(found.at("/turns/results").toString()).matches("\\[\"0*001\"]");
    assertThat(found.at("/adder/results").toString()).matches("\\[\"0*10001\"]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PATCHES,
        "architecture=blocks code=52,4,4",
        "architecture=memory memory.code=52,4,4"
      })
  void theManualsReaderRunsAFileThatFollowsTheSchema(String machine)
      throws IOException, InterruptedException {
    Path moves =
        moves(
            "qubit[6] q; bit[6] c; h q[0]; cx q[0], q[5]; x q[3]; cx q[3], q[4]; barrier q; c[0] = measure q[0]; if (c[0]) x q[5]; if (c[0]) x q[0]; barrier q; cx q[4], q[1]; c = measure q;",
            machine + " patches.distance=3");
    JsonNode schema =
        Harness.JSON.readTree(Harness.ROOT.resolve("docs/atoms.schema.json").toFile());
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(Harness.JSON.readTree(moves.toFile())))
        .isEmpty();
    String manual = Files.readString(Harness.ROOT.resolve("docs/atoms.md"));
    Path reader =
        Files.writeString(
            folder.resolve("reader.py"), manual.split("```python\n", 2)[1].split("```", 2)[0]);
    assertThat(Python.run(reader.toString(), moves).strip()).isEqualTo("011010");
  }

  @Test
  void aDroppedConditionAndAMovedPulseAreCaught() throws IOException {
    Path file = moves(FEEDBACK, PATCHES);
    String good = Files.readString(file);
    assertThat(counts(file, 32)).containsOnlyKeys("0 0", "0 1");
    Files.writeString(file, good.replace("\"when\":0", "\"when\":-1"));
    assertThat(counts(file, 32).keySet()).anyMatch(result -> result.startsWith("1"));

    JsonNode moves = Harness.JSON.readTree(good);
    JsonNode round =
        moves
            .at("/machines/0/routines")
            .valueStream()
            .filter(routine -> routine.findValuesAsText("kind").contains("pulse"))
            .findFirst()
            .orElseThrow();
    int pulse =
        round
            .valueStream()
            .map(operation -> operation.get("kind").asText())
            .toList()
            .indexOf("pulse");
    ((ArrayNode) round).insert(pulse + 1, ((ArrayNode) round).remove(pulse));
    Harness.JSON.writeValue(file.toFile(), moves);
    assertThat(run(file, 4).err()).contains("a detector", "fires");

    Files.writeString(file, good.replaceAll("\"decodingTime\":[^,]+", "\"decodingTime\":1e8"));
    assertThat(Harness.qweft("check", file.toString()).err()).contains("too early");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PATCHES + " patches.distance=3",
        "architecture=blocks code=52,4,4",
        "architecture=memory memory.code=52,4,4 patches.distance=3"
      })
  void loopsAndBranchesStayRolled(String machine) throws IOException {
    String loop =
        "qubit[8] q; bit[8] c; x q[0]; for int i in [1:%d] { cx q[0], q[1]; cx q[1], q[7]; cx q[7], q[2]; } c = measure q;";
    long thousand = Files.size(moves(loop.formatted(1000), machine));
    Path billion = moves(loop.formatted(1_000_000_000), machine);
    assertThat(Files.size(billion)).isLessThanOrEqualTo(2 * thousand);
    assertThat(Harness.qweft("check", billion.toString()).out()).contains("legal");
    assertThat(run(billion, 1).err()).contains("qweft.atoms.max-steps");
    assertThat(counts(moves(loop.formatted(301), machine), 1))
        .isEqualTo(Harness.run(Harness.compile(loop.formatted(301), 3), 1));
    assertThat(
            counts(
                moves(
                    "qubit[2] q; bit a = 1; bit b; while (a) { h q[0]; a = measure q[0]; } x q[0]; cx q[0], q[1]; b = measure q[1];",
                    machine),
                8))
        .containsOnlyKeys("1 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        PATCHES + " magic.source=distillation budget=1e-5 | 15-to-1",
        PATCHES + "| 8T-to-CCZ",
        "architecture=blocks | correction",
        DIAGONAL + "| 8T-to-CCZ"
      })
  void aFactoryAcceptsAndRetriesAfterAPlantedZ(String machine, String stage) throws IOException {
    Path moves =
        moves(
            stage.startsWith("15")
                ? TURNS
                : "qreg q[3]; h q; ccx q[0], q[1], q[2]; barrier q; ccx q[1], q[2], q[0];",
            machine);
    List<String> names =
        Harness.JSON
            .readTree(moves.toFile())
            .get("machines")
            .valueStream()
            .map(own -> own.get("name").asText())
            .toList();
    String factory =
        "machine="
            + IntStream.range(0, names.size())
                .filter(i -> names.get(i).contains(stage))
                .findFirst()
                .orElseThrow(() -> new AssertionError(names));
    assertThat(counts(moves, 4, factory)).containsOnlyKeys("1");
    assertThat(counts(moves, 4, factory, "planted-z=3"))
        .containsOnlyKeys(stage.equals("correction") ? "1" : "2");
  }

  @Test
  void aRotationByAnAngleOfTheRunIsLookedUpAsAWord() {
    String program =
        "qubit[2] q; bit a; bit b; h q; a = measure q[0]; rz(0.3 + 2.1 * int(a)) q[1]; h q[1]; b = measure q[1];";
    Path saved =
        write(
            program,
            "schedule",
            "words.json",
            PATCHES + " synthesis.method=ross-selinger budget=0.05");
    double[] ones = {Math.pow(Math.sin(0.15), 2), Math.pow(Math.sin(1.2), 2)};
    Harness.assertFollows(
        counts(saved, 400),
        Map.of(
            "0 0",
            (1 - ones[0]) / 2,
            "1 0",
            ones[0] / 2,
            "0 1",
            (1 - ones[1]) / 2,
            "1 1",
            ones[1] / 2),
        "words");
    assertThat(Harness.qweft("check", moves(program, PATCHES).toString()).out()).contains("legal");
  }
}
