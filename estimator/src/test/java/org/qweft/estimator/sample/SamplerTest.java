package org.qweft.estimator.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.api.service.PatchCompiler;
import org.qweft.compiler.patches.TransversalCompiler;
import org.qweft.estimator.Estimates;
import org.qweft.estimator.counts.LogicalCounter;
import org.qweft.machine.Sample;
import org.qweft.qasm.QasmImporter;

class SamplerTest {
  private static String text(int qubits, int gates, IntFunction<String> gate) {
    return IntStream.range(0, gates)
        .mapToObj(gate)
        .collect(Collectors.joining("\n", "qreg q[" + qubits + "];", ""));
  }

  private static Program read(String text) {
    return new QasmImporter().read(Source.of("long.qasm", text), Settings.DEFAULTS);
  }

  private static String randomCnot(Random random, int qubits) {
    int control = random.nextInt(qubits);
    return "cx q[%d], q[%d];"
        .formatted(control, (control + 1 + random.nextInt(qubits - 1)) % qubits);
  }

  @Test
  void hasTheProgramsShareOfRotationsWhereTheyComeInSpells() {
    // The middle of each quarter lies in a spell of rotations.
    Program program =
        read(
            text(
                2,
                20_000,
                i -> Math.abs(i % 5000 - 2500) < 700 ? "rz(0.1) q[0];" : "cx q[1], q[0];"));
    Sample sample = Sampler.of(program).orElseThrow();

    assertThat(
            sample.scale() * LogicalCounter.count(sample.program(), 1).rotationCount().intValue())
        .isCloseTo(
            LogicalCounter.count(program, 1).rotationCount().doubleValue(), withinPercentage(5));
  }

  @Test
  void findsACacheAsTheWholeProgramLeavesIt() {
    Random random = new Random(1);
    Program program = read(text(500, 40_000, i -> randomCnot(random, 500)));
    Sample sample = Sampler.of(program).orElseThrow();
    PatchCompiler compiler = new TransversalCompiler();
    PatchCompiler.Cache cache = new PatchCompiler.Cache(8, 30);

    assertThat(sample.source().body()).hasSizeLessThan(25_000);
    assertThat(
            sample.scale()
                * compiler.traffic(sample.source(), sample.kept()::get, cache).transfers())
        .isCloseTo(compiler.traffic(program, any -> true, cache).transfers(), withinPercentage(3));
  }

  @Test
  void aWideLayerThatTheSampleLacksDoesNotWidenEveryPort() {
    String program =
        text(
            16,
            3000,
            i -> i == 0 ? "t q;" : "h q[0]; t q[0]; cx q[0], q[%d];".formatted(1 + i % 15));
    assertThat(qubits(program, "search=sampled"))
        .isCloseTo(qubits(program, "search=full"), withinPercentage(1));
  }

  private static double qubits(String program, String search) {
    return Estimates.of(
            program,
            search,
            "architecture=blocks",
            "machines=chosen",
            "details=false",
            "objective=qubits",
            "code=1924,4,21")
        .qubits()
        .total()
        .doubleValue();
  }
}
