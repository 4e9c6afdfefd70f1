package org.qweft.compiler.magic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.service.MagicStateSource;

class CultivationTest {
  private static final Settings TWO_WAYS =
      new Settings(Map.of("qweft.cultivation.recipes", "1e-3 1e-6 400 8000; 5e-4 1e-9 500 20000"));

  @Test
  void aRecipeGivesItsVolumeAsRounds() {
    assertThat(new Cultivation().cultivated(1e-3, TWO_WAYS))
        .containsExactly(new MagicStateSource.Cultivated(1e-6, 400, 20, 15));
  }

  @Test
  void aRecipeHoldsBelowItsErrorRateToo() {
    assertThat(new Cultivation().cultivated(1e-4, TWO_WAYS)).hasSize(2);
  }

  @Test
  void aboveEveryRecipesErrorRateThereIsNone() {
    assertThat(new Cultivation().cultivated(0.02, Settings.DEFAULTS)).isEmpty();
  }

  @Test
  void aRecipeWithANumberMissingIsRefusedByItsProperty() {
    assertThatThrownBy(
            () ->
                new Cultivation()
                    .cultivated(
                        1e-3, new Settings(Map.of("qweft.cultivation.recipes", "1e-3 1e-6 400"))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("qweft.cultivation.recipes");
  }

  @Test
  void betweenTwoFiguresItFollowsAPowerLaw() {
    List<MagicStateSource.Cultivated> ways =
        new Cultivation().cultivated(Math.sqrt(5e-4 * 1e-3), Settings.DEFAULTS);
    assertThat(ways.get(0).error()).isCloseTo(Math.sqrt(4.3e-7 * 3.9e-6), withinPercentage(0.01));
    assertThat(ways.get(1).rounds() * ways.get(1).qubits())
        .isCloseTo(Math.sqrt(18963.0 * 57067), withinPercentage(0.01));
  }
}
