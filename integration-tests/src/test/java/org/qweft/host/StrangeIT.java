package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qweft.api.InputException;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.osgi.OsgiHost;
import org.qweft.strange.QweftEnvironment;
import org.redfx.strange.Block;
import org.redfx.strange.BlockGate;
import org.redfx.strange.Complex;
import org.redfx.strange.ControlledBlockGate;
import org.redfx.strange.Gate;
import org.redfx.strange.Program;
import org.redfx.strange.Step;
import org.redfx.strange.gate.Add;
import org.redfx.strange.gate.Cnot;
import org.redfx.strange.gate.Cr;
import org.redfx.strange.gate.Cz;
import org.redfx.strange.gate.Fourier;
import org.redfx.strange.gate.Hadamard;
import org.redfx.strange.gate.InvFourier;
import org.redfx.strange.gate.Oracle;
import org.redfx.strange.gate.R;
import org.redfx.strange.gate.RotationX;
import org.redfx.strange.gate.RotationY;
import org.redfx.strange.gate.RotationZ;
import org.redfx.strange.gate.Swap;
import org.redfx.strange.gate.Toffoli;
import org.redfx.strange.gate.X;
import org.redfx.strange.gate.Y;
import org.redfx.strange.local.SimpleQuantumExecutionEnvironment;

/** Strange's own simulator judges what its programs do. */
class StrangeIT {
  private static final Qweft QWEFT =
      new Qweft(
          Harness.ENGINE,
          false,
          Harness.ENGINE.plugins(Path.of("absent"), message -> {}),
          Configuration.of(Map.of()));
  private static final QweftEnvironment ENVIRONMENT = new QweftEnvironment(QWEFT).shots(400);

  private static Program of(int width, Gate... gates) {
    return new Program(width, Arrays.stream(gates).map(Step::new).toArray(Step[]::new));
  }

  private static Block block() {
    Block block = new Block(2);
    Stream.of(new Hadamard(0), new R(2, 3, 0), new Cnot(0, 1), new RotationY(0.9, 1))
        .forEach(gate -> block.addStep(new Step(gate)));
    return block;
  }

  static Stream<Program> programs() {
    Complex[][] permutation = new Complex[8][8];
    IntStream.range(0, 8)
        .forEach(i -> permutation[(3 * i + 1) % 8][i] = i == 5 ? Complex.I : Complex.ONE);
    return Stream.of(
        of(
            3,
            new Hadamard(0),
            new Y(1),
            new Toffoli(0, 1, 2),
            new Cz(0, 2),
            new Swap(1, 2),
            new Hadamard(0)),
        of(
            2,
            new RotationX(1.1, 0),
            new R(0.7, 0),
            new RotationY(2.3, 0),
            new Hadamard(1),
            new Cr(0, 1, 1.3),
            new RotationX(-0.8, 1)),
        of(
            3,
            new X(0),
            new Hadamard(1),
            new Fourier(3, 0),
            new R(2, 2, 0),
            new InvFourier(2, 1),
            new Fourier(2, 0).inverse()),
        of(4, new X(0), new X(2), new Hadamard(3), new Add(0, 1, 2, 3)),
        of(
            3,
            new Hadamard(2),
            new ControlledBlockGate<>(block(), 0, 2),
            new Hadamard(2),
            (Gate) new BlockGate<>(block(), 1).inverse()),
        of(
            3,
            new Hadamard(0),
            new Hadamard(2),
            new Oracle(permutation),
            new Hadamard(1),
            new Hadamard(2)),
        of(
            2,
            new RotationX(0.6, 0),
            new Oracle(new BlockGate<>(block(), 0).getMatrix()),
            new Hadamard(0),
            new Oracle(new Fourier(2, 0).getMatrix())));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void aProgramHasStrangesDistributionAndTheCommandLinesCost(Program program) {
    Estimate estimate = ENVIRONMENT.estimate(program);
    JsonNode printed = Harness.estimate(QweftEnvironment.toQasm(program)).get("physicalCounts");
    assertThat(estimate.qubits().total()).isEqualTo(printed.get("physicalQubits").longValue());
    assertThat(estimate.runtime().total()).isEqualTo(printed.get("runtime").bigIntegerValue());

    Complex[] sampled = ENVIRONMENT.runProgram(program).getProbability();
    Complex[] exact = new SimpleQuantumExecutionEnvironment().runProgram(program).getProbability();
    Map<String, Long> counts = new HashMap<>();
    Map<String, Double> expected = new HashMap<>();
    for (int i = 0; i < exact.length; i++) {
      expected.put("" + i, exact[i].abssqr());
      if (sampled[i].abssqr() > 0) {
        counts.put("" + i, Math.round(400 * sampled[i].abssqr()));
      }
    }
    Harness.assertFollows(counts, expected, QweftEnvironment.toQasm(program));
  }

  @Test
  void roundedMatricesStillCountAsCliffordsAndTs() {
    LogicalCounts counts =
        ENVIRONMENT
            .estimate(
                of(
                    2,
                    new R(2, 3, 0),
                    new R(2, 2, 1),
                    new Cr(0, 1, 2, 2),
                    new Cr(0, 1, 2, 1),
                    new RotationX(0.3, 0)))
            .logicalCounts();
    assertThat(counts.tCount()).isEqualTo(4);
    assertThat(counts.rotationCount()).isEqualTo(1);
  }

  @Test
  void widthIsNoLimitAndGatesDoWhatTheyAreCalled() {
    Program program =
        of(60, new Hadamard(1), new RotationZ(Math.PI, 1), new Hadamard(1), new Cnot(0, 59));
    program.initializeQubit(0, 0);
    var qubits = ENVIRONMENT.shots(2).runProgram(program).getQubits();
    assertThat(IntStream.range(0, 60).filter(i -> qubits[i].measure() == 1))
        .containsExactly(0, 1, 59);
  }

  @Test
  void aMatrixThatIsNotUnitaryIsRefused() {
    assertThatThrownBy(
            () ->
                ENVIRONMENT.estimate(
                    of(
                        1,
                        new Oracle(
                            new Complex[][] {
                              {Complex.ONE, Complex.ONE}, {Complex.ZERO, Complex.ONE}
                            }))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not unitary");
  }

  @Test
  void theManualsExampleRuns(@TempDir Path folder) throws Exception {
    DocsPage page = DocsPage.read("java.md").from("## Strange");
    page.writeFiles(folder);
    assertThat(page.runShell(folder, "STRANGE=" + OsgiHost.location(Program.class)))
        .containsPattern("\\d+ qubits\nequal: true");
  }
}
