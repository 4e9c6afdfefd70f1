package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.estimate.Factory;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/** HGP blocks that take their magic states from patches, judged by a state vector. */
class MagicPortIT {
  private static final String[] PORT = {"qweft.magic.batches", "port"};
  private static final String[] BLOCKS = {
    "qweft.architecture=blocks", "qweft.machines=chosen", "qweft.magic.batches=port"
  };

  private static List<Step.Consume> consumed(Schedule schedule) {
    return schedule.steps().stream()
        .filter(Step.Consume.class::isInstance)
        .map(Step.Consume.class::cast)
        .toList();
  }

  @Test
  void randomProgramsWithFeedbackGiveTheStateVectorsDistribution() {
    Set<Integer> widths = new HashSet<>();
    for (int seed = 0; seed < 80; seed++) {
      RandomCircuit circuit = new RandomCircuit(seed, 3 + seed % 3, 30);
      Schedule schedule = Harness.compile(circuit.qasm(), 2 + seed % 2, PORT);
      consumed(schedule).forEach(step -> widths.add(step.gates()));
      Harness.assertFollows(Harness.run(schedule, 200), circuit.distribution(), circuit.qasm());
    }
    assertThat(widths).contains(1, 2);
  }

  @Test
  void aToffoliIsOneInstructionAndTakesThreeGppmsOnTheDataAndThreeInThePort() {
    String program = "qreg q[3]; h q[0]; h q[1]; ccx q[0], q[1], q[2];";
    Schedule schedule = Harness.compile(program, 3, PORT);
    assertThat(consumed(schedule)).hasSize(1);
    assertThat(Harness.gppms(schedule)).isZero();
    JsonNode counts = Harness.estimate(program, BLOCKS).get("schedule");
    assertThat(List.of(counts.get("dataGppms").intValue(), counts.get("gppms").intValue()))
        .containsExactly(3, 6);
  }

  @Test
  void aWideLayerTakesAColumnOfStatesAtATime() {
    Schedule schedule =
        Harness.compile(
            "OPENQASM 3; qubit[9] a; qubit[9] b; qubit[9] c; x a; x b; x b[4]; h c; ctrl(2) @ z a, b, c; barrier c; h c; bit[9] r = measure c;",
            3,
            PORT);
    assertThat(consumed(schedule)).extracting(Step.Consume::gates).contains(3);
    assertThat(Harness.run(schedule, 3)).containsOnlyKeys("111101111");
  }

  @Test
  void aSavedScheduleCostsTheSameAndABrokenOneIsRefused(@TempDir Path folder) throws IOException {
    String program = "qreg q[5]; h q; t q; rz(0.3) q[1]; ccx q[0], q[1], q[4];";
    Path saved = Harness.compiled(program, "schedule", folder.resolve("saved.json"), BLOCKS);
    assertThat(
            Harness.qweft("estimate", saved.toString(), "--format", "json")
                .json()
                .get("physicalCounts"))
        .isEqualTo(Harness.estimate(program, BLOCKS).get("physicalCounts"));
    JsonNode file = Harness.JSON.readTree(saved.toFile());
    ((ArrayNode) file.findParents("axes").get(0).get("cells")).removeAll();
    Harness.JSON.writeValue(saved.toFile(), file);
    Harness.Result result = Harness.qweft("estimate", saved.toString());
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("each of blocks, axes and lists of cells");
  }

  /**
   * The stage ends with an H on the state. Read in X, its corrections leave the plain state; read
   * in Z, they leave it with an S, or with all three CZs.
   */
  @ParameterizedTest
  @CsvSource({"t q[0];,X", "t q[0];,Z", "'ccx q[0], q[1], q[2];',X", "'ccx q[0], q[1], q[2];',Z"})
  void theFactoriesLastStageAttachesTheCorrections(String gate, Basis basis) {
    Factory last =
        AtomsIT.request(
                "qreg q[3]; h q;" + gate,
                "qweft.architecture",
                "blocks",
                "qweft.machines",
                "chosen",
                PORT[0],
                PORT[1])
            .estimate()
            .design()
            .factories()
            .get(0);
    int parts = last.state().blocks();
    int slots = last.outputBlocks().size();
    Cell only = new Cell(0, 0);
    Site site = Site.NONE;
    List<Step> steps = new ArrayList<>(last.schedule().steps());
    IntStream.range(0, parts).forEach(part -> steps.add(new Step.HSwap(part, site)));
    for (int patch = parts; patch < slots; patch++) {
      // Patches 3 + i and 6 + i hang on the two parts after part i.
      int own = basis == Basis.X ? patch / parts : parts - patch / parts;
      steps.add(new Step.Measure(patch, basis, List.of(only), patch, site));
      steps.add(new Step.Frame((patch + own) % parts, only, Basis.Z, new Expr.Slot(patch), site));
    }
    for (int subset = 1; subset < 1 << parts; subset++) {
      List<Integer> on = BitSet.valueOf(new long[] {subset}).stream().boxed().toList();
      List<Step.Cnot> parity =
          on.stream().skip(1).map(part -> new Step.Cnot(part, on.get(0), site)).toList();
      // A CZ is S on both parts and its inverse on their parity, and each part is in two of them.
      int corrections =
          basis == Basis.X ? 0 : parts == 1 ? 2 : List.of(4, -2, 0).get(on.size() - 1);
      int eighths = (on.size() == 2 ? -1 : 1) + corrections;
      steps.addAll(parity);
      steps.add(
          new Step.Rotate(
              on.get(0), only, Basis.Z, Expr.real(-eighths * Math.PI / 4), Step.ALWAYS, site));
      steps.addAll(parity);
    }
    IntStream.range(0, parts)
        .forEach(part -> steps.add(new Step.Measure(part, Basis.X, List.of(only), part, site)));
    List<Output> outputs =
        List.of(new Output("x", IntStream.range(0, parts).<Expr>mapToObj(Expr.Slot::new).toList()));
    assertThat(Harness.run(Harness.withSteps(last.schedule(), steps, outputs, slots), 40))
        .containsOnlyKeys("0".repeat(parts));
  }
}
