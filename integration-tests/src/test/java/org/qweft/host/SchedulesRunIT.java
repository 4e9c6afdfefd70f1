package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

class SchedulesRunIT {
  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void randomProgramsGiveTheStateVectorsDistribution(int side) {
    for (int seed = 0; seed < 40; seed++) {
      RandomCircuit circuit = new RandomCircuit(100L * side + seed, 3 + seed % 2, 30);
      Harness.assertFollows(
          Harness.run(Harness.compile(circuit.qasm(), side), 400),
          circuit.distribution(),
          circuit.qasm());
    }
  }

  /** With few kinds of gate and no conditions, phases fold and ANDs are undone all the time. */
  @Test
  void programsThatSimplifyKeepTheirDistribution() {
    for (int seed = 0; seed < 150; seed++) {
      RandomCircuit circuit =
          new RandomCircuit(
              seed,
              3,
              24,
              List.of("h", "t", "t", "tdg", "x", "cx", "cx", "cx", "ccx", "ccx", "ccx", "reset"),
              30);
      Harness.assertFollows(
          Harness.run(Harness.compile(circuit.qasm(), 3), 150),
          circuit.distribution(),
          circuit.qasm());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 7})
  void wideProgramsFollowedByTheirInverseGiveZero(int side) {
    Random random = new Random(side);
    for (int program = 0; program < 10; program++) {
      StringBuilder body = new StringBuilder();
      List<String> qubits = new ArrayList<>(IntStream.range(0, 24).mapToObj(i -> "a" + i).toList());
      String formals = String.join(",", qubits);
      for (int layer = 0; layer < 8; layer++) {
        Collections.shuffle(qubits, random);
        for (int i = 0; i < 24; i += 2) {
          String gate =
              List.of("h %s; s %s;", "cx %s, %s;", "cz %s, %s;", "sx %s; h %s;", "cy %s, %s;")
                  .get(random.nextInt(5));
          body.append(gate.formatted(qubits.get(i), qubits.get(i + 1)));
        }
        if (layer % 4 == 0) {
          body.append("t %s; p(3*pi/4) %s; ccx %s, %s, %s;".formatted(qubits.toArray()));
        }
      }
      String all =
          IntStream.range(0, 24).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(","));
      String text =
          "OPENQASM 3; gate g "
              + formals
              + "{"
              + body
              + "} qubit[24] q; g "
              + all
              + "; barrier q; inv @ g "
              + all
              + "; bit[24] c = measure q;";
      assertThat(Harness.run(Harness.compile(text, side), 5))
          .as(text)
          .containsOnlyKeys("0".repeat(24));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"45,9,3", "400,16,8"})
  void theExampleAddsAcrossBlocksAndOnOne(String code) {
    assertThat(
            Harness.qweft("run", Harness.ADDER, "--shots", "30", "--set", "qweft.code=" + code)
                .json()
                .toString())
        .isEqualTo("{\"counts\":{\"10001\":30}}");
  }

  @Test
  void everyGppmAndEveryCorrectionIsNeeded() {
    // Each qubit is half of a Bell pair, so that no wrong Pauli can hide.
    String gates = "t a[0]; cx a[0], a[1]; s a[1]; ccx a[0], a[1], a[2]; cz a[1], a[2];";
    String inverse = "cz a[1], a[2]; ccx a[0], a[1], a[2]; sdg a[1]; cx a[0], a[1]; tdg a[0];";
    Schedule whole =
        Harness.compile(
            "qreg a[3]; qreg b[3]; creg c[3]; creg e[3]; h a; cx a, b;"
                + gates
                + "barrier a;"
                + inverse
                + "cx a, b; h a; measure a -> c; measure b -> e;",
            3);
    assertThat(Harness.run(whole, 200)).containsOnlyKeys("000 000");
    int mutants = 0;
    for (int i = 0; i < whole.steps().size(); i++) {
      Step step = whole.steps().get(i);
      List<Step> steps = new ArrayList<>(whole.steps());
      if (step instanceof Step.Gppm gppm) {
        // Its outcomes read 0, so that only the physics can give it away.
        steps.remove(i);
        steps.addAll(
            i,
            IntStream.range(0, gppm.products())
                .mapToObj(n -> new Step.Assign(gppm.firstOutcome() + n, Expr.ZERO, Site.NONE))
                .toList());
      } else if (step instanceof Step.Frame frame
          && !Doubling.isMark(frame)
          && !isHarmless(whole, i, frame)) {
        steps.remove(i);
      } else {
        continue;
      }
      mutants++;
      assertThat(
              Harness.run(Harness.withSteps(whole, steps, whole.outputs(), whole.slots()), 100)
                  .keySet())
          .as("without %s", step)
          .isNotEqualTo(Set.of("000 000"));
    }
    assertThat(mutants).isGreaterThan(80);
  }

  /** A Pauli on a qubit's last gadget that commutes with the qubit's readout. */
  private static boolean isHarmless(Schedule schedule, int index, Step.Frame frame) {
    return frame.basis() == Basis.Z
        && schedule.steps().stream()
            .skip(index + 1L)
            .filter(step -> step instanceof Step.Frame later && later.cell().equals(frame.cell()))
            .findAny()
            .isEmpty();
  }

  @Test
  void aCnotBetweenWholeRegistersTakesNoGppm() {
    Schedule schedule =
        Harness.compile("qreg a[8]; qreg b[8]; creg c[8]; x a[2]; cx a, b; measure b -> c;", 3);
    assertThat(schedule.steps()).noneMatch(Step.Gppm.class::isInstance);
    assertThat(Harness.run(schedule, 3)).containsOnlyKeys("00000100");
  }

  @Test
  void gatesWithOnePatternShareTheirGppms() {
    Schedule schedule =
        Harness.compile("qubit[9] a; qubit[9] b; x a; cx a[0:5], b[0:5]; bit[9] c = measure b;", 3);
    assertThat(schedule.steps()).filteredOn(Step.Gppm.class::isInstance).hasSize(2);
    assertThat(Harness.run(schedule, 10)).containsOnlyKeys("000111111");
  }

  @Test
  void keptRoutinesRunRightWhateverTheFrames() {
    // g0 has order 24 or a divisor of it, and runs 3 * 2^10 times.
    StringBuilder text = new StringBuilder("OPENQASM 2.0; gate g0 a, b { h a; s a; t b; }");
    IntStream.rangeClosed(1, 10)
        .forEach(i -> text.append("gate g%d a, b { g%d a, b; g%<d a, b; }".formatted(i, i - 1)));
    Schedule schedule =
        Harness.compile(
            text
                + "qreg q[2]; creg c[2]; h q[1]; g10 q[0], q[1]; g10 q[0], q[1]; g10 q[0], q[1]; h q[1]; measure q -> c;",
            3);
    assertThat(schedule.routines()).isNotEmpty();
    assertThat(Harness.run(schedule, 3)).containsOnlyKeys("00");
  }

  @Test
  void anOvergrownSuperpositionIsRefusedAtItsLine() {
    Harness.Result result =
        Harness.piped(
            "qreg q[9]; h q; t q;\n"
                + IntStream.range(0, 8)
                    .mapToObj(i -> "cz q[" + i + "], q[" + (i + 1) + "];")
                    .collect(Collectors.joining()),
            Map.of(),
            "run",
            "-",
            "--set",
            "qweft.simulator.max-terms=100");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith("<stdin>:2:1: the superposition outgrows");
  }
}
