package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BaselinesIT {
  private static final List<Map<String, Number>> WORKLOADS =
      List.of(
          Map.of("numQubits", 13, "cczCount", 14, "measurementCount", 5),
          Map.of("numQubits", 50, "measurementCount", 50),
          Map.of("numQubits", 100, "tCount", 1_000_000, "measurementCount", 1000),
          Map.of(
              "numQubits",
              20,
              "rotationCount",
              400,
              "rotationDepth",
              60,
              "tCount",
              50,
              "measurementCount",
              20),
          Map.of(
              "numQubits",
              12_581,
              "rotationCount",
              12,
              "rotationDepth",
              12,
              "tCount",
              12,
              "cczCount",
              3_730_000_000L,
              "measurementCount",
              1_080_000_000));

  @Test
  void latticeSurgeryMatchesTheQdk(@TempDir Path folder) throws Exception {
    List<Map<String, Object>> cases =
        Stream.of("1e-3", "1e-4")
            .flatMap(
                p ->
                    WORKLOADS.stream()
                        .map(
                            counts ->
                                Map.<String, Object>of("counts", counts, "p", p, "budget", 1e-3)))
            .toList();
    Harness.JSON.writeValue(folder.resolve("cases").toFile(), cases);
    JsonNode judged = Harness.JSON.readTree(Python.run("baseline.py", folder.resolve("cases")));
    for (int i = 0; i < cases.size(); i++) {
      JsonNode ours =
          Harness.estimate(
                  Harness.JSON.writeValueAsString(cases.get(i).get("counts")),
                  "qweft.hardware.error-rate=" + cases.get(i).get("p"),
                  "qweft.hardware.profile=ideal-moves",
                  "qweft.hardware.coherence-time=1e30",
                  "qweft.synthesis.rule=mixed-fallback",
                  "qweft.objective=time",
                  "qweft.magic.source=distillation")
              .at("/baselines/latticeSurgery");
      for (String key : List.of("distance", "patches", "cycles")) {
        assertThat(ours.get(key))
            .as("%s of %s", key, cases.get(i))
            .isEqualTo(judged.get(i).get(key));
      }
      assertThat(ours.get("physicalQubits").doubleValue())
          .as("%s", cases.get(i))
          .isCloseTo(judged.get(i).get("physicalQubits").doubleValue(), withinPercentage(10));
    }
  }

  @Test
  void aTransversalStepIsOneRoundAndADecodingOnPatchesWithoutRouting() {
    JsonNode baseline =
        Harness.estimate(
                "{\"numQubits\": 10, \"measurementCount\": 1000}",
                "qweft.hardware.profile=ideal-moves")
            .at("/baselines/transversal");
    double round = 4 * (2e9 * Math.sqrt(12e-6 / 5500) + 1e3) + 200e3 + 500e3;
    // 10 x 1000 x 0.03 x 0.103^((d + 1) / 2) first falls below 1e-3 at d = 11.
    assertThat(baseline.get("physicalQubits").intValue()).isEqualTo(10 * 2 * 11 * 11);
    assertThat(baseline.get("runtime").doubleValue())
        .isCloseTo(1000 * (round + 500e3), within(1.0));
  }
}
