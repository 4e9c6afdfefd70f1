package org.qweft.host;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExplainIT {
  private static final String PROGRAM =
      "qreg q[5]; h q; ccx q[0], q[1], q[2]; cx q[2], q[3]; t q[3];";

  @Test
  void eachSettingGivesTheDesignBesideIt() {
    JsonNode estimate = Harness.piped(PROGRAM, Map.of(), "explain", "-", "--format=json").json();
    JsonNode why = estimate.get("explanation");
    String machine = "qweft.architecture=" + estimate.at("/design/architecture").asText();
    for (JsonNode other :
        List.of(why.at("/levers/0"), why.at("/levers/1"), why.at("/rejected/1"))) {
      assertThat(
              Harness.estimate(PROGRAM, machine, other.get("setting").asText())
                  .at("/physicalCounts/runtime"))
          .isEqualTo(other.get("runtime"));
    }
    assertThat(
            why.get("levers")
                .valueStream()
                .filter(lever -> lever.has("runtime"))
                .map(
                    lever ->
                        lever.get("runtime").doubleValue()
                            * lever.get("physicalQubits").doubleValue())
                .toList())
        .hasSize(16)
        .isSorted();
    // An estimate with the same code forced says by itself whether that misses the budget.
    for (JsonNode other : List.of(why.at("/rejected/0"), why.at("/rejected/1"))) {
      JsonNode forced = Harness.estimate(PROGRAM, machine, other.get("setting").asText());
      assertThat(other.get("verdict").asText().contains("misses the budget"))
          .isEqualTo(forced.get("warnings").toString().contains("misses the budget"));
    }
    assertThat(why.at("/rejected/1/verdict").asText()).contains("x the atom-seconds");
  }

  @Test
  void theListOfCodesIsFilteredAndFitsATerminal() {
    assertThat(Harness.qweft("codes").out().lines()).allMatch(line -> line.length() <= 80);
    assertThat(
            Harness.qweft(
                    "codes",
                    "-k",
                    "9",
                    "--min-distance",
                    "6",
                    "--max-atoms",
                    "1000",
                    "--format=json")
                .json()
                .findValuesAsText("n"))
        .containsExactly("225", "369");
  }
}
