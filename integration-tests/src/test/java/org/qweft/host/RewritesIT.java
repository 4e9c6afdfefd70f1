package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Compiled;

/** Rewritten programs do what the written ones do, on every machine, for fewer magic states. */
class RewritesIT {
  /** Cuccaro's adder, as Qiskit writes it. */
  static String rippleCarry(int bits, String inputs) {
    StringBuilder text =
        new StringBuilder(
            """
        OPENQASM 3; gate maj a, b, c { cx a, b; cx a, c; ccx c, b, a; } gate uma a, b, c { ccx c, b, a; cx a, c; cx c, b; }
        qubit[%d] a; qubit[%<d] b; qubit help; %s
        """
                .formatted(bits, inputs));
    IntFunction<String> operands =
        i -> " a[%d], b[%<d], %s;".formatted(i, i == 0 ? "help" : "a[" + (i - 1) + "]");
    IntStream.range(0, bits).forEach(i -> text.append("maj").append(operands.apply(i)));
    IntStream.range(0, bits).forEach(i -> text.append("uma").append(operands.apply(bits - 1 - i)));
    return text + "bit[" + bits + "] sum = measure b;";
  }

  private static Backend.Request rewritten(String program, String machine) {
    return AtomsIT.request(
        program,
        "qweft.architecture",
        machine,
        "qweft.machines",
        "chosen",
        "qweft.details",
        "false",
        "qweft.rewrites",
        "always");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "memory", "patches"})
  void aRippleCarryAdderStillAddsInSuperposition(String machine) {
    Backend.Request request =
        rewritten(rippleCarry(5, "x a[0]; x a[1]; x a[3]; x b[0]; x b[2]; h b[3];"), machine);
    assertThat(request.estimate().assumptions()).anyMatch(line -> line.contains("temporary AND"));
    assertThat(Harness.run(request.compiled().schedule(), 30)).containsOnlyKeys("10000", "11000");
    assertThat(request.estimate().logicalCounts().cczCount()).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({
    "'qweft_add a, b;',0 0100",
    "'qweft_half_add a, b, out;',1 0100",
    "'qweft_full_add carry, a, b, out;',1 0101"
  })
  void anAdderInPlaceAddsElevenAndNine(String call, String expected) {
    Backend.Request request =
        rewritten(
            "OPENQASM 3; qubit carry; qubit[4] a; qubit[4] b; qubit out; x carry; x a; x a[2]; x b[0]; x b[3]; %s bit[4] sum = measure b; bit top = measure out;"
                .formatted(call),
            "blocks");
    assertThat(request.estimate().assumptions()).anyMatch(line -> line.contains("Cuccaro"));
    assertThat(Harness.run(request.compiled().schedule(), 3)).containsOnlyKeys(expected);
  }

  /**
   * A wrong phase on any weight, or a carry that is left behind, would show in the last H gates.
   */
  @ParameterizedTest
  @CsvSource({"blocks,6", "memory,7", "patches,8"})
  void equalRotationsAreUndoneByUnequalOnes(String machine, int qubits) {
    String undone =
        IntStream.range(0, qubits)
            .mapToObj(i -> "rz(0.0%d) q[%d]; rz(-0.3%d) q[%d];".formatted(i + 1, i, i + 1, i))
            .collect(Collectors.joining());
    Backend.Request request =
        rewritten(
            "OPENQASM 3; qubit[%d] q; h q; rz(0.3) q; barrier q; %s h q; bit[%d] c = measure q;"
                .formatted(qubits, undone, qubits),
            machine);
    assertThat(request.estimate().assumptions()).anyMatch(line -> line.contains("Hamming"));
    assertThat(Harness.run(request.compiled().schedule(), 10)).containsOnlyKeys("0".repeat(qubits));
  }

  @Test
  void randomProgramsKeepTheirDistribution() {
    int changed = 0;
    for (int seed = 0; seed < 60; seed++) {
      RandomCircuit circuit =
          new RandomCircuit(seed, 3, 14, List.of("h", "t", "cx", "ccx", "ccx", "ccx"), 30);
      Compiled compiled = rewritten(circuit.qasm(), "patches").compiled();
      if (compiled.notes().stream().anyMatch(line -> line.contains("temporary AND"))) {
        changed++;
        Harness.assertFollows(
            Harness.run(compiled.schedule(), 200), circuit.distribution(), circuit.qasm());
      }
    }
    assertThat(changed).isGreaterThan(10);
  }
}
