package org.qweft.atoms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
  void theReservoirCoversTheLossesFromOneRefillToTheNext() {
    AtomArray lossy = array("loss-rate", "1e-3");
    assertThat(lossy.spares(1e6)).isCloseTo(100 * 1e-3, within(1e-12));
    assertThat(array("loss-rate", "0").spares(1e6)).isZero();
  }

  /**
   * 5500 m/s^2 reaches 0.5 m/s in 91 us and 23 um, so 600 um take 2 x 91 us and 555 um of cruise.
   */
  @Test
  void aLongMoveAcceleratesCruisesAndBrakes() {
    assertThat(array("top-speed", "0.5").motion().move(50)).isCloseTo(1_290_909, within(1.0));
    assertThat(array("top-speed", "0").motion().move(50)).isCloseTo(660_578, within(1.0));
  }

  @Test
  void aBlockThatOutgrowsItsFieldPaysForHandOvers() {
    AtomArray narrow = array("aod-reach", "0.15");
    assertThat(narrow.round(BLOCK)).isGreaterThan(defaults.round(BLOCK));
    assertThat(narrow.idleNoise(BLOCK) - narrow.round(BLOCK) * narrow.idleNoiseRate())
        .isGreaterThan(2 * 2e-4);
    assertThat(defaults.round(BLOCK)).isEqualTo(array("aod-reach", "0").round(BLOCK));
  }

  private static AtomArray array(String key, String value) {
    return new AtomArray(new Settings(Map.of("qweft.hardware." + key, value)));
  }

  @ParameterizedTest
  @CsvSource({
    "transfer-error, 1e-3",
    "top-speed, 0.1",
    "reload-time, 900",
    "blocks-per-aod, 2",
    "aods-per-block, 1",
    "coherence-time, 1"
  })
  void eachEasilyForgottenCostRaisesTheErrorRate(String key, String value) {
    assertThat(array(key, value).idleNoise(BLOCK)).isGreaterThan(defaults.idleNoise(BLOCK));
  }
}
