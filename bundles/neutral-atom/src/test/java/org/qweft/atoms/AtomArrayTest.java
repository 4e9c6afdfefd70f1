package org.qweft.atoms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;

class AtomArrayTest {
  private static final BlockShape.Factor FACTOR = new BlockShape.Factor(80, 60, 4);
  private static final BlockShape TEN_THOUSAND = new BlockShape(FACTOR, FACTOR);
  private final AtomArray defaults = new AtomArray(Settings.DEFAULTS);

  @Test
  void aSurfaceCodeRoundTakesAboutAMillisecond() {
    assertThat(defaults.surfaceRound()).isBetween(0.9e6, 1.2e6);
  }

  @Test
  void aRoundOfTenThousandQubitsIsNearThePublishedEightMovesOfThreeMilliseconds() {
    assertThat(defaults.round(TEN_THOUSAND)).isCloseTo(24e6, withinPercentage(30));
  }

  @ParameterizedTest
  @CsvSource({
    "transfer-error, 1e-4",
    "loss-rate, 1e-3",
    "reload-time, 900",
    "blocks-per-aod, 2",
    "coherence-time, 1"
  })
  void eachEasilyForgottenCostRaisesTheErrorRate(String key, String value) {
    assertThat(
            new AtomArray(new Settings(Map.of("qweft.hardware." + key, value)))
                .errorRate(TEN_THOUSAND))
        .isGreaterThan(defaults.errorRate(TEN_THOUSAND));
  }
}
