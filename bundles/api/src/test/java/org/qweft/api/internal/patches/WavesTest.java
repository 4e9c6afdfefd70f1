package org.qweft.api.internal.patches;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;

class WavesTest {
  private static final PatchFloor FLOOR = new PatchFloor(10, 16);

  /** From each slot of one row to the slot of another row, shifted by one column. */
  private static Stream<Step.Cnot> rowOnto(int from, int to) {
    return IntStream.range(0, 15)
        .mapToObj(column -> new Step.Cnot(16 * from + column, 16 * to + column + 1, Site.NONE));
  }

  @Test
  void aRowOfPatchesFliesInOneAod() {
    assertThat(Waves.of(rowOnto(2, 7).toList(), FLOOR, 4))
        .singleElement()
        .satisfies(wave -> assertThat(wave.aods()).isOne());
  }

  @Test
  void rowsTakeTurnsWhereAodsAreShort() {
    List<Step.Cnot> gates =
        IntStream.range(0, 5).boxed().flatMap(row -> rowOnto(2 * row, 2 * row + 1)).toList();
    assertThat(Waves.of(gates, FLOOR, 4))
        .extracting(wave -> wave.flights().size())
        .containsExactly(60, 15);
  }
}
