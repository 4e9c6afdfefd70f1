package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The formats that only users' own programs read. Each must keep the shape of its stored file until
 * its version rises.
 */
class WrittenFormatsIT {
  private static final Path FORMATS = Harness.PROGRAMS.resolveSibling("formats");
  private static final String PROGRAM =
      "OPENQASM 3; input int n; qubit[n] q; h q; bit[n] c = measure q;";

  private static Harness.Result onPatches(String... arguments) {
    return Harness.piped(
        PROGRAM,
        Map.of(),
        Stream.concat(
                Arrays.stream(arguments),
                Stream.of("-", "--set=qweft.architecture=patches", "--set=qweft.machines=chosen"))
            .toArray(String[]::new));
  }

  @Test
  void aSweepHasTheStoredColumns() throws IOException {
    assertThat(
            onPatches("sweep", "--input=n=1", "--vary=qweft.budget=1e-2").out().lines().findFirst())
        .contains(Files.readAllLines(FORMATS.resolve("sweep-3.csv")).get(0));
  }

  @Test
  void aFitHasTheStoredFields() throws IOException {
    JsonNode stored = Harness.JSON.readTree(FORMATS.resolve("fit-1.json").toFile());
    JsonNode today = onPatches("fit", "--vary=n=1:2", "--format=json").json();
    assertThat(today.get("version")).isEqualTo(stored.get("version"));
    for (String place : List.of("", "/machines/patches")) {
      assertThat(keys(today.at(place))).isEqualTo(keys(stored.at(place)));
    }
  }

  @Test
  void aBloqadeKernelHasTheStoredHeadAndEntry() throws IOException {
    UnaryOperator<List<String>> outline =
        lines ->
            lines.stream()
                .filter(line -> line.matches("(# qweft-|from |SPEC|def main).*"))
                .toList();
    assertThat(
            outline.apply(
                onPatches("compile", "--input=n=1", "--backend=bloqade").out().lines().toList()))
        .hasSizeGreaterThan(5)
        .isEqualTo(outline.apply(Files.readAllLines(FORMATS.resolve("bloqade-1.txt"))));
  }

  private static List<String> keys(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
