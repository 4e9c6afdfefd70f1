package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StimBackendIT {
  @TempDir Path folder;

  @Test
  void mirroredCliffordProgramsGiveTheirBitsAndFireNoDetector() throws Exception {
    Map<String, String> expected = new HashMap<>();
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      List<String> qubits = new ArrayList<>(IntStream.range(0, 12).mapToObj(i -> "a" + i).toList());
      String formals = String.join(",", qubits);
      StringBuilder body = new StringBuilder();
      for (int gate = 0; gate < 10; gate++) {
        Collections.shuffle(qubits, random);
        body.append(
            List.of(
                    "h %s; cx %<s, %s;",
                    "s %s; cz %<s, %s;", "sx %s; cy %<s, %s;", "swap %s, %s; y %<s;")
                .get(random.nextInt(4))
                .formatted(qubits.get(0), qubits.get(1)));
      }
      String bits = Integer.toBinaryString(random.nextInt(1 << 12) | 1 << 12).substring(1);
      String all =
          IntStream.range(0, 12).mapToObj(i -> "q[" + i + "]").collect(Collectors.joining(","));
      String flips =
          IntStream.range(0, 12)
              .filter(i -> bits.charAt(11 - i) == '1')
              .mapToObj(i -> "x q[" + i + "];")
              .collect(Collectors.joining());
      String program =
          "OPENQASM 3; gate g "
              + formals
              + "{"
              + body
              + "} qubit[12] q; g "
              + all
              + "; inv @ g "
              + all
              + ";"
              + flips
              + "bit[12] c = measure q;";
      write("clean" + seed, program, seed % 3 == 2 ? "80,16,4" : "117,9,4", "0");
      expected.put("clean" + seed, bits);
      if (seed == 0) {
        write("noisy", program, "45,9,3", "1e-3");
      }
    }
    // Teleports a 1. Its first two bits are random, so they are no observables and read 0.
    write(
        "teleport",
        "qreg q[3]; creg a[1]; creg b[1]; creg c[1]; x q[0]; h q[1]; cx q[1], q[2]; cx q[0], q[1]; h q[0]; measure q[0] -> a[0]; measure q[1] -> b[0]; if (b == 1) x q[2]; if (a == 1) z q[2]; measure q[2] -> c[0];",
        "117,9,4",
        "0");
    expected.put("teleport", "100");
    write(
        "transversal",
        "qreg a[9]; qreg b[9]; creg c[9]; x a[4]; cx a, b; reset a; cx b, a; measure a -> c;",
        "117,9,4",
        "0");
    expected.put("transversal", "000010000");
    JsonNode found = Harness.JSON.readTree(Python.run("circuits.py", folder));
    expected.forEach(
        (name, bits) ->
            assertThat(found.get(name).toString())
                .as(name)
                .isEqualTo("{\"fires\":false,\"results\":[\"" + bits + "\"]}"));
    assertThat(found.at("/noisy/errors").intValue()).isPositive();
  }

  @Test
  void memoryAndAGppmKeepTheCodesDistanceAsCircuits() throws Exception {
    String registers = "qreg q[9]; creg c[9]; creg m[1];";
    write("distance-memory-z", registers + "measure q -> c;", "117,9,4", "1e-3");
    write("distance-memory-x", registers + "h q; h q; measure q -> c;", "117,9,4", "1e-3");
    write(
        "distance-gppm-outcome",
        registers + "measure q[4] -> m[0]; x q[4]; measure q -> c;",
        "117,9,4",
        "1e-3");
    write("distance-gppm-cnot", registers + "cx q[0], q[4]; measure q -> c;", "117,9,4", "1e-3");
    // On a grid of side 2 the mask is punctured too. The CNOT carries an S on each of its operands.
    String small = "qreg q[4]; creg c[4];";
    write("distance-narrow-z", small + "s q[0]; cx q[0], q[3]; measure q -> c;", "52,4,4", "1e-3");
    write(
        "distance-narrow-x",
        small + "h q; cx q[0], q[3]; sx q[3]; h q; measure q -> c;",
        "52,4,4",
        "1e-3");
    assertThat(
            Harness.JSON.readTree(Python.run("circuits.py", folder)).findValuesAsText("distance"))
        .hasSize(6)
        .containsOnly("4");
  }

  @Test
  void aConditionThatIsNoParityGivesOneShotAndSaysSo() {
    Harness.Result result =
        Harness.piped(
            "qreg q[2]; creg c[2]; h q; measure q -> c; if (c == 3) x q[1];",
            Map.of(),
            "compile",
            "-",
            "--backend=stim",
            "--set=qweft.code=45,9,3");
    assertThat(result.status()).isZero();
    assertThat(result.out()).contains("one shot");
  }

  @Test
  void aUsersCodeWithoutCyclicSymmetryRunsCliffordsAndRefusesMagic() throws Exception {
    Path hamming = Files.writeString(folder.resolve("hamming.txt"), "0001111\n0110011\n1010101\n");
    Harness.Result clifford =
        Harness.piped(
            "qreg q[2]; creg c[2]; sx q[0]; sx q[0]; cx q[0], q[1]; measure q -> c;",
            Map.of(),
            "compile",
            "-",
            "--backend",
            "stim",
            "-o",
            folder + "/own.stim",
            "--code-file",
            hamming.toString(),
            "--set",
            "qweft.hardware.error-rate=0");
    assertThat(clifford.status()).as(clifford.err()).isZero();
    assertThat(Python.run("circuits.py", folder))
        .contains("\"fires\": false, \"results\": [\"11\"]");
    assertThat(
            Harness.piped(
                    "qreg q[1]; t q;", Map.of(), "estimate", "-", "--code-file", hamming.toString())
                .err())
        .contains("[[58,16,3]] can run only Clifford programs", "no cyclic symmetry");
  }

  @Test
  void showComparesOnePpmInTwoThreeAndFourDimensions() {
    JsonNode shown = Harness.qweft("codes", "show", "45,9,3", "--format", "json").json().get("ppm");
    assertThat(shown.findValuesAsText("n")).containsExactly("45", "324", "2673");
    assertThat(shown.findValuesAsText("rounds")).containsExactly("3", "3", "1");
  }

  private void write(String name, String program, String code, String errorRate) {
    Harness.Result result =
        Harness.piped(
            program,
            Map.of(),
            "compile",
            "-",
            "--backend",
            "stim",
            "-o",
            folder.resolve(name + ".stim").toString(),
            "--set",
            "qweft.code=" + code,
            "--set",
            "qweft.hardware.error-rate=" + errorRate);
    assertThat(result.status()).as(result.err()).isZero();
  }
}
