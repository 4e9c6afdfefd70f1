package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small programs that other tools have got wrong, each with its right counts and result. */
class ReportedFaultsIT {
  private static final Path FOLDER = Harness.PROGRAMS.resolve("../faults");
  private static final String[] QUICK = {"qweft.architecture=patches", "qweft.machines=chosen"};

  @ParameterizedTest
  @CsvSource({
    "steps_from_a_ratio_of_durations.qasm,8,0,0,",
    "fractions_in_real_values.qasm,4,0,0,",
    "inverse_of_a_fractional_power.qasm,0,0,0,10",
    "four_controls_on_a_general_gate.qasm,0,3,7,",
    "braket_matrix_gate_as_a_pragma.qasm,2,0,0,1",
    "pennylane_global_phase_with_operand.qasm,1,1,1,111",
    "negative_index.ll,40,0,0,",
    "integer_qubit_handles.ll, 1, 0, 1,",
    "cudaq_controlled_gate_wrapper.ll, 2, 1, 0, 1111",
    "cudaq_default_format.ll, 0, 0, 0, 001",
    "cudaq_pauli_exponential_and_result.ll, 2, 0, 0, 11",
    "byte_table.ll,90,0,0,",
    "byte_table.bc,90,0,0,",
    "llvm_umax.ll,200,0,0,",
    "loop_with_no_gate.qasm,0,0,0,1",
    "pytket_random_number_calls.qasm,2,0,0,",
    "quantinuum_random_numbers_and_old_recording.ll,1,0,0,",
    "old_recording_of_results.ll,0,0,0,0 1",
    "qdk_result_without_rotation_depth.json,900,0,250,"
  })
  void theCountsAndTheResultAreRight(String name, int t, int ccz, int rotations, String bits) {
    String file = FOLDER.resolve(name).toString();
    JsonNode counts =
        Harness.qweft("estimate", file, "--format=json", "--set", QUICK[0], "--set", QUICK[1])
            .json()
            .get("logicalCounts");
    assertThat(
            Stream.of("tCount", "cczCount", "rotationCount").map(key -> counts.get(key).intValue()))
        .containsExactly(t, ccz, rotations);
    if (bits != null) {
      assertThat(Harness.qweft("run", file, "--shots", "20").json().get("counts").fieldNames())
          .toIterable()
          .containsExactly(bits);
    }
  }

  @Test
  void aShotThatFailsHasNoResult() {
    assertThat(
            Harness.qweft(
                    "run",
                    FOLDER.resolve("failed_shots.ll").toString(),
                    "--seed",
                    "1",
                    "--set",
                    QUICK[0],
                    "--set",
                    QUICK[1])
                .json()
                .get("counts")
                .fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("1", "failed");
  }

  /** The values are those of the specification's section on angles. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a + b | 1000",
        "b - a | 1010",
        "a / two | 0011",
        "two * c | 0100",
        "-b | 1111",
        "angle[4](pi / 16) | 0000",
        "angle[4](3 * pi / 16) | 0010"
      })
  void anglesAreFractionsOfATurn(String value, String bits) {
    String program =
        "angle[4] a = 7 * (pi / 8); angle[4] b = pi / 8; angle[4] c = 5 * (pi / 4); uint[4] two = 2; output angle[4] r; r = "
            + value
            + ";";
    assertThat(Harness.run(Harness.compile(program, 2), 1)).containsOnlyKeys(bits);
  }

  @Test
  void aBatchOfTheQdksResultsIsOneProgram() {
    String one = "{\"status\": \"success\", \"logicalCounts\": {\"numQubits\": 4, \"tCount\": 7}}";
    assertThat(
            Harness.estimate("[" + one + ", " + one + "]", QUICK)
                .at("/logicalCounts/tCount")
                .intValue())
        .isEqualTo(7);
  }

  @Test
  void aBarrierInQirKeepsGatesApart() throws IOException {
    assertThat(Harness.estimate(read("barrier.ll"), QUICK).at("/design/factories")).isNotEmpty();
  }

  @Test
  void recordingTheOutputChangesNoPhysicalFigure() throws IOException {
    String recorded = read("qdk_qir_with_output_recording.ll");
    assertThat(Harness.estimate(recorded).get("physicalCounts"))
        .isEqualTo(
            Harness.estimate(recorded.replaceAll("(?m)^ *call .*record_output.*$", ""))
                .get("physicalCounts"));
  }

  @Test
  void aMatrixInAPragmaIsThatGate() {
    String hadamardAfterS =
        "[[0.7071067811865476, 0.7071067811865476im], [0.7071067811865476, -0.7071067811865476im]]";
    String program =
        "qubit q; h q; s q;\n#pragma braket unitary(%s) q\nbit c = measure q;"
            .formatted(hadamardAfterS);
    assertThat(Harness.run(Harness.compile(program, 2), 30)).containsOnlyKeys("1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "// nothing|there is no program here",
        "qubit q;~#pragma braket unitary([[1, 1], [0, 1]]) q|not unitary",
        "define void @main() {~%a = call i64 @___other()~ret void~}~declare i64 @___other()|may act on qubits",
        "define void @main() {~%a = call i64 @llvm.frobnicate.i64(i64 1)~ret void~}~declare i64 @llvm.frobnicate.i64(i64)|intrinsic",
        "qubit[2] q; def f(qubit a, qubit b) { h a; } f(q[0], q[0]); | same qubit twice",
        "def f(readonly array[int, 2] a) { } f(3); | an array is needed",
        "[{\"logicalCounts\": {\"numQubits\": 4}}, {\"logicalCounts\": {\"numQubits\": 5}}] | one program at a time",
        "QISKIT... | a QPY file",
        "%PDF-1.7 | a PDF document"
      })
  void whatWouldBeCountedWrongIsRefused(String program, String cause) {
    Harness.Result result = Harness.piped(program.replace('~', '\n'), Map.of(), "estimate", "-");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith("<stdin>:").contains(cause);
  }

  private static String read(String name) throws IOException {
    return Files.readString(FOLDER.resolve(name));
  }

  @Test
  void aReadonlyArrayCanBeReadButNotWritten() {
    String program =
        "qubit q; array[int, 2, 2] a = {{1, 2}, {3, 4}}; def f(readonly array[int, 2, 2] b, qubit r) { %s for int i in [1:b[1][0]] t r; } f(a, q);";
    assertThat(
            Harness.estimate(program.formatted(""), QUICK).at("/logicalCounts/tCount").intValue())
        .isEqualTo(3);
    assertThat(Harness.piped(program.formatted("b[1][0] = 5;"), Map.of(), "estimate", "-").status())
        .isEqualTo(2);
  }

  @Test
  void aDurationOfUnknownLengthLeavesANote() {
    assertThat(Harness.estimate("qubit q; rz(4dt / 3ns) q;", QUICK).get("assumptions").toString())
        .contains("no known length");
  }
}
