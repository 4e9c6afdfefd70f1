package org.qweft.atoms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.Settings;

class ProfilesTest {
  @ParameterizedTest
  @ValueSource(strings = {"today", "optimistic", "ideal-moves"})
  void aProfileSetsOnlyPropertiesThatExistToValuesThatTheyTake(String name) {
    Settings settings = profile(name);
    List<org.qweft.api.Property<?>> properties = new NeutralAtoms().properties();
    assertThat(properties.stream().map(property -> property.key()))
        .containsAll(settings.values().keySet());
    assertThat(properties)
        .allSatisfy(property -> assertThat((Object) settings.get(property)).isNotNull());
  }

  @Test
  void theProfilesRunFromWorstToBest() {
    List<AtomArray> arrays =
        Stream.of("optimistic", "default", "today")
            .map(name -> new AtomArray(profile(name)))
            .toList();
    assertThat(arrays.stream().map(AtomArray::errorRate).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(arrays.stream().map(AtomArray::surfaceRound).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(arrays.stream().map(AtomArray::surfaceIdleNoise).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aMoveOfFiftyFiveMicrometresTakesTheTwoHundredMicrosecondsThatExperimentsMeasure() {
    assertThat(Motion.of(Settings.DEFAULTS).move(55.0 / 12))
        .isCloseTo(200e3, withinPercentage(0.1));
  }

  private static Settings profile(String name) {
    return new Settings(NeutralAtoms.PROFILE.parser().apply(name).values());
  }
}
