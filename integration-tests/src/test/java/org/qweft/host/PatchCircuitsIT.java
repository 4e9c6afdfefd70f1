package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.service.MoveChecker;

/**
 * The physical circuits of single patches, judged by Stim, and their moves, judged by the checker.
 */
class PatchCircuitsIT {
  private static final MoveChecker CHECKER = Harness.ENGINE.services().first(MoveChecker.class);

  @TempDir Path folder;

  /** Random layers of Clifford gates on all the qubits of q. */
  static String layers(int qubits, int layers, long seed) {
    Random random = new Random(seed);
    List<Integer> order = new ArrayList<>(IntStream.range(0, qubits).boxed().toList());
    StringBuilder text = new StringBuilder();
    for (int layer = 0; layer < layers; layer++) {
      Collections.shuffle(order, random);
      for (int i = 0; i + 1 < qubits; i += 2) {
        text.append(
            List.of(
                    "h q%s; cx q%<s,q%s;",
                    "s q%s; cz q%<s,q%s;", "sx q%s; cy q%<s,q%s;", "cx q%s,q%s;")
                .get(random.nextInt(4))
                .formatted(order.get(i), order.get(i + 1)));
      }
    }
    String formals =
        IntStream.range(0, qubits).mapToObj(i -> "q" + i).collect(Collectors.joining(","));
    return "OPENQASM 3; gate g %s {%s} qubit[%d] q; g %s;"
        .formatted(formals, text, qubits, all(qubits));
  }

  private static String all(int qubits) {
    return IntStream.range(0, qubits)
        .mapToObj(i -> "q[" + i + "]")
        .collect(Collectors.joining(","));
  }

  @Test
  void wholeCliffordProgramsGiveTheirBitsAndFireNoDetector() throws Exception {
    for (int seed = 0; seed < 6; seed++) {
      stim(
          "mirror" + seed,
          layers(8, 4, seed)
              + "barrier q; inv @ g "
              + all(8)
              + "; x q[1]; x q[6]; bit[8] c = measure q;",
          3 + 2 * (seed % 3),
          "0");
    }
    stim(
        "teleport",
        "qreg q[3]; creg a[1]; creg b[1]; creg c[1]; x q[0]; h q[0]; s q[0]; h q[1]; cx q[1],q[2]; cx q[0],q[1]; h q[0]; measure q[0] -> a[0]; measure q[1] -> b[0];"
            + "if (b==1) x q[2]; if (a==1) z q[2]; sdg q[2]; h q[2]; measure q[2] -> c[0]; reset q[0]; cx q[2],q[0]; measure q[0] -> a[0];",
        5,
        "0");
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    assertThat(found).hasSize(7);
    found
        .fieldNames()
        .forEachRemaining(
            name ->
                assertThat(found.get(name).toString())
                    .as(name)
                    .isEqualTo(
                        "{\"fires\":false,\"results\":[\""
                            + (name.equals("teleport") ? "101" : "01000010")
                            + "\"]}"));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void eachGadgetKeepsTheFullDistance(int d) throws Exception {
    Map<String, String> gadgets =
        Map.of(
            "idle",
            "",
            "cnot",
            "cx q[0],q[1];",
            "s",
            "s q[0];",
            "sx",
            "sx q[0];",
            "h",
            "cx q[0],q[1]; barrier q; cz q[0],q[1];",
            "all",
            "cx q[0],q[1]; barrier q; s q[0]; sx q[1]; barrier q; cz q[0],q[1];");
    gadgets.forEach(
        (name, gates) ->
            Map.of("z", "", "x", "h q;", "y", "h q; s q;")
                .forEach(
                    (basis, turn) ->
                        stim(
                            "distance-" + name + "-" + basis,
                            "OPENQASM 3; gate u q {%s} gate g a,b {%s} qubit[2] q; u q; barrier q; %s barrier q; inv @ g q[0],q[1]; barrier q; inv @ u q; bit[2] c = measure q;"
                                .formatted(
                                    turn,
                                    gates
                                        .replace("q[0]", "a")
                                        .replace("q[1]", "b")
                                        .replace("barrier q", "barrier a,b"),
                                    gates),
                            d,
                            "1e-3")));
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    assertThat(found).hasSize(18);
    assertThat(found.findValuesAsText("distance")).as(found.toString()).containsOnly("" + d);
  }

  @ParameterizedTest
  @CsvSource({"3,0", "5,4", "7,9", "11,0", "17,0"})
  void theMovesAreLegalAndMakeTheGatesOfTheStimCircuit(int d, int aods) throws IOException {
    String program = layers(6, 3, d) + "h q[0]; bit[6] c = measure q;";
    String[] settings = {
      "qweft.patches.distance=" + d, "qweft.limits.aods=" + aods, "qweft.hardware.error-rate=0"
    };
    GateHistory moved = new GateHistory(true);
    replay(program, moved, settings);
    GateHistory written =
        GateHistory.ofStim(
            Files.readString(write("stim", "circuit.stim", program, settings)), true);
    assertThat(moved.data.size()).isGreaterThan(d * d);
    assertThat(moved.data.equals(written.data)).as("the data have the same pasts").isTrue();
    assertThat(moved.checks.equals(written.checks)).as("the checks meet the same data").isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 12})
  void aHundredQubitsReplayOnTimeWithinTheirAods(int aods) throws IOException {
    assertOnTime(
        layers(110, 4, 1) + "bit[110] c = measure q;",
        "qweft.patches.distance=5",
        "qweft.limits.aods=" + aods);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "qreg a[36]; qreg b[36]; creg c[36]; h a; t a[3]; qweft_add a, b; measure b -> c;",
        "qubit[9] q; h q; for int i in [1:600] { t q[0]; cx q[0], q[1:8]; h q[0]; } bit c = measure q[1]; if (c) { ccx q[2], q[3], q[4]; reset q[3]; }"
      })
  void factoriesLoopsAndFeedbackReplayOnTime(String program) throws IOException {
    assertOnTime(
        program,
        "qweft.hardware.error-rate=1e-4",
        "qweft.budget=0.3",
        "qweft.magic.source=distillation",
        "qweft.patches.distance=3");
  }

  private void assertOnTime(String program, String... settings) throws IOException {
    JsonNode estimate = PatchesIT.estimate(program, settings);
    assertThat(
            CHECKER
                .check(Harness.source(write("atoms", "moves.json", program, settings)))
                .duration())
        .isCloseTo(estimate.at("/physicalCounts/runtime").doubleValue(), withinPercentage(1));
    int planned =
        Harness.JSON
            .readTree(folder.resolve("moves.json").toFile())
            .get("machines")
            .findValues("aods")
            .stream()
            .mapToInt(JsonNode::intValue)
            .sum();
    assertThat(planned)
        .isPositive()
        .isLessThanOrEqualTo(estimate.at("/physicalCounts/aods").intValue());
  }

  private void replay(String program, MoveChecker.Listener listener, String... settings) {
    CHECKER.trace(Harness.source(write("atoms", "moves.json", program, settings)), listener);
  }

  private void stim(String name, String program, int d, String errorRate) {
    write(
        "stim",
        name + ".stim",
        program,
        "qweft.patches.distance=" + d,
        "qweft.hardware.error-rate=" + errorRate);
  }

  private Path write(String backend, String name, String program, String... settings) {
    return Harness.compiled(program, backend, folder.resolve(name), PatchesIT.PATCHES, settings);
  }
}
