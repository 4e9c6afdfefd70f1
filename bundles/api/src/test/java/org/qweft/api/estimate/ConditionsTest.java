package org.qweft.api.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qweft.api.Settings;

class ConditionsTest {
  private static Conditions of(String rate, Map<String, String> changed) {
    Map<String, String> all =
        new HashMap<>(
            Map.of(
                "qweft.hardware.error-rate",
                rate,
                "qweft.budget",
                "0.001",
                "qweft.hardware.profile",
                "default",
                "qweft.hardware.loss-rate",
                "2e-4"));
    all.putAll(changed);
    return Conditions.of(new Settings(all), changed);
  }

  @Test
  void otherHardwareLimitsAndObjectivesAreStatedOnlyWhereTheyAreSet() {
    assertThat(
            of(
                    "1e-3",
                    Map.of(
                        "qweft.objective",
                        "time",
                        "qweft.limits.aods",
                        "8",
                        "qweft.search",
                        "full"))
                .phrases())
        .containsExactly(
            "p = 1e-3",
            "error budget 1e-3",
            "hardware profile default",
            "limit on aods 8",
            "objective time");
  }

  @Test
  void aCaptionLeavesOutWhatVaries() {
    assertThat(Conditions.caption(List.of(of("1e-3", Map.of()), of("1e-4", Map.of()))))
        .isEqualTo("error budget 1e-3, hardware profile default");
  }
}
