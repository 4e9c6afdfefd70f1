package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepIT {
  private static final String PROGRAM = "qreg q[2]; t q[0]; cx q[0], q[1];";
  private static final String NAME = "=a_b & <c>,1.qasm";

  @Test
  void eachRowOfTheTableIsThatPointsEstimate() {
    List<String> rows =
        Harness.piped(
                PROGRAM,
                Map.of(),
                "sweep",
                "-",
                "--vary",
                "qweft.hardware.error-rate=1e-4:1e-2:3:log",
                "--vary",
                "qweft.objective=qubits,time")
            .out()
            .lines()
            .toList();
    assertThat(rows).hasSize(7);
    JsonNode counts =
        Harness.estimate(PROGRAM, "qweft.hardware.error-rate=1e-3", "qweft.objective=time")
            .get("physicalCounts");
    assertThat(rows.get(4))
        .startsWith(
            "<stdin>,0.001,time,"
                + counts.get("physicalQubits")
                + ","
                + counts.get("runtime")
                + ",");
    assertThat(rows.get(6)).contains("No code meets the budget");
  }

  @Test
  void namesStayTextInEveryFormat(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve(NAME), PROGRAM);
    for (String output : List.of("a.csv", "a.tex", "a.svg")) {
      Harness.execute(
          folder,
          "bash",
          Harness.BUNDLES.resolveSibling("bin/qweft").toString(),
          "sweep",
          NAME,
          "--vary",
          "qweft.budget=0.1,0.01",
          "-o",
          output);
    }
    assertThat(Files.readString(folder.resolve("a.csv"))).contains("\n\"'" + NAME + "\",0.1,");
    assertThat(Files.readString(folder.resolve("a.tex"))).contains("=a\\_b \\& \\textless{}c");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("a.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains(NAME, "atom-seconds", "HGP blocks", "p = 1e-3, hardware profile default")
        .doesNotContain("HGP memory");
  }

  @Test
  void aTableStatesItsConditionsAndNoFolder(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("one.qasm"), PROGRAM);
    String table =
        Harness.qweft(
                "sweep",
                file.toString(),
                "--vary=qweft.budget=0.001,0.01",
                "--set=qweft.hardware.loss-rate=0.001",
                "--format=latex")
            .out();
    assertThat(table)
        .contains(
            "{}one.qasm & $10^{-3}$ & HGP blocks",
            "p = $10^{-3}$, hardware profile default, loss rate $10^{-3}$",
            "extrapolated",
            " ms")
        .doesNotContain(folder.toString());
  }

  @Test
  void theThreeFrontiersShareOnePlot() {
    String svg = Harness.piped(PROGRAM, Map.of(), "sweep", "-", "--frontier", "--format=svg").out();
    assertThat(svg).contains("stroke='#0072b2'", "stroke='#d55e00'", "runtime", "100 ms");
  }

  @ParameterizedTest
  @ValueSource(strings = {"qweft.budget=0:1:3:log", "qweft.budget=0.1,2", "qweft.budjet=0.1"})
  void aBadRangeIsRefusedByName(String range) {
    Harness.Result result = Harness.piped(PROGRAM, Map.of(), "sweep", "-", "--vary", range);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith(range.substring(0, range.indexOf('=')) + ":");
  }
}
