package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Provenance;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.MoveChecker;
import org.qweft.host.internal.config.Configuration;

/** The checker judges the planner, and the Stim circuit judges the gates that the checker finds. */
class AtomsIT {
  private static final MoveChecker CHECKER = Harness.ENGINE.services().first(MoveChecker.class);

  /** A readout and two decoding times, in nanoseconds. */
  private static final double CORRECTIONS = 1.5e6;

  private static final String SMALL =
      "qreg q[3]; creg c[3]; h q[0]; cx q[0], q[1]; s q[1]; cz q[1], q[2]; measure q -> c;";

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {"117,9,4 2", "117,9,4 1", "225,9,6 2", "400,16,8 2", "625,25,9 2", "2500,100,16 2"})
  void eachGadgetIsLegalAndHasTheGatesOfItsStimCircuit(String code, String aods)
      throws IOException {
    int side = (int) Math.sqrt(Integer.parseInt(code.split(",")[1]));
    Hyperedges rows = new Hyperedges(List.of(List.of(0, 2), List.of(1)));
    Hyperedges pairs = new Hyperedges(List.of(List.of(0, side + 2), List.of(1, 2, side)));
    Site site = Site.NONE;
    List<List<Step>> gadgets =
        List.of(
            List.of(),
            List.of(
                new Step.Gppm(Basis.Z, List.of(0, 1), rows, pairs, 0, Step.ALWAYS, site),
                new Step.Gppm(Basis.X, List.of(1), rows, rows, 4, Step.ALWAYS, site)),
            List.of(new Step.HSwap(0, site), new Step.CzS(1, site)),
            List.of(new Step.Translate(0, 1, 2, Step.ALWAYS, site), new Step.Cnot(0, 1, site)));
    for (List<Step> gadget : gadgets) {
      List<Step> steps =
          new ArrayList<>(
              List.of(new Step.Prepare(0, Basis.Z, site), new Step.Prepare(1, Basis.X, site)));
      steps.addAll(gadget);
      steps.addAll(
          List.of(
              new Step.Measure(0, Basis.X, List.of(), 8, site),
              new Step.Measure(1, Basis.Z, List.of(), 8, site)));
      Compiled compiled =
          new Compiled(
              new Schedule(
                  side,
                  List.of(Role.DATA, Role.DATA),
                  0,
                  8,
                  List.of(),
                  steps,
                  List.of(),
                  Optional.empty()),
              new LogicalCounts(
                  1,
                  BigInteger.ZERO,
                  BigInteger.ZERO,
                  BigInteger.ZERO,
                  BigInteger.ZERO,
                  BigInteger.ZERO),
              List.of());
      Settings settings =
          new Settings(
              Map.of(
                  "qweft.code",
                  code,
                  "qweft.hardware.error-rate",
                  "0",
                  "qweft.hardware.aods-per-block",
                  aods));
      Estimator.Priced priced =
          Harness.ENGINE
              .services()
              .first(Estimator.class)
              .prepare(compiled)
              .estimate(settings, Harness.ENGINE.services());
      assertSameGates(
          new Backend.Request(
              compiled,
              priced.estimate(),
              new Provenance("", "", "", settings, Map.of()),
              priced.timetable(),
              line -> "",
              Optional::empty),
          gadget != gadgets.get(3));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"117,9,4", "225,9,6", "400,16,8", "625,25,9", "2500,100,16"})
  void aWholeProgramIsLegalHasStimsGatesAndTakesItsEstimatedTime(String code) throws IOException {
    Backend.Request request = request(SMALL, "qweft.code", code, "qweft.hardware.error-rate", "0");
    assertOnTime(assertSameGates(request, false), request);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "qreg q[3]; h q; t q[0]; ccx q[0], q[1], q[2];",
        "qubit[12] q; for int i in [1:12] { cx q[0], q[11]; cx q[5], q[3]; cx q[9], q[2]; h q[2]; s q[7]; cx q[11], q[1]; }"
      })
  void factoriesAndLoopsAreLegalAndOnTime(String program) throws IOException {
    Backend.Request request =
        request(
            program,
            "qweft.hardware.error-rate",
            "3e-4",
            "qweft.budget",
            "0.002",
            "qweft.error-model",
            "formula");
    assertOnTime(CHECKER.check(Source.of("moves", written("atoms", request))), request);
  }

  @ParameterizedTest
  @CsvSource({"port,1", "port,2", "diagonal,2"})
  void eachWayOfMagicStatesIsLegalAndOnTime(String batches, String aods) throws IOException {
    Backend.Request request =
        request(
            "qreg a[4]; qreg b[4]; h a; t a; barrier a; ccx a[0], a[1], b[0]; ccx a[2], a[3], b[1];",
            "qweft.magic.batches",
            batches,
            "qweft.code",
            "52,4,4",
            "qweft.hardware.error-rate",
            "5e-5",
            "qweft.budget",
            "0.2",
            "qweft.hardware.aods-per-block",
            aods,
            "qweft.machines",
            "chosen");
    assertThat(CHECKER.check(Source.of("moves", written("atoms", request))).duration())
        .isCloseTo(request.estimate().runtime().total().doubleValue(), withinPercentage(5));
  }

  @Test
  void aSavedScheduleThatSwitchesBlocksIntoPatchesIsLegalAndOnTime() throws IOException {
    Backend.Request request =
        request(
            Files.readString(
                Harness.PROGRAMS.resolveSibling("formats/schedule-2-blocks-of-patches.json")));
    assertThat(request.estimate().design().kind()).contains("HGP", "patches");
    assertOnTime(CHECKER.check(Source.of("moves", written("atoms", request))), request);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3 | xs | [0,-7,0,0,0,0] | crossing",
        "3 | ys | [-2] | collision",
        "2 | atoms | 54 | stray pick-up",
        "2 | aod | 2 | no AOD 2",
        "3 | duration | 1 | too fast"
      })
  void anIllegalMoveIsRejected(
      int operation, String field, String value, String cause, @TempDir Path folder)
      throws IOException {
    JsonNode moves =
        Harness.JSON.readTree(
            written(
                "atoms",
                request("qreg q[9]; creg c[9]; measure q -> c;", "qweft.code", "117,9,4")));
    Path file = folder.resolve("moves.json");
    Harness.JSON.writeValue(file.toFile(), moves);
    assertThat(Harness.qweft("check", file.toString()).out()).contains("legal");
    ObjectNode traps = (ObjectNode) moves.at("/machines/0/routines/1/" + operation + "/traps/0");
    (field.equals("duration")
            ? (ObjectNode) moves.at("/machines/0/routines/1/" + operation)
            : traps)
        .set(field, Harness.JSON.readTree(value));
    if (field.equals("ys")) {
      traps.set("xs", Harness.JSON.readTree("[-12]"));
    } else if (field.equals("atoms")) {
      // One more row and column, which cross at a data atom.
      ((ArrayNode) traps.get("xs")).insert(0, 0);
      ((ArrayNode) traps.get("ys")).insert(0, 0);
    }
    Harness.JSON.writeValue(file.toFile(), moves);
    Harness.Result result = Harness.qweft("check", file.toString());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("step 1 (round)", cause);
  }

  @Test
  void navizGetsAMachineAndNumbersWithoutExponents(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("small.naviz");
    assertThat(
            Harness.piped(
                    SMALL,
                    Map.of(),
                    "compile",
                    "-",
                    "--backend",
                    "naviz",
                    "-o",
                    file.toString(),
                    "--set",
                    "qweft.code=52,4,4")
                .status())
        .isZero();
    assertThat(Files.readString(file))
        .contains("the whole run", "\natom (", " load [", " move [", " store [", " cz beam0")
        .doesNotContainPattern("\\dE|null");
    assertThat(Files.readString(folder.resolve("qweft.namachine")))
        .contains("max_speed", "zone beam0", "trap trap0");
  }

  @Test
  void navizSendsNoAtomToTwoPlacesAtOnce(@TempDir Path folder) throws IOException {
    // Scratch blocks are cleared and loaded again at one instant.
    String program =
        "qubit[4] q; h q[0]; s q[0]; cx q[0], q[1]; sdg q[1]; cz q[1], q[2]; measure q;";
    String[] machine = {
      "qweft.code=52,4,4", "qweft.machines=chosen", "qweft.naviz.max-lines=60000"
    };
    List<String> goals = new ArrayList<>();
    String head = "";
    for (String line :
        Files.readAllLines(
            Harness.compiled(program, "naviz", folder.resolve("a.naviz"), machine))) {
      if (line.startsWith("@")) {
        head = line;
      } else if (line.startsWith("\t") && head.endsWith("move [")) {
        goals.add(head + line.substring(line.lastIndexOf(' ')));
      }
    }
    assertThat(goals).hasSizeGreaterThan(1000);
    assertThat(Set.copyOf(goals)).hasSameSizeAs(goals);
  }

  private static MoveChecker.Replay assertSameGates(Backend.Request request, boolean ordered)
      throws IOException {
    GateHistory atoms = new GateHistory(ordered);
    Source moves = Source.of("moves", written("atoms", request));
    MoveChecker.Replay replay = CHECKER.check(moves);
    CHECKER.trace(moves, atoms);
    GateHistory stim = GateHistory.ofStim(written("stim", request), ordered);
    assertThat(stim.checks).isNotEmpty();
    assertThat(stim.data).isNotEmpty();
    assertThat(atoms.data.equals(stim.data)).as("the data have the same pasts").isTrue();
    assertThat(atoms.checks.equals(stim.checks)).as("the checks meet the same data").isTrue();
    return replay;
  }

  private static void assertOnTime(MoveChecker.Replay replay, Backend.Request request) {
    double runtime = request.estimate().runtime().total().doubleValue();
    System.out.println(
        "Replayed over estimated time on "
            + request.estimate().design().processor().code().parameters()
            + ": "
            + replay.duration() / runtime);
    assertThat(replay.duration())
        .isCloseTo(
            runtime, // The readout of the last state's correction patches is priced, but is not in
            // the plan.
            within(
                runtime / 100
                    + (request.timetable().apply(1).ports().isPresent() ? CORRECTIONS : 0)));
  }

  static Backend.Request request(String program, String... properties) {
    return Harness.ENGINE.estimate(
        Source.of("test.qasm", program), Configuration.of(Harness.properties(properties)));
  }

  static String written(String backend, Backend.Request request) throws IOException {
    StringWriter out = new StringWriter();
    Harness.ENGINE.services().named(Backend.class, backend, "test").write(request, name -> out);
    return out.toString();
  }
}
