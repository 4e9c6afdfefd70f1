package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command {@code verify}, and the kickmix files that it shares with another simulator. */
class VerifyIT {
  private static final String[] QUICK = {
    "qweft.architecture=patches", "qweft.machines=chosen", "qweft.details=false"
  };

  /** Adds an entry to a register, and then measures away an AND, whose correction is left open. */
  private static final String ARITHMETIC =
      """
      OPENQASM 3;
      const array[uint[40], 2, 4] tables = {{1, 600000000001, 3, 7}, {5, 0, 77777777777, 4}};
      qubit[2] address; qubit[40] word; qubit[40] a; qubit[40] b; qubit both; bit m;
      def add(int row, qubit[40] sum) {
        qweft_lookup(tables[row]) address, word;
        qweft_add word, sum;
        qweft_unlookup(tables[row]) address, word;
      }
      h address; h a; h b; x a[3]; z b[2];
      add(0, a); add(1, b); ctrl @ qweft_swap address[0], a, b; add(1, a);
      ccx a[0], b[0], both; cx both, a[1];
      h both; m = measure both;
      if (m) { %s x both; }
      """;

  private static Harness.Result verify(String program, String... settings) {
    return Harness.piped(
        program,
        Map.of(),
        Stream.concat(Stream.of("verify", "-"), Arrays.stream(settings).map(own -> "--set=" + own))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({"blocks, 0", "patches, 0", "memory, 0", "memory, 200000"})
  void wideArithmeticPassesOnEveryMachine(String machine, int inlining) {
    Harness.Result result =
        verify(
            ARITHMETIC.formatted("cz a[0], b[0];") + SubroutinesIT.LONG.formatted("a[0]"),
            "qweft.architecture=" + machine,
            "qweft.machines=chosen",
            "qweft.inlining=" + inlining);
    assertThat(result.status()).as(result.err()).isZero();
    assertThat(result.out()).contains("sampled states of 82 input qubits");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "cz a[0], b[1];", "z a[0];"})
  void aPlantedWrongCorrectionIsFoundAtItsMeasurement(String correction) {
    Harness.Result result = verify(ARITHMETIC.formatted(correction));
    assertThat(result.status()).isEqualTo(4);
    assertThat(result.err()).contains(":12:1: a sign between branches depends on the outcome");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cx q[0], q[2]; reset q[2];|4|was not uncomputed",
        "cx q[0], q[2]; qweft_and q[0], q[1], q[2];|4|is not in 0",
        "qweft_and q[0], q[1], q[2]; x q[0]; qweft_unand q[0], q[1], q[2];|4|does not hold the product",
        "cx q[0], q[1]; h q[0]; cx q[0], q[1]; t q[1];|2|splits a basis state",
        "cx q[0], q[2]; bit m = measure q[0]; if (m) x q[1]; ccx q[0], q[1], q[2];|2|tells the branches apart",
        "qweft_cost(1, 0, 0, 0, 0) q[0];|2|stated cost"
      })
  void faultsAndProgramsOfAnotherKindAreNamedByLine(String gates, int status, String cause) {
    Harness.Result result = verify("OPENQASM 3; qubit[3] q; h q[0:1];\n" + gates, QUICK);
    assertThat(result.status()).as(result.err()).isEqualTo(status);
    assertThat(result.err()).contains(":2:", cause);
  }

  @Test
  void aFaultThatShowsOnOneInputInFiveHundredIsFound() {
    assertThat(
            verify(
                    "OPENQASM 3; qubit[9] q; qubit t; h q; ctrl(9) @ x q[0], q[1], q[2], q[3], q[4], q[5], q[6], q[7], q[8], t; h t; bit m = measure t; if (m) x t;")
                .status())
        .isEqualTo(4);
  }

  @Test
  void verdictsValuesAndExportsAgreeWithTheKickmixPackage(@TempDir Path folder)
      throws IOException, InterruptedException {
    Python.run("kickmix_circuits.py", folder);
    List<Boolean> verdicts = new ArrayList<>();
    for (int seed = 0; Files.exists(folder.resolve(seed + ".json")); seed++) {
      JsonNode judged = Harness.JSON.readTree(folder.resolve(seed + ".json").toFile());
      verdicts.add(judged.get("right").booleanValue());
      String file = folder.resolve(seed + (seed % 4 < 2 ? ".kmx" : ".kmb")).toString();
      Harness.Result result = quickly("verify", file);
      assertThat(result.status()).as(file + result.err()).isEqualTo(verdicts.get(seed) ? 0 : 4);
      assertThat(
              quickly("run", file, "--shots=4", "--input=a=5", "--input=b=3")
                  .json()
                  .get("counts")
                  .fieldNames())
          .toIterable()
          .as(file)
          .containsExactly(judged.get("out").asText());
      assertThat(
              quickly(
                      "compile",
                      file,
                      "--backend=kickmix",
                      "-o",
                      folder.resolve(seed + ".out").toString())
                  .err())
          .isEmpty();
    }
    assertThat(verdicts).contains(true, false);
    assertThat(Python.run("kickmix_exports.py", folder)).contains(verdicts.size() + " agree");
  }

  private static Harness.Result quickly(String... arguments) {
    return Harness.qweft(
        Stream.concat(Arrays.stream(arguments), Arrays.stream(QUICK).map(own -> "--set=" + own))
            .toArray(String[]::new));
  }
}
