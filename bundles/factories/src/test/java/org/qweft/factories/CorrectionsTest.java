package org.qweft.factories;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.schedule.MagicState;
import org.qweft.beats.PackedBeats;
import org.qweft.compiler.patches.TransversalCompiler;

class CorrectionsTest {
  @ParameterizedTest
  @CsvSource({"T, 2, 4", "CCZ, 9, 6"})
  void aStageTakesOneStateAndGivesItItsPatchesInBeatsThatCanRun(
      MagicState state, int patches, int beats) {
    PackedBeats packed = new Stages().correction(state, Integer.MAX_VALUE);
    assertThat(packed.count(state)).isOne();
    assertThat(packed.patches()).isEqualTo(patches);
    assertThat(packed.beats()).isEqualTo(beats);
  }

  @ParameterizedTest
  @CsvSource({"T, 15", "CCZ, 8"})
  void aDistillationTakesItsProtocolsInputsAndKeepsToALimitOnAods(MagicState state, int inputs) {
    PackedBeats packed =
        new Stages().distillation(new TransversalCompiler(), state, BeatShape.LEAST_AODS);
    assertThat(packed.count(MagicState.T)).isEqualTo(inputs);
    assertThat(packed.aods()).isEqualTo(BeatShape.LEAST_AODS);
  }
}
