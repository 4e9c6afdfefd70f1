package org.qweft.estimator.beats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

class ExcerptsTest {
  private static final List<PatchHardware.Times> SHAPES =
      List.of(new PatchHardware.Times(0, 0, 0, 0, 1, 0), new PatchHardware.Times(0, 2, 0, 0, 1, 0));

  /** Spells with T states take turns with spells of transfers, each of that many entries. */
  private static BeatList rhythmic(int spell, int entries) {
    Random random = new Random(spell);
    BeatList body = new BeatList();
    for (int i = 0; i < entries; i++) {
      if (i / spell % 2 == 0) {
        body.add(new BeatList.Beats(1, 1, random.nextInt(3), 0), 0);
      } else if (i % 2 == 0) {
        body.add(new BeatList.Transfer(Step.Transfer.Mode.MOVE, random.nextInt(4)), 0);
      } else {
        body.add(new BeatList.Beats(0, 1, 0, 0), 0);
      }
    }
    return body;
  }

  private static PackedBeats packed(BeatList root) {
    Schedule none =
        new Schedule(1, List.of(), 0, 0, List.of(), List.of(), List.of(), Optional.empty());
    return new PackedBeats(none, root, List.of(), List.of(), Set.of(), 1, 1, 4, 1, 1, 1);
  }

  private static double time(PackedBeats packed) {
    return new BeatClock(
            packed,
            new BeatTimes(packed, SHAPES),
            0,
            List.of(new BeatClock.Source(2, 9, 2), BeatClock.Source.ENDLESS),
            new BeatClock.Ports(2, 7, 9, 3))
        .once()
        .total();
  }

  /** The last is in step with the excerpt's 48 strata. */
  @ParameterizedTest
  @ValueSource(ints = {10, 333, 24_000, 1000})
  void hasTheWholesCountsAndAboutItsTime(int spell) {
    PackedBeats whole = packed(rhythmic(spell, 96_000));
    PackedBeats excerpt = whole.excerpt();

    assertThat(whole.isLong()).isTrue();
    assertThat(excerpt.count(MagicState.T)).isEqualTo(whole.count(MagicState.T));
    assertThat(excerpt.count(Step.Transfer.Mode.MOVE))
        .isEqualTo(whole.count(Step.Transfer.Mode.MOVE));
    assertThat(time(excerpt)).isCloseTo(time(whole), withinPercentage(5));
  }

  @Test
  void neverMissesALoopThatOutweighsTheRest() {
    BeatList root = rhythmic(10, 50_000);
    root.add(new BeatList.Region(List.of(rhythmic(100, 50_000)), 1e6, false), 0);
    PackedBeats whole = packed(root);

    assertThat(time(whole.excerpt())).isCloseTo(time(whole), withinPercentage(5));
  }

  @Test
  void aShortScheduleIsTimedInFull() {
    PackedBeats whole = packed(rhythmic(10, 5000));

    assertThat(whole.isLong()).isFalse();
    assertThat(time(whole.excerpt())).isEqualTo(time(whole));
  }
}
