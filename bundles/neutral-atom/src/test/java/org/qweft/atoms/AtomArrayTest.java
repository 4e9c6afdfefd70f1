package org.qweft.atoms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.codes.QuasiCyclic;

class AtomArrayTest {
  private static final BlockShape BLOCK =
      QuasiCyclic.parse(5, "4,-,4,3;-,3,3,4;3,4,-,3").square().shape();
  private final AtomArray defaults = new AtomArray(Settings.DEFAULTS);

  @Test
  void aSurfaceCodeRoundTakesAboutAMillisecond() {
    assertThat(defaults.surfaceRound()).isBetween(0.9e6, 1.2e6);
  }

  @Test
  void lostAtomsNeedAReservoir() {
    assertThat(defaults.atoms(BLOCK)).isEqualTo(1225);
    AtomArray lossy = new AtomArray(new Settings(Map.of("qweft.hardware.loss-rate", "1e-3")));
    assertThat(lossy.atoms(BLOCK))
        .isEqualTo(1225 + (long) Math.ceil(1225 * 1e-3 * 0.1e9 / lossy.round(BLOCK)));
  }

  @ParameterizedTest
  @CsvSource({
    "transfer-error, 1e-4",
    "loss-rate, 1e-3",
    "reload-time, 900",
    "blocks-per-aod, 2",
    "aods-per-block, 1",
    "coherence-time, 1"
  })
  void eachEasilyForgottenCostRaisesTheErrorRate(String key, String value) {
    assertThat(new AtomArray(new Settings(Map.of("qweft.hardware." + key, value))).idleNoise(BLOCK))
        .isGreaterThan(defaults.idleNoise(BLOCK));
  }
}
