package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.MoveChecker;
import org.qweft.api.service.PatchCompiler;

/**
 * Programs in HGP stores with a few patches as their cache, judged by a state vector and by Stim.
 */
class MemoryIT {
  private static final PatchCompiler COMPILER =
      Harness.ENGINE.services().first(PatchCompiler.class);
  private static final String[] MEMORY = {"qweft.architecture=memory", "qweft.machines=chosen"};

  @TempDir Path folder;

  private static Schedule compile(String program, int side, int columns) {
    return compile(program, new PatchCompiler.Cache(side, columns));
  }

  /** An even side gets a wide floor, so that tests meet both kinds. */
  static Schedule compile(String program, PatchCompiler.Cache cache) {
    return COMPILER.compile(
        Harness.ENGINE.program(Source.of("test.qasm", program), Settings.DEFAULTS),
        new PatchCompiler.Target(
            1e-3, 4, 5, cache.grid().rows() % 2 == 0, false, Optional.of(cache)),
        Settings.DEFAULTS,
        null);
  }

  static Stream<Step.Transfer.Mode> transfers(List<Step> steps) {
    return steps.stream()
        .flatMap(
            step ->
                step instanceof Step.Transfer transfer
                    ? Stream.of(transfer.mode())
                    : step.bodies().stream().flatMap(MemoryIT::transfers));
  }

  /**
   * A few windows of a lookup, an addition and the lookup again. Entry i of the table is 2 i + 1.
   */
  static String windows(int passes) {
    return """
        OPENQASM 3;
        gate lookup a0, a1, p, w0, w1, w2 {
          x w0; ccx a0, a1, p; cx p, w1; cx p, w2; ccx a0, a1, p;
          x a0; ccx a0, a1, p; cx p, w2; ccx a0, a1, p; x a0;
          x a1; ccx a0, a1, p; cx p, w1; ccx a0, a1, p; x a1;
        }
        qubit[24] e; qubit p; qubit[5] word; qubit[5] total;
        x e[0]; x e[5]; x e[12]; x e[13]; x e[22];
        for int pass in [1:%d] { for int i in [0:11] {
          reset p; lookup e[2 * i], e[2 * i + 1], p, word[0], word[1], word[2];
          qweft_add word, total;
          reset p; lookup e[2 * i], e[2 * i + 1], p, word[0], word[1], word[2];
        } }
        bit[5] sum = measure total;
        """
        .formatted(passes);
  }

  @Test
  void randomProgramsWithFeedbackGiveTheStateVectorsDistributionThroughThreeBuffers() {
    Set<Step.Transfer.Mode> seen = EnumSet.noneOf(Step.Transfer.Mode.class);
    for (int seed = 0; seed < 60; seed++) {
      int side = 1 + seed % 2;
      RandomCircuit circuit = new RandomCircuit(seed, 3 + 2 * side + seed % 3, 26);
      Schedule schedule = compile(circuit.qasm(), side, 3);
      transfers(schedule.steps()).forEach(seen::add);
      Harness.assertFollows(Harness.run(schedule, 200), circuit.distribution(), circuit.qasm());
    }
    assertThat(seen).containsExactly(Step.Transfer.Mode.values());
  }

  @Test
  void loopsCallsAndBranchesThatDoNotFitAreUndoneByTheirInverse() {
    String all =
        IntStream.range(0, 14).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(","));
    for (int seed = 0; seed < 8; seed++) {
      String program =
          PatchCircuitsIT.layers(14, 3, seed)
              + """
          qubit coin; h coin; bit heads = measure coin;
          for int i in [1:40] { g %s; } if (heads) { g %<s; } else { cx q[0], q[13]; }
          while (heads) { inv @ g %<s; cx q[0], q[13]; heads = 0; }
          cx q[0], q[13]; for int i in [1:41] { inv @ g %<s; } x q[2]; bit[14] c = measure q;
          """
                  .formatted(all);
      Schedule schedule =
          compile(
              program,
              seed < 4 ? new PatchCompiler.Cache(2, 3 + seed % 2) : SurgeryIT.cache(5, seed));
      assertThat(schedule.steps()).filteredOn(Step.Repeat.class::isInstance).hasSize(2);
      assertThat(Harness.run(schedule, 6)).containsOnlyKeys("00000000000100 0");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 10})
  void windowedAdditionsGiveTheirSum(int columns) {
    // The windows read 1, 2, 3 and 1, and eight read 0, so one pass adds 3 + 5 + 7 + 3 + 8 = 26.
    assertThat(Harness.run(compile(windows(3), 2, columns), 2))
        .containsOnlyKeys(Integer.toBinaryString(32 + 3 * 26 % 32).substring(1));
  }

  @Test
  void aLoopWritesBackNothingThatItOnlyReadsAndSharesItsRoutines() {
    Schedule schedule = compile(windows(1000), 2, 10);
    assertThat(transfers(schedule.steps().stream().filter(Step.Repeat.class::isInstance).toList()))
        .isNotEmpty()
        .containsOnly(Step.Transfer.Mode.COPY);
    assertThat(schedule.steps().size()).isLessThan(300);
  }

  @Test
  void theEstimateHasStoresAndPatchesAndASavedScheduleCostsTheSame() {
    JsonNode estimate = Harness.estimate(windows(1000), MEMORY);
    JsonNode sectors = estimate.at("/design/sectors");
    assertThat(sectors.findValuesAsText("family")).containsExactly("hgp", "patches");
    assertThat(sectors.get(0).get("n")).isEqualTo(estimate.at("/code/n"));
    assertThat(sectors.findValues("physicalQubits").stream().mapToLong(JsonNode::longValue).sum())
        .isEqualTo(estimate.at("/physicalCounts/qubitsFor/data").longValue());
    assertThat(2 * sectors.get(1).get("blocks").intValue()).isLessThan(39);
    String saved = write("schedule", "saved.json", windows(1000)).toString();
    assertThat(Harness.qweft("estimate", saved, "--format", "json").json().get("physicalCounts"))
        .isEqualTo(estimate.get("physicalCounts"));
  }

  @Test
  void stimRunsWholeProgramsAndFindsNoErrorLighterThanTheSmallerDistance() throws Exception {
    String all =
        IntStream.range(0, 12).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(","));
    write(
        "stim",
        "whole.stim",
        PatchCircuitsIT.layers(12, 2, 1)
            + "barrier q; inv @ g "
            + all
            + "; x q[1]; bit[12] c = measure q;",
        "qweft.memory.code=52,4,4",
        "qweft.patches.distance=3",
        "qweft.hardware.error-rate=0");
    Map<String, String> expected =
        new HashMap<>(Map.of("whole", "{\"fires\":false,\"results\":[\"000000000010\"]}"));
    for (Basis basis : Basis.values()) {
      for (int d : new int[] {3, 5}) {
        Files.writeString(
            folder.resolve("distance-" + basis + d + ".stim"),
            AtomsIT.written("stim", roundTrip(basis, d, "1e-3")));
      }
      Files.writeString(
          folder.resolve("clean" + basis + ".stim"),
          AtomsIT.written("stim", roundTrip(basis, 3, "0")));
      expected.put("clean" + basis, "{\"fires\":false,\"results\":[\"10\"]}");
    }
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    expected.forEach(
        (name, result) -> assertThat(found.get(name).toString()).as(name).isEqualTo(result));
    assertThat(
            Stream.of("X3", "Z3", "X5", "Z5")
                .map(name -> found.at("/distance-" + name + "/distance").intValue()))
        .containsExactly(3, 3, 4, 4);
  }

  /**
   * A column of [[52,4,4]] is moved out and written back, copied and given up, and moved out and
   * read.
   */
  private static Backend.Request roundTrip(Basis basis, int d, String errorRate) {
    Site site = Site.NONE;
    List<Integer> slots = List.of(0, 1);
    List<Cell> only = List.of(new Cell(0, 0));
    List<Step> steps =
        new ArrayList<>(
            List.of(
                new Step.Prepare(2, basis, site),
                new Step.Frame(2, new Cell(1, 1), basis.other(), Expr.ONE, site)));
    for (Step.Transfer.Mode mode :
        List.of(Step.Transfer.Mode.MOVE, Step.Transfer.Mode.WRITE_BACK, Step.Transfer.Mode.COPY)) {
      steps.addAll(List.of(new Step.Transfer(mode, 2, 1, slots, site), new Step.Round(1, site)));
    }
    slots.forEach(
        row ->
            steps.addAll(
                List.of(
                    new Step.Measure(row, Basis.X, only, row, site),
                    new Step.Frame(2, new Cell(row, 1), Basis.Z, new Expr.Slot(row), site))));
    steps.addAll(
        List.of(
            new Step.Round(1, site),
            new Step.Transfer(Step.Transfer.Mode.MOVE, 2, 1, slots, site),
            new Step.Round(1, site)));
    slots.forEach(row -> steps.add(new Step.Measure(row, basis, only, row, site)));
    steps.add(new Step.Round(1, site));
    return Transfers.priced(
        steps,
        2,
        Architecture.memory(2),
        Map.of(
            "qweft.memory.code",
            "52,4,4",
            "qweft.patches.distance",
            "" + d,
            "qweft.hardware.error-rate",
            errorRate));
  }

  @ParameterizedTest
  @ValueSource(strings = {"qubits", "space-time", "time"})
  void theCheckerAcceptsTheMovesOfStoresPortsAndPatchesOnTime(String objective) throws IOException {
    String[] settings = {
      "qweft.objective=" + objective,
      "qweft.memory.code=117,9,4",
      "qweft.patches.distance=3",
      "qweft.hardware.error-rate=1e-4",
      "qweft.budget=0.5"
    };
    String program = objective.equals("time") ? PatchCircuitsIT.layers(30, 1, 1) : windows(1);
    Path moves = write("atoms", "moves.json", program, settings);
    JsonNode counts =
        Harness.estimate(
                program,
                Stream.concat(Arrays.stream(MEMORY), Arrays.stream(settings))
                    .toArray(String[]::new))
            .get("physicalCounts");
    JsonNode machines = Harness.JSON.readTree(moves.toFile()).get("machines");
    assertThat(machines.get(0).findValuesAsText("label"))
        .contains("gppm", "mask", "hand over", "take over");
    assertThat(
            Harness.ENGINE
                .services()
                .first(MoveChecker.class)
                .check(Harness.source(moves))
                .duration())
        .isCloseTo(counts.get("runtime").doubleValue(), withinPercentage(10));
    assertThat(machines.findValues("aods").stream().mapToInt(JsonNode::intValue).sum())
        .isLessThanOrEqualTo(counts.get("aods").intValue());
  }

  /** Its patches are longer than its stores, and two ports are at work at once. */
  @Test
  void theCheckerAcceptsTheMovesOfTheExampleAdder() throws IOException {
    assertThat(
            Harness.qweft(
                    "check",
                    write("atoms", "adder.json", Files.readString(Path.of(Harness.ADDER)))
                        .toString())
                .out())
        .contains("legal");
  }

  private Path write(String backend, String name, String program, String... settings) {
    return Harness.compiled(program, backend, folder.resolve(name), MEMORY, settings);
  }
}
