package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs whose calls are kept, so that each subroutine is compiled once. */
class SubroutinesIT {
  /**
   * Two defs on registers that change. The inner one has 299 Toffolis and the outer calls it
   * thrice.
   */
  private static final String NESTED =
      """
      OPENQASM 3;
      qubit[6] a; qubit[6] b; qubit[6] c;
      def inner(qubit[6] u, qubit[6] v) { for int i in [0:298] { ccx u[i % 6], v[(i + 1) % 6], v[i % 6]; h u[i % 5]; } }
      def outer(qubit[6] u, qubit[6] v, qubit[6] w) { inner(u, v); inner(w, u); t u[0]; inner(v, w); }
      outer(a, b, c); outer(b, c, a); inner(c, b);
      """;

  /**
   * The compiler writes a short program out whole. This makes it long, and does nothing to its
   * register.
   */
  static final String LONG = "for int i in [1:6000] z %s;";

  private static String[] kept(String machine) {
    return new String[] {
      "qweft.architecture=" + machine,
      "qweft.machines=chosen",
      "qweft.details=false",
      "qweft.inlining=0"
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "patches", "memory"})
  void randomNestedProgramsMatchAStateVectorThroughTheirSavedSchedules(
      String machine, @TempDir Path folder) throws IOException {
    for (int seed = 0; seed < Integer.getInteger("programs", 1); seed++) {
      RandomCircuit circuit = RandomCircuit.nested(31L * machine.length() + seed);
      Path file =
          Harness.compiled(
              circuit.qasm(),
              "schedule",
              folder.resolve(seed + ".json"),
              kept(machine),
              "qweft.rewrites=never");
      assertThat(Files.readString(file)).contains("\"step\":\"call\"");
      Map<String, Long> counts = new TreeMap<>();
      Harness.qweft("run", file.toString(), "--shots", "60", "--seed", "1")
          .json()
          .get("counts")
          .properties()
          .forEach(entry -> counts.put(entry.getKey(), entry.getValue().longValue()));
      Map<String, Double> expected = circuit.distribution();
      assertThat(expected.values().stream().filter(p -> p > 1e-9)).hasSizeLessThan(100);
      Harness.assertFollows(counts, expected, machine + ", seed " + seed);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "patches", "memory"})
  void oneSubroutineServesEveryTableThroughASavedSchedule(String machine, @TempDir Path folder)
      throws IOException {
    String program =
        """
        OPENQASM 3;
        const array[uint[8], 2, 4] tables = {{1, 6, 3, 7}, {5, 0, 2, 4}};
        qubit[2] address; qubit[3] word; qubit[3] a; qubit[3] b; qubit spare;
        def add(int row, qubit[3] sum) {
          qweft_lookup(tables[row]) address, word;
          qweft_add word, sum;
          qweft_unlookup(tables[row]) address, word;
          for int i in [0:299] { cx sum[i % 3], spare; s spare; cx sum[i % 3], spare; sdg sum[i % 3]; }
        }
        h address[0]; x address[1];
        add(0, a); add(1, b); add(1, a);
        qweft_add_constant(-2) b;
        bit[2] at = measure address; bit[3] first = measure a; bit[3] second = measure b;
        """;
    Path file =
        Harness.compiled(
            program + LONG.formatted("spare"), "schedule", folder.resolve("s.json"), kept(machine));
    assertThat(Harness.JSON.readTree(file.toFile()).findValue("tables")).hasSize(1);
    assertThat(
            Harness.qweft("run", file.toString(), "--shots", "16", "--seed", "1")
                .json()
                .get("counts")
                .fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("000 101 10", "010 011 11");
  }

  @Test
  void theTreeGivesEachSubroutinesCallsAndMagicStates() {
    for (String inlining : List.of("qweft.inlining=0", "qweft.inlining=200000")) {
      JsonNode estimate =
          Harness.estimate(
              NESTED + LONG.formatted("c[0]"),
              "qweft.report.by-source=true",
              "qweft.architecture=patches",
              "qweft.machines=chosen",
              "qweft.details=false",
              inlining);
      JsonNode root = estimate.get("callTree");
      assertThat(rows(root))
          .containsExactly(" 1 2095", "outer 2 1796", "inner 6 1794", "inner 1 299");
      double runtime = estimate.at("/physicalCounts/runtime").doubleValue();
      assertThat(root.get("runtime").doubleValue()).isCloseTo(runtime, within(runtime * 1e-6));
      assertThat(root.at("/callees/0/runtime").doubleValue() / runtime).isBetween(0.8, 0.9);
    }
  }

  private static List<String> rows(JsonNode node) {
    List<String> rows =
        new ArrayList<>(
            List.of(
                node.get("subroutine").asText()
                    + " "
                    + node.get("calls")
                    + " "
                    + node.get("magicStates")));
    node.get("callees").forEach(callee -> rows.addAll(rows(callee)));
    return rows;
  }

  @Test
  void sixteenEqualCallsOnDisjointQubitsTakeAtMostTwiceTheTimeOfOne() {
    IntToDoubleFunction nanos =
        lanes ->
            Harness.estimate(
                    "OPENQASM 3; qubit["
                        + 4 * lanes
                        + "] q; def lane(qubit[4] u) { for int i in [0:149] { ccx u[i % 4], u[(i + 1) % 4], u[(i + 2) % 4]; h u[i % 3]; } }"
                        + "for int i in [0:"
                        + (lanes - 1)
                        + "] lane(q[4 * i:4 * i + 3]);",
                    "qweft.architecture=patches",
                    "qweft.machines=chosen",
                    "qweft.details=false",
                    "qweft.inlining=0",
                    "qweft.objective=time")
                .at("/physicalCounts/runtime")
                .doubleValue();
    assertThat(nanos.applyAsDouble(16)).isLessThan(2 * nanos.applyAsDouble(1));
  }

  @Test
  void aStatedCostIsAModelInItsSavedScheduleToo(@TempDir Path folder) {
    String program =
        "OPENQASM 3; qubit[4] q; for int i in [1:30] { ccx q[0], q[1], q[2]; h q[0]; } qweft_cost(0, 10, 0, 0, 2) q[1:3];";
    Path file = Harness.compiled(program, "schedule", folder.resolve("s.json"), kept("patches"));
    for (JsonNode estimate :
        List.of(
            Harness.estimate(program, kept("patches")),
            Harness.qweft("estimate", file.toString(), "--format", "json").json())) {
      assertThat(estimate.get("modelledShare").doubleValue()).isEqualTo(0.25);
      assertThat(estimate.at("/logicalCounts/cczCount").intValue()).isEqualTo(40);
    }
    assertThat(Harness.qweft("run", file.toString()).err())
        .contains("can be estimated but not run");
  }
}
