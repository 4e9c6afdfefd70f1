package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.PatchCompiler;

/**
 * Schedules on patches in which only decisions wait, judged by a state vector, by their signs and
 * by Stim.
 */
class ReactiveIT {
  private static final String[] REACTIVE = {
    "qweft.architecture=patches",
    "qweft.machines=chosen",
    "qweft.patches.reactive=always",
    "qweft.rewrites=never",
    "qweft.details=false"
  };

  @TempDir Path folder;

  /** Packing refuses a beat that could not run. */
  private static Schedule compile(
      String program, int berths, boolean reactive, Optional<PatchCompiler.Cache> cache) {
    Schedule schedule =
        Schedules.compile(
            program, new PatchCompiler.Target(1e-3, 4, berths, true, reactive, cache));
    Harness.ENGINE
        .services()
        .first(Estimator.class)
        .prepare(new Compiled(schedule, LogicalCounts.NONE, List.of()))
        .estimate(
            new Settings(
                Map.of(
                    "qweft.budget",
                    "0.9",
                    "qweft.details",
                    "false",
                    "qweft.patches.distance",
                    "15")),
            Harness.ENGINE.services());
    return schedule;
  }

  private static long count(Schedule schedule, Predicate<Step> kind) {
    return schedule.steps().stream().filter(kind).count();
  }

  private static long beats(Schedule schedule) {
    return schedule.steps().stream()
        .mapToLong(step -> step instanceof Step.Round round ? round.count() : 0)
        .sum();
  }

  @Test
  void randomProgramsWithFeedbackGiveTheStateVectorsDistribution() {
    for (int seed = 0; seed < 60; seed++) {
      RandomCircuit circuit =
          seed % 2 == 0
              ? new RandomCircuit(seed, 4, 30)
              : new RandomCircuit(
                  seed,
                  4,
                  60,
                  List.of(
                      "h", "h", "t", "tdg", "t", "t", "cx", "ccx", seed % 4 == 1 ? "s" : "reset"),
                  30);
      Harness.assertFollows(
          Harness.run(compile(circuit.qasm(), 7 + seed % 5, true, Optional.empty()), 150),
          circuit.distribution(),
          circuit.qasm());
    }
  }

  /**
   * Some inputs are in superposition, and the gates are undone in another way than they were done.
   * A wrong sign or value would keep those inputs from returning to 0.
   */
  @ParameterizedTest
  @CsvSource({
    "7,true,0",
    "20,true,0",
    "90,true,0",
    "400,true,0",
    "90,false,0",
    "40,true,4",
    "40,false,4"
  })
  void wideArithmeticKeepsItsValuesAndItsSigns(int berths, boolean reactive, int yokedRows) {
    Random random = new Random(berths);
    int width = yokedRows > 0 || berths > 90 ? 14 : 40;
    long a = random.nextLong() >>> (Long.SIZE - width);
    long b = random.nextLong() >>> (Long.SIZE - width);
    // The simulator's terms multiply with each gadget in flight on a carry that is in
    // superposition.
    String spread =
        berths > 90
            ? ""
            : reactive && berths == 90
                ? "h a[37]; h b[36];"
                : "h c; h a[0]; h a[9]; h b[1]; h b[12];";
    String load = "qweft_xor_constant(%d) a; qweft_xor_constant(%d) b;".formatted(a, b);
    String program =
        ("OPENQASM 3; qubit c; qubit f; qubit[%d] a; qubit[%<d] b; %s %s barrier;"
                + "ctrl @ qweft_add c, a, b; qweft_compare a, b, f; ctrl @ qweft_swap f, a, b; barrier;"
                + "ctrl @ qweft_swap f, b, a; qweft_compare a, b, f; ctrl @ qweft_subtract c, a, b; barrier; %3$s %2$s"
                + "bit mc = measure c; bit mf = measure f; bit[%1$d] ma = measure a; bit[%1$d] mb = measure b;")
            .formatted(width, spread, load);
    Schedule schedule =
        compile(
            program,
            berths,
            reactive,
            yokedRows == 0
                ? Optional.empty()
                : Optional.of(new PatchCompiler.Cache(Sector.YOKED, new Grid(4, 8), 8)));
    assertThat(Harness.run(schedule, 3).keySet()).singleElement().asString().matches("[0 ]+");
  }

  @Test
  void anAdditionTakesLessThanABeatForEachBit() {
    Schedule schedule =
        compile("qreg a[64]; qreg b[64]; qweft_add a, b;", 380, true, Optional.empty());
    assertThat(beats(schedule)).isLessThan(64);
    assertThat(
            count(schedule, step -> step instanceof Step.Measure measure && measure.isDecision()))
        .isEqualTo(63 * 6);
  }

  @Test
  void swapsUnderOneControlAndTheRowsOfALookupRunAtOnce() {
    assertThat(
            beats(
                compile(
                    "qubit c; qubit[64] a; qubit[64] b; h c; ctrl @ qweft_swap c, a, b;",
                    256,
                    false,
                    Optional.empty())))
        .isLessThan(32);
    String table =
        new Random(1)
            .longs(64, 0, 1L << 32)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(","));
    assertThat(
            beats(
                compile(
                    "const array[uint[32], 64] t = {%s}; qubit[6] a; qubit[32] w; h a; qweft_lookup(t) a, w;"
                        .formatted(table),
                    64,
                    false,
                    Optional.empty())))
        .isLessThan(4 * 64);
  }

  /** A lookup in a random table, on an address in superposition. */
  private static String lookups(int rows, int width, String then) {
    String table =
        new Random(width)
            .longs(rows, 0, 1L << width)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(","));
    return "const array[uint[%d], %d] t = {%s}; qubit[%d] a; qubit[%1$d] w; h a; qweft_lookup(t) a, w; %s"
        .formatted(width, rows, table, Integer.numberOfTrailingZeros(rows), then);
  }

  /** The address is in superposition, so a wrong word or sign would keep it from returning to 0. */
  @ParameterizedTest
  @CsvSource({"3,false", "24,false", "120,false", "24,true", "120,true"})
  void rowsThroughSegmentsKeepTheirValuesAndTheirSigns(int berths, boolean reactive) {
    String program =
        lookups(
            8,
            60,
            "barrier; qweft_lookup(t) a, w; h a; bit[3] ma = measure a; bit[60] mw = measure w;");
    assertThat(Harness.run(compile(program, berths, reactive, Optional.empty()), 3).keySet())
        .singleElement()
        .asString()
        .matches("[0 ]+");
  }

  @Test
  void oneBurstOfCopiesDoesNotArriveWhileTheLastIsStillThere() {
    Schedule schedule =
        compile(
            "qubit[2] c; qubit[256] a; h c; cx c[0], a; barrier; h a; cz c[1], a;",
            128,
            true,
            Optional.empty());
    assertThat(
            Schedules.priced(schedule, new Settings(Map.of("qweft.details", "false")))
                .estimate()
                .design()
                .scratchBlocks())
        .isBetween(64, 171);
  }

  /**
   * The gates are undone one by one between barriers, where they are no matrix. Their hubs may be
   * each other's partners.
   */
  @Test
  void randomMatricesOfCommutingGatesUndoThemselves() {
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      int controls = 3 + random.nextInt(8);
      int qubits = controls + 12 + random.nextInt(30);
      List<String> gates = new ArrayList<>();
      for (int control = 0; control < controls; control++) {
        for (int other = control + 1; other < qubits; other++) {
          String gate =
              "%s q[%d], q[%d];"
                  .formatted(other < controls || other % 3 == 0 ? "cz" : "cx", control, other);
          if (random.nextInt(5) > 0) {
            gates.add(random.nextInt(4) == 0 ? "if (coin) " + gate : gate);
          }
        }
      }
      String turns =
          IntStream.range(0, qubits)
              .filter(any -> random.nextBoolean())
              .mapToObj(qubit -> "h q[" + qubit + "];")
              .collect(Collectors.joining());
      String program =
          "OPENQASM 3; qubit[%d] q; qubit c; h c; bit coin = measure c; %s %s barrier; %s %2$s bit[%1$d] m = measure q;"
              .formatted(qubits, turns, String.join("", gates), String.join("barrier;", gates));
      int berths = List.of(3, 12, 40, 100).get(seed % 4);
      assertThat(Harness.run(compile(program, berths, seed % 8 > 4, Optional.empty()), 8).keySet())
          .as(program)
          .allMatch(result -> result.matches("0+ [01]"));
    }
  }

  @Test
  void aCompleteGraphOfCzsIsNoMatrixAndTakesAFewBeatsForEachQubit() {
    String gates =
        IntStream.range(0, 40)
            .boxed()
            .flatMap(i -> IntStream.range(0, i).mapToObj(j -> "cz q[%d], q[%d];".formatted(i, j)))
            .collect(Collectors.joining());
    assertThat(beats(compile("qreg q[40]; h q;" + gates, 3, false, Optional.empty())))
        .isLessThan(4 * 40);
  }

  @Test
  void laterRowsOfALookupAreAsQuickAsTheFirst() {
    long few = beats(compile(lookups(32, 60, ""), 120, true, Optional.empty()));
    assertThat(beats(compile(lookups(128, 60, ""), 120, true, Optional.empty())))
        .isLessThan(5 * few)
        .isLessThan(3 * 128);
  }

  @Test
  void aTGateAndALoneSTakeNoFold() {
    Schedule schedule =
        compile(
            "qreg q[2]; cx q[0], q[1];" + "h q[0]; t q[0];".repeat(10) + "s q[1];",
            8,
            true,
            Optional.empty());
    assertThat(count(schedule, Step.QuarterTurn.class::isInstance)).isZero();
    assertThat(count(schedule, step -> step instanceof Step.Supply supply && supply.isCorrected()))
        .isEqualTo(11);
  }

  @Test
  void withStandInsStimAddsAndFiresNoDetector() throws Exception {
    String adder =
        "OPENQASM 3; qubit[8] a; qubit[8] b; bit[8] c; qweft_xor_constant(107) a; qweft_xor_constant(94) b; qweft_add a, b; ccx a[0], a[1], b[1]; measure b -> c;";
    for (int seed = 0; seed < 3; seed++) {
      Harness.compiled(
          adder,
          "stim",
          folder.resolve(seed + ".stim"),
          REACTIVE,
          "qweft.patches.distance=3",
          "qweft.hardware.error-rate=0",
          "qweft.stim.seed=" + seed,
          seed < 2 ? "qweft.architecture=patches" : "qweft.architecture=memory",
          seed < 2 ? "qweft.memory.code=auto" : "qweft.memory.code=52,4,4");
    }
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    assertThat(found)
        .hasSize(3)
        .allSatisfy(
            own ->
                assertThat(own.toString())
                    .matches("\\{\"fires\":false,\"results\":\\[\"0+11001011\"]}"));
  }

  /** The benchmark gadget_distances.py has the larger gadgets, and d = 5. */
  @Test
  void aCorrectedTStateKeepsTheFullDistance() throws Exception {
    for (int seed = 0; seed < 3; seed++) {
      Harness.compiled(
          "qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; t q[0]; barrier q; t q[1]; barrier q; cx q[0], q[1]; h q[0]; measure q -> c;",
          "stim",
          folder.resolve("distance" + seed + ".stim"),
          REACTIVE,
          "qweft.patches.distance=3",
          "qweft.stim.seed=" + seed);
    }
    assertThat(
            Harness.JSON.readTree(Python.run("circuits.py", folder)).findValuesAsText("distance"))
        .isNotEmpty()
        .containsOnly("3");
  }

  /**
   * Gates that cancel tie each qubit to random others, so the halves of some Bell pairs lie far
   * apart.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void aRelayKeepsTheFullDistance(int d) throws Exception {
    StringBuilder ties = new StringBuilder();
    Random random = new Random(1);
    for (int tie = 0; tie < 400; tie++) {
      int[] pair = random.ints(0, 200).distinct().limit(2).toArray();
      ties.append("cx q[%d], q[%d];".formatted(pair[0], pair[1]).repeat(40));
    }
    for (String turn : List.of("", "h q[0:11];")) {
      Schedule schedule =
          compile(
              "OPENQASM 3; qubit[200] q; %s h q[0:5]; barrier q[0:11]; cx q[0:5], q[6:11]; barrier q[0:11]; %s bit[12] m = measure q[0:11];"
                  .formatted(ties, turn),
              100,
              true,
              Optional.empty());
      assertThat(count(schedule, Step.Cnot.class::isInstance))
          .as("some are relayed")
          .isGreaterThan(6);
      Schedules.writeStim(schedule, d, folder.resolve("distance-large-" + turn.length() + ".stim"));
    }
    assertThat(
            Harness.JSON.readTree(Python.run("circuits.py", folder)).findValuesAsText("distance"))
        .containsExactly("" + d, "" + d);
  }

  @ParameterizedTest
  @ValueSource(strings = {"patches", "yoked"})
  void theMovesAreLegalAndOnTime(String machine) {
    String program =
        "qreg a[8]; qreg b[8]; creg c[8]; h a; t a[3]; qweft_add a, b; measure b -> c;";
    Path moves =
        Harness.compiled(
            program,
            "atoms",
            folder.resolve("moves.json"),
            REACTIVE,
            "qweft.architecture=" + machine,
            "qweft.budget=0.1");
    double replayed =
        Harness.qweft("check", moves.toString(), "--format=json")
            .json()
            .get(0)
            .get("nanoseconds")
            .asDouble();
    JsonNode estimate =
        Harness.estimate(
            program,
            Stream.concat(
                    Arrays.stream(REACTIVE),
                    Stream.of("qweft.architecture=" + machine, "qweft.budget=0.1"))
                .toArray(String[]::new));
    assertThat(replayed)
        .isCloseTo(estimate.at("/physicalCounts/runtime").asDouble(), withinPercentage(5));
  }

  @Test
  void aSavedYokedScheduleWithDecisionsRunsAndCostsTheSame() {
    String program =
        "qreg a[9]; qreg b[9]; creg c[9]; x a; x b[0]; x b[4]; t a[0]; qweft_add a, b; measure b -> c;";
    Path saved =
        Harness.compiled(
            program,
            "schedule",
            folder.resolve("yoked.json"),
            REACTIVE,
            "qweft.architecture=yoked");
    assertThat(
            Harness.qweft("run", saved.toString(), "--shots=3")
                .json()
                .at("/counts/000010000")
                .asInt())
        .isEqualTo(3);
    assertThat(
            Harness.qweft("estimate", saved.toString(), "--format=json")
                .json()
                .get("physicalCounts"))
        .isEqualTo(
            Harness.estimate(
                    program,
                    Stream.concat(Arrays.stream(REACTIVE), Stream.of("qweft.architecture=yoked"))
                        .toArray(String[]::new))
                .get("physicalCounts"));
  }
}
