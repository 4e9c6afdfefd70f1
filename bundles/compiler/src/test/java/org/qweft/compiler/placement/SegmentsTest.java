package org.qweft.compiler.placement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.patches.PatchFloor;

class SegmentsTest {
  private static final PatchFloor FLOOR = new PatchFloor(80, 79);

  private static List<Integer> word(int seed, int bits) {
    return new Random(seed).ints(0, FLOOR.slots()).distinct().limit(bits).boxed().toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void withBerthsToSpareEachPatchLiesInOneSmallSegment(int seed) {
    List<Integer> word = word(seed, 100 * seed);
    List<Segments.Segment> segments = new Segments(FLOOR, word, 16, 1000, 1000).all();
    assertThat(segments.stream().flatMap(segment -> segment.slots().stream()))
        .containsExactlyInAnyOrderElementsOf(word);
    for (Segments.Segment segment : segments) {
      assertThat(segment.slots())
          .hasSizeLessThanOrEqualTo(16)
          .allMatch(slot -> FLOOR.distance(slot, segment.middle()) <= 13);
    }
  }

  @Test
  void thereAreNoMoreSegmentsThanBerthsAllow() {
    assertThat(new Segments(FLOOR, word(4, 300), 16, 5, 0).all()).hasSize(5);
    assertThat(new Segments(FLOOR, word(4, 300), 16, 0, 9).all()).hasSize(9);
  }

  @Test
  void aCopyReachesEverySegmentFromOneThatHasIt() {
    Segments segments = new Segments(FLOOR, word(5, 200), 16, 1000, 1000);
    Set<Integer> reached = new HashSet<>(Set.of(3));
    for (Segments.Hop hop : segments.spread(3)) {
      assertThat(reached).contains(hop.from()).doesNotContain(hop.to());
      reached.add(hop.to());
    }
    assertThat(reached).hasSameSizeAs(segments.all());
  }
}
