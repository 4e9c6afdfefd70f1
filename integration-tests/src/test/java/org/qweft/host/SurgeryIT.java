package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.CodeModel;
import org.qweft.api.service.MoveChecker;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.StoreCode;
import org.qweft.api.stores.Surgery;

/**
 * Lifted-product, bicycle and other CSS stores, judged by a state vector, by Stim and by the move
 * checker.
 */
class SurgeryIT {
  private static final String[] MEMORY = {"qweft.architecture=memory", "qweft.machines=chosen"};
  private static final String LIFTED = "lp:33:0,0,0,0,0;0,14,19,11,26;0,13,2,15,21";
  private static final String SMALL = "bb:3,3:1+x+y:1+x2+y2";
  private static final String FORMULA = "qweft.error-model=formula";

  @TempDir Path folder;

  static PatchCompiler.Cache cache(int cells, int buffers) {
    return new PatchCompiler.Cache("css", new Grid(1, cells), buffers);
  }

  @Test
  void randomProgramsWithFeedbackGiveTheStateVectorsDistributionWithEvictions() {
    Set<Step.Transfer.Mode> seen = EnumSet.noneOf(Step.Transfer.Mode.class);
    for (int seed = 0; seed < 60; seed++) {
      RandomCircuit circuit = new RandomCircuit(seed, 5 + seed % 4, 26);
      Schedule schedule = MemoryIT.compile(circuit.qasm(), cache(3 + seed % 7, 3 + seed % 2));
      MemoryIT.transfers(schedule.steps()).forEach(seen::add);
      Harness.assertFollows(Harness.run(schedule, 200), circuit.distribution(), circuit.qasm());
    }
    assertThat(seen).containsExactly(Step.Transfer.Mode.values());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 10, 16})
  void windowedAdditionsGiveTheirSum(int buffers) {
    assertThat(Harness.run(MemoryIT.compile(MemoryIT.windows(3), cache(12, buffers)), 2))
        .containsOnlyKeys("01110");
  }

  @Test
  void aProgramThatWritesItsStoredQubitsOnceNeedsNoMove() {
    assertThat(MemoryIT.transfers(MemoryIT.compile(MemoryIT.windows(1000), cache(12, 16)).steps()))
        .contains(Step.Transfer.Mode.COPY)
        .doesNotContain(Step.Transfer.Mode.MOVE);
  }

  @Test
  void stimRunsWholeProgramsAndEachTransferInBothBases() throws Exception {
    String all =
        IntStream.range(0, 12).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(", "));
    String program =
        PatchCircuitsIT.layers(12, 2, 1)
            + "barrier q; inv @ g "
            + all
            + "; x q[1]; bit[12] c = measure q;";
    Map<String, String> expected = new HashMap<>();
    for (String code : List.of("gross", SMALL)) {
      String name = "whole" + expected.size();
      write(
          "stim",
          name + ".stim",
          program,
          "qweft.memory.code=" + code,
          FORMULA,
          "qweft.patches.distance=3",
          "qweft.hardware.error-rate=0");
      expected.put(name, "000000000010");
    }
    for (Basis basis : Basis.values()) {
      for (String code : List.of("144,12,12", "1122,148,20")) {
        Files.writeString(
            folder.resolve(code + basis + ".stim"),
            AtomsIT.written("stim", roundTrip(code, basis, 5, "0")));
        expected.put(code + basis, "01");
      }
    }
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    expected.forEach(
        (name, result) ->
            assertThat(found.get(name).toString())
                .as(name)
                .isEqualTo("{\"fires\":false,\"results\":[\"" + result + "\"]}"));
  }

  /**
   * Cell 1 is moved out and written back, and copied and given up. Then it and its neighbour are
   * moved out and read.
   */
  static Backend.Request roundTrip(String name, Basis basis, int d, String errorRate) {
    Site site = Site.NONE;
    BlockCode code =
        Harness.ENGINE.services().all(CodeModel.class).stream()
            .flatMap(family -> family.parse(name).stream())
            .findFirst()
            .orElseThrow();
    List<Cell> only = List.of(new Cell(0, 0));
    Step round = new Step.Round(1, site);
    List<Step> steps =
        new ArrayList<>(
            List.of(
                new Step.Prepare(1, basis, site),
                new Step.Frame(1, new Cell(0, 1), basis.other(), Expr.ONE, site)));
    for (Step.Transfer.Mode mode :
        List.of(Step.Transfer.Mode.MOVE, Step.Transfer.Mode.WRITE_BACK, Step.Transfer.Mode.COPY)) {
      steps.addAll(List.of(new Step.Transfer(mode, 1, 1, List.of(0), site), round));
    }
    steps.addAll(
        List.of(
            new Step.Measure(0, Basis.X, only, 0, site),
            new Step.Frame(1, new Cell(0, 1), Basis.Z, new Expr.Slot(0), site),
            round));
    IntStream.range(0, 2)
        .forEach(
            bit ->
                steps.addAll(
                    List.of(
                        new Step.Transfer(Step.Transfer.Mode.MOVE, 1, 1 + bit, List.of(0), site),
                        round,
                        new Step.Measure(0, basis, only, bit, site),
                        round)));
    return Transfers.priced(
        steps,
        1,
        Architecture.memory(code.family(), code.grid()),
        Map.of(
            "qweft.memory.code",
            name,
            "qweft.patches.distance",
            "" + d,
            "qweft.hardware.error-rate",
            errorRate,
            "qweft.error-model",
            "formula"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gross", "1122,148,20"})
  void theCheckerAcceptsRoundsAndTransfersOnTimeAndHearsStimsGates(String code) throws IOException {
    Backend.Request request = roundTrip(code, Basis.X, 3, "0");
    ObjectNode moves = (ObjectNode) Harness.JSON.readTree(AtomsIT.written("atoms", request));
    MoveChecker checker = Harness.ENGINE.services().first(MoveChecker.class);
    assertThat(checker.check(Source.of("moves", moves.toString())).duration())
        .isCloseTo(request.estimate().runtime().total().doubleValue(), withinPercentage(10));

    // The checker numbers atoms as they are loaded, and the store comes first: data, X checks, Z
    // checks.
    List<Set<List<Integer>>> heard = new ArrayList<>();
    checker.trace(
        Source.of("moves", moves.toString()),
        (event, operation, atoms) -> {
          if (operation.equals("CX")) {
            heard.add(pairs(atoms));
          }
        });
    StoreCode store = (StoreCode) request.estimate().design().home().code();
    List<Set<List<Integer>>> written =
        AtomsIT.written("stim", request)
            .lines()
            .filter(line -> line.startsWith("CX "))
            .limit(store.round().pulses().size())
            .map(
                line ->
                    pairs(
                        Arrays.stream(line.substring(3).split(" "))
                            .mapToInt(Integer::parseInt)
                            .toArray()))
            .toList();
    assertThat(heard).startsWith(written.toArray(Set[]::new));
    for (Surgery surgery : List.of(store.join(1, 3), store.release(1))) {
      List<List<CombRound.Contact>> xs = surgery.round().contacts(Basis.X);
      List<List<CombRound.Contact>> zs = surgery.round().contacts(Basis.Z);
      assertThat(heard.stream().map(Set::size))
          .containsSequence(
              IntStream.range(0, xs.size())
                  .mapToObj(pulse -> xs.get(pulse).size() + zs.get(pulse).size())
                  .toList());
    }
  }

  private static Set<List<Integer>> pairs(int[] atoms) {
    return IntStream.range(0, atoms.length / 2)
        .mapToObj(i -> List.of(atoms[2 * i], atoms[2 * i + 1]))
        .collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"qubits", "time"})
  void theCheckerAcceptsAProgramOnSeveralStoresAndPorts(String objective) throws IOException {
    String[] settings = {
      "qweft.objective=" + objective,
      "qweft.memory.code=" + SMALL,
      FORMULA,
      "qweft.patches.distance=3",
      "qweft.hardware.error-rate=1e-4",
      "qweft.budget=0.5"
    };
    String program =
        objective.equals("time")
            ? PatchCircuitsIT.layers(20, 1, 1) + "bit[20] c = measure q;"
            : MemoryIT.windows(1);
    JsonNode estimate = estimate(program, settings);
    Path moves = write("atoms", "moves.json", program, settings);
    assertThat(estimate.at("/design/ancillaFactories").intValue() > 1)
        .isEqualTo(objective.equals("time"));
    assertThat(
            Harness.ENGINE
                .services()
                .first(MoveChecker.class)
                .check(Harness.source(moves))
                .duration())
        .isCloseTo(estimate.at("/physicalCounts/runtime").doubleValue(), withinPercentage(10));
  }

  @Test
  void noReportCallsThemHgpAndASavedScheduleCostsAndRunsTheSame() throws IOException {
    String program = MemoryIT.windows(3);
    String[] settings = {"qweft.memory.code=" + LIFTED, "qweft.hardware.error-rate=1e-4"};
    JsonNode estimate = estimate(program, settings);
    assertThat(estimate.get("code").toString()).isEqualTo("{\"n\":1122,\"k\":148,\"d\":20}");
    assertThat(estimate.at("/design/sectors").findValuesAsText("family"))
        .containsExactly("lifted-product", "patches");
    assertThat(estimate.get("assumptions").toString())
        .contains("has its own samples", "upper bound")
        .doesNotContain("fitted");
    String saved = write("schedule", "saved.json", program, settings).toString();
    assertThat(Harness.qweft("estimate", saved, "--format", "json").json().get("physicalCounts"))
        .isEqualTo(estimate.get("physicalCounts"));
    assertThat(Harness.qweft("estimate", saved).out().replace("HGP blocks: no design", ""))
        .contains("lifted-product stores [[1122,148,20]]", "lifted-product memory")
        .doesNotContain("HGP");
    assertThat(Harness.qweft("run", saved, "--shots", "2").out()).contains("01110");
    assertThat(Harness.qweft("estimate", saved, "--set", "qweft.memory.code=gross").err())
        .contains("needs lifted-product stores of k = 148");
    assertThat(write("html", "report.html", program, settings))
        .content()
        .contains("lifted-product");
  }

  @Test
  void onlyAnyLetsTheSearchLeaveHgp() {
    Function<String, String> family =
        code ->
            estimate(
                    MemoryIT.windows(1),
                    "qweft.memory.code=" + code,
                    "qweft.hardware.error-rate=1e-4",
                    "qweft.objective=qubits")
                .at("/design/sectors/0/family")
                .textValue();
    assertThat(family.apply("auto")).isEqualTo("hgp");
    assertThat(family.apply("any")).isIn("bivariate-bicycle", "lifted-product");
  }

  /** The sample of this program flatters the larger store, which is 7% dearer on the whole. */
  @Test
  void namingAStoreDoesNotBeatTheSearchOnALongMultiplier() {
    StringBuilder program =
        new StringBuilder(
            """
            OPENQASM 3; qubit[24] a; qubit[24] b; qubit[48] s; qubit c;
            gate step k, x, y, z {
              ccx k, x, y; ccx k, x, z; cp(0.7) k, x; cp(0.7) k, y; cp(0.7) k, z;
              ccx z, y, x; cx k, y; t x; ccx z, y, x; ccx k, x, z; ccx k, z, y;
            }
            """);
    for (int i = 0; i < 24; i++) {
      for (int upAndDown = 0; upAndDown < 48; upAndDown++) {
        int j = Math.min(upAndDown, 47 - upAndDown);
        program.append("step a[%d], b[%d], s[%d], c;".formatted(i, j, i + j));
      }
    }
    Function<String, Double> volume =
        code -> {
          JsonNode cost =
              estimate(
                      program.toString(),
                      "qweft.memory.code=" + code,
                      "qweft.hardware.error-rate=3e-4",
                      "qweft.hardware.coherence-time=100s",
                      "qweft.budget=0.01",
                      "qweft.details=false")
                  .get("physicalCounts");
          return cost.get("physicalQubits").doubleValue() * cost.get("runtime").doubleValue();
        };
    assertThat(volume.apply("any")).isLessThanOrEqualTo(1.03 * volume.apply("gross"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "qweft.memory.code=" + SMALL + "|qweft calibrate --code",
        "qweft.memory.code=gross qweft.error-model=xu2024|qweft.error-model=formula",
        "qweft.memory.code=gross qweft.hardware.aods-per-block=1|each need an AOD",
        "qweft.memory.code=bb:3,3:1+z:x|not 'z'",
        "qweft.memory.code=lp:5:0,1;2|rows differ in length",
        "qweft.memory.code=css:nowhere.txt,z.txt|nowhere.txt: cannot read",
        "qweft.architecture=blocks qweft.code=144,12,12|can only store"
      })
  void whatCannotBePricedIsRefusedWithItsCause(String settings, String cause) {
    Harness.Result result =
        Harness.qweft(
            Stream.concat(
                    Stream.of("estimate", Harness.ADDER),
                    Stream.concat(Arrays.stream(MEMORY), Arrays.stream(settings.split(" ")))
                        .flatMap(own -> Stream.of("--set", own)))
                .toArray(String[]::new));
    assertThat(result.status()).isNotZero();
    assertThat(result.err()).contains(cause);
  }

  @Test
  void matricesAsNumpyAndScipySaveThemGiveOneCodeThatRuns() throws Exception {
    List<String> kinds = Python.run("matrices.py", folder).lines().toList();
    Function<String, String> name =
        kind ->
            "css:" + folder.resolve("x checks" + kind) + "," + folder.resolve("z checks" + kind);
    Set<JsonNode> shown =
        kinds.stream()
            .map(
                kind -> Harness.qweft("codes", "show", name.apply(kind), "--format", "json").json())
            .collect(Collectors.toSet());
    assertThat(kinds).hasSizeGreaterThan(6);
    Path cut = folder.resolve("cut.npy");
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(folder.resolve("x checks.npy")), 500));
    assertThat(Harness.qweft("codes", "show", "css:" + cut + "," + cut).err())
        .contains("cut short");
    assertThat(
            Harness.qweft("codes", "show", name.apply(".txt").replace("z checks", "x checks"))
                .err())
        .contains("do not commute");
    assertThat(shown)
        .singleElement()
        .satisfies(
            code ->
                assertThat(Stream.of("n", "k", "d").map(key -> code.get(key).intValue()))
                    .containsExactly(72, 12, 6));
    String program =
        "qubit[5] q; h q[0]; for int i in [0:3] { cx q[i], q[i + 1]; } for int i in [0:3] { cx q[3 - i], q[4 - i]; } h q[0]; x q[1]; bit[5] c = measure q;";
    String[] settings = {
      "qweft.memory.code=" + name.apply(kinds.get(0)),
      FORMULA,
      "qweft.patches.distance=3",
      "qweft.hardware.error-rate=0"
    };
    write("stim", "own.stim", program, settings);
    assertThat(Harness.JSON.readTree(Python.run("circuits.py", folder)).get("own").toString())
        .isEqualTo("{\"fires\":false,\"results\":[\"00010\"]}");
    assertThat(
            Harness.qweft("check", write("atoms", "moves.json", program, settings).toString())
                .out())
        .contains("legal");
  }

  private static JsonNode estimate(String program, String... settings) {
    return Harness.estimate(
        program,
        Stream.concat(Arrays.stream(MEMORY), Arrays.stream(settings)).toArray(String[]::new));
  }

  private Path write(String backend, String name, String program, String... settings) {
    return Harness.compiled(program, backend, folder.resolve(name), MEMORY, settings);
  }
}
