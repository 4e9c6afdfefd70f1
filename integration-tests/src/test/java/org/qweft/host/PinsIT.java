package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qweft.api.Source;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.config.Configuration;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.osgi.Digests;

/**
 * Pins the estimates and schedules of varied programs, so that no change moves a number unnoticed.
 * {@code -DupdatePins} rewrites the pins.
 */
class PinsIT {
  private static final Path PINS = Harness.PROGRAMS.resolveSibling("pins.tsv");
  private static final String HEADER =
      "program\tproperties\tatoms\tnanoseconds\terror\tcode\testimate\tschedule";

  /** The parts of an estimate that hold its numbers. */
  private static final List<String> FIGURES =
      List.of(
          "/logicalCounts",
          "/physicalCounts/qubitsFor",
          "/physicalCounts/runtimeFor",
          "/schedule",
          "/errors",
          "/design/factories",
          "/design/scratchBlocks",
          "/design/ancillaFactories",
          "/uncertainty",
          "/frontier",
          "/bySource");

  private static final Map<String, String> PROGRAMS =
      Map.ofEntries(
          Map.entry(
              "ghz",
              "qreg q[40]; creg c[40]; h q[0];"
                  + each(39, i -> "cx q[%d], q[%d];".formatted(i, i + 1))
                  + "measure q -> c;"),
          Map.entry(
              "cliffords",
              "qreg q[48];"
                  + each(
                      300,
                      i ->
                          "h q[%d]; cx q[%<d], q[%d]; s q[%<d];"
                              .formatted(7 * i % 48, (7 * i + 1 + i % 40) % 48))),
          Map.entry("routine", "qreg a[16]; qreg b[16]; qweft_add a, b;"),
          Map.entry("wide", "qreg a[16]; qreg b[16]; qreg c[16]; h a; h b; t a; ccx a, b, c;"),
          Map.entry(
              "rotations",
              "qreg q[5]; h q;" + each(4, i -> "cp(pi/%d) q[%d], q[4];".formatted(4 << i, i))),
          Map.entry(
              "loop",
              "OPENQASM 3; qubit[12] q; h q; for int i in [1:100000] { cx q[4], q[10]; t q[10]; h q[10]; ccx q[0], q[10], q[3]; }"),
          Map.entry("feedback", new RandomCircuit(7, 4, 60).qasm()),
          Map.entry(
              "long",
              "qreg q[20];"
                  + each(
                      9000,
                      i ->
                          "h q[%d]; t q[%<d]; cx q[%<d], q[%d]; s q[%<d];"
                              .formatted(i * i % 19, (i * i % 19 + 1 + i % 17) % 20))),
          Map.entry(
              "counts",
              "{\"numQubits\": 200, \"cczCount\": 1e6, \"tCount\": 500, \"measurementCount\": 1e5}"));

  private static String each(int count, IntFunction<String> gate) {
    return IntStream.range(0, count).mapToObj(gate).collect(Collectors.joining());
  }

  @Test
  void estimatesAndSchedulesAreAsPinned() throws IOException {
    List<String> pinned = Files.readAllLines(PINS);
    List<String> found = new ArrayList<>(List.of(HEADER));
    for (String line : pinned.subList(1, pinned.size())) {
      String[] cells = line.split("\t", -1);
      found.add(cells[0] + "\t" + cells[1] + "\t" + measure(cells[0], cells[1]));
    }
    if (System.getProperty("updatePins") != null) {
      Files.write(PINS, found);
    }
    assertThat(found)
        .as("if the change is meant, -DupdatePins rewrites the pins")
        .isEqualTo(Files.readAllLines(PINS));
  }

  private static String measure(String name, String properties) throws IOException {
    Source source =
        PROGRAMS.containsKey(name)
            ? Source.of(name, PROGRAMS.get(name))
            : Harness.source(
                name.equals("adder") ? Path.of(Harness.ADDER) : Harness.PROGRAMS.resolve(name));
    Map<String, String> settings =
        Arrays.stream(properties.split(" "))
            .filter(pair -> !pair.isEmpty())
            .map(pair -> pair.split("="))
            .collect(Collectors.toMap(pair -> "qweft." + pair[0], pair -> pair[1]));
    Backend.Request request = Harness.ENGINE.estimate(source, Configuration.of(settings));
    JsonNode estimate = written("json", request);
    JsonNode schedule = written("schedule", request).get("schedule");
    return String.join(
        "\t",
        estimate.at("/physicalCounts/physicalQubits").asText(),
        estimate.at("/physicalCounts/runtime").asText(),
        estimate.at("/errors/total").asText(),
        estimate.at("/code/n") + "," + estimate.at("/code/k") + "," + estimate.at("/code/d"),
        digest(FIGURES.stream().map(estimate::at)),
        digest(
            Stream.of("blocks", "steps", "routines", "outputs", "synthesis").map(schedule::path)));
  }

  private static JsonNode written(String backend, Backend.Request request) throws IOException {
    return Harness.JSON.readTree(
        Engine.files(Harness.ENGINE.services().named(Backend.class, backend, "test"), request)
            .values()
            .iterator()
            .next());
  }

  private static String digest(Stream<JsonNode> parts) {
    return Digests.sha256(
            StandardCharsets.UTF_8.encode(
                parts.map(JsonNode::toString).collect(Collectors.joining())))
        .substring(0, 12);
  }
}
