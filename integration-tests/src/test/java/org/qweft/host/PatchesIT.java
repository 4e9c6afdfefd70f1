package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Expr;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.PatchCompiler;

/** Programs on single patches, judged by a state vector. */
class PatchesIT {
  static final String[] PATCHES = {"qweft.architecture=patches", "qweft.machines=chosen"};
  private static final PatchCompiler COMPILER =
      Harness.ENGINE.services().first(PatchCompiler.class);

  /** An even number of berths gets a wide floor, so that tests meet both kinds. */
  static Schedule compile(String program, int berths, String... properties) {
    Settings settings = new Settings(Harness.properties(properties));
    return COMPILER.compile(
        Harness.ENGINE.program(Source.of("test.qasm", program), settings),
        new PatchCompiler.Target(1e-3, 4, berths, berths % 2 == 0, false, Optional.empty()),
        settings,
        null);
  }

  static JsonNode estimate(String program, String... properties) {
    return Harness.estimate(
        program,
        Stream.concat(Arrays.stream(PATCHES), Arrays.stream(properties)).toArray(String[]::new));
  }

  /** Pricing refuses a beat that could not run. */
  private static Map<String, Long> run(Schedule schedule, int shots) {
    LogicalCounts none =
        new LogicalCounts(
            1, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO);
    Harness.ENGINE
        .services()
        .first(Estimator.class)
        .prepare(new Compiled(schedule, none, List.of()))
        .estimate(new Settings(Map.of("qweft.budget", "0.9")), Harness.ENGINE.services());
    return Harness.run(schedule, shots);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 12, 43})
  void randomProgramsWithFeedbackGiveTheStateVectorsDistribution(int berths) {
    for (int seed = 0; seed < 40; seed++) {
      RandomCircuit circuit = new RandomCircuit(100L * berths + seed, 3 + seed % 2, 30);
      Harness.assertFollows(
          run(compile(circuit.qasm(), berths), 300), circuit.distribution(), circuit.qasm());
    }
  }

  @Test
  void andsAndTheirUndoingKeepTheDistribution() {
    for (int seed = 0; seed < 150; seed++) {
      RandomCircuit circuit =
          new RandomCircuit(
              seed,
              3 + seed % 2,
              24,
              List.of("h", "h", "t", "tdg", "s", "x", "cx", "cx", "ccx", "ccx", "ccx", "reset"),
              30);
      Harness.assertFollows(
          run(compile(circuit.qasm(), 3 + seed % 9), 150), circuit.distribution(), circuit.qasm());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 8, 15, 51})
  void wideLoopsWithFanOutsAndRotationsAreUndoneByTheirInverse(int berths) {
    Random random = new Random(berths);
    for (int program = 0; program < 8; program++) {
      List<String> qubits = new ArrayList<>(IntStream.range(0, 24).mapToObj(i -> "a" + i).toList());
      String formals = String.join(",", qubits);
      StringBuilder body = new StringBuilder();
      for (int layer = 0; layer < 6; layer++) {
        Collections.shuffle(qubits, random);
        String fan = List.of("cx %s,%s;", "cz %s,%s;", "cx %2$s,%1$s;").get(layer % 3);
        qubits
            .subList(1, 7 + random.nextInt(17))
            .forEach(leaf -> body.append(fan.formatted(qubits.get(0), leaf)));
        for (int i = 0; i < 24; i += 2) {
          body.append(
              List.of("h %s; s %s;", "cx %s,%s;", "cz %s,%s;", "sx %s; h %s;", "cy %s,%s;")
                  .get(random.nextInt(5))
                  .formatted(qubits.get(i), qubits.get(i + 1)));
        }
      }
      if (program % 2 == 0) {
        body.append(
            (program % 4 == 0 ? "rx(0.3) %s; rz(0.7) %s;" : "t %s; ccx %s,%s,%s;")
                .formatted(qubits.toArray()));
      }
      String all =
          IntStream.range(0, 24).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(","));
      String text =
          "OPENQASM 3; gate g %s {%s} qubit[24] q; for int i in [1:%d] { g %s; barrier q; inv @ g %<s; barrier q; x q[5]; } bit[24] c = measure q;"
              .formatted(formals, body, program % 2 == 0 ? 1 : 13, all);
      assertThat(run(compile(text, berths), 2))
          .as(text)
          .containsOnlyKeys("0".repeat(18) + "100000");
    }
  }

  @Test
  void anAdderOnSuperposedInputsTakesOneStateForEachCarry() {
    String program =
        "qreg a[12]; qreg b[12]; creg c[12]; h a[0]; x a[5]; x b; qweft_add a, b; measure b -> c;";
    Schedule schedule = compile(program, 8);
    assertThat(run(schedule, 30)).containsOnlyKeys("000000011111", "000000100000");
    assertThat(schedule.steps()).filteredOn(Step.Supply.class::isInstance).hasSize(11);
  }

  @Test
  void aGhzStateTakesLogarithmicDepth() {
    Schedule schedule =
        compile(
            "qreg q[64]; creg c[64]; h q[0];"
                + IntStream.range(0, 63)
                    .mapToObj(i -> "cx q[" + i + "], q[" + (i + 1) + "];")
                    .collect(Collectors.joining())
                + "measure q -> c;",
            0);
    assertThat(run(schedule, 30)).containsOnlyKeys("0".repeat(64), "1".repeat(64));
    assertThat(schedule.steps()).filteredOn(Step.Round.class::isInstance).hasSize(7);
  }

  @ParameterizedTest
  @CsvSource({"T,15,3,35", "CCZ,8,2,28"})
  void distillationDeliversItsStateAndMissesAsManyFaultsAsPublished(
      MagicState state, int inputs, int weight, int expected) {
    MagicStateSource.Stage stage = COMPILER.distillation(state);
    Schedule schedule = stage.schedule();
    int[] passing = new int[weight + 1];
    for (int faults = 0; faults < 1 << inputs; faults++) {
      if (Integer.bitCount(faults) <= weight) {
        List<Step> steps = new ArrayList<>();
        int input = 0;
        for (Step step : schedule.steps()) {
          steps.add(step);
          if (step instanceof Step.Supply supply && (faults >> input++ & 1) == 1) {
            steps.add(
                new Step.Frame(
                    supply.blocks().get(0),
                    new Cell(0, 0),
                    supply.axes().get(0),
                    Expr.ONE,
                    Site.NONE));
          }
        }
        assertThat(input).isEqualTo(inputs);
        passing[Integer.bitCount(faults)] +=
            Harness.run(schedule.withSteps(steps), 1).keySet().iterator().next().contains("1")
                ? 0
                : 1;
      }
    }
    assertThat(passing).startsWith(1).endsWith(expected);
    assertThat(Arrays.stream(passing).sum()).isEqualTo(1 + expected);
    assertThat(undone(stage)).containsOnlyKeys("0".repeat(state.blocks()));
  }

  /** Takes the phase of each parity off the outputs, which must leave them all in +. */
  private static Map<String, Long> undone(MagicStateSource.Stage stage) {
    List<Integer> on = stage.outputBlocks();
    List<Step> steps = new ArrayList<>(stage.schedule().steps());
    if (on.size() == 3) {
      steps.add(new Step.HSwap(on.get(2), Site.NONE));
    }
    for (int set = 1; set < 1 << on.size(); set++) {
      int members = set;
      int holder = on.get(Integer.numberOfTrailingZeros(set));
      List<Step> sum =
          IntStream.range(0, on.size())
              .filter(i -> (members >> i & 1) == 1 && on.get(i) != holder)
              .<Step>mapToObj(i -> new Step.Cnot(on.get(i), holder, Site.NONE))
              .toList();
      steps.addAll(sum);
      steps.add(
          new Step.Rotate(
              holder,
              new Cell(0, 0),
              Basis.Z,
              Expr.real((sum.size() == 1 ? 1 : -1) * Math.PI / 4),
              Step.ALWAYS,
              Site.NONE));
      steps.addAll(sum);
    }
    int first = stage.schedule().slots();
    IntStream.range(0, on.size())
        .forEach(
            i ->
                steps.add(
                    new Step.Measure(
                        on.get(i), Basis.X, List.of(new Cell(0, 0)), first + i, Site.NONE)));
    List<Expr> bits =
        IntStream.range(0, on.size()).<Expr>mapToObj(i -> new Expr.Slot(first + i)).toList();
    return Harness.run(
        Harness.withSteps(
            stage.schedule(), steps, List.of(new Output("state", bits)), first + on.size()),
        40);
  }

  @Test
  void aSavedScheduleRunsAndCostsTheSameAndOneThatSkipsARoundIsRefused(@TempDir Path folder)
      throws IOException {
    Path saved = folder.resolve("adder.json");
    assertThat(
            Harness.qweft(
                    "compile",
                    Harness.ADDER,
                    "--backend",
                    "schedule",
                    "-o",
                    saved.toString(),
                    "--set",
                    PATCHES[0])
                .status())
        .isZero();
    assertThat(Harness.qweft("run", saved.toString(), "--shots", "9").json().toString())
        .isEqualTo("{\"counts\":{\"10001\":9}}");
    JsonNode again = Harness.qweft("estimate", saved.toString(), "--format", "json").json();
    assertThat(again.get("physicalCounts"))
        .isEqualTo(estimate(Files.readString(Path.of(Harness.ADDER))).get("physicalCounts"));
    assertThat(again.at("/machines/blocks/reason").asText()).contains("compiled for patches");
    Harness.Result hasty =
        Harness.piped(
            Files.readString(saved).replaceFirst("\\{\"op\":\"round\",\"count\":1},", ""),
            Map.of(),
            "estimate",
            "-");
    assertThat(hasty.status()).isEqualTo(2);
    assertThat(hasty.err()).contains("needs a round before");
  }

  /** Hundreds of fan-outs wait for berths, ahead of the gates that would free them. */
  @Test
  void aWideTreeOfFanOutsIsScheduled() {
    String ladder =
        IntStream.range(0, 16383)
            .mapToObj(i -> "cx q[%d], q[%d];".formatted(i, i + 1))
            .collect(Collectors.joining());
    Schedule schedule =
        Schedules.compile("qreg q[16384]; h q[0];" + ladder, new PatchCompiler.Target(0, 0, 8195));
    assertThat(schedule.steps().stream().filter(Step.Cnot.class::isInstance).count())
        .isGreaterThanOrEqualTo(16383);
  }
}
