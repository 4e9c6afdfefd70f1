package org.qweft.beats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

class BeatPackerTest {
  private static final int T_COUNT = 4;
  private static final Step ROTATION =
      new Step.Rotate(0, new Cell(0, 0), Basis.Z, Expr.real(0.1), Step.ALWAYS, Site.NONE);
  private static final Step STATE =
      new Step.Supply(
          MagicState.CCZ, List.of(1, 2, 3), List.of(Basis.Z, Basis.Z, Basis.Z), Site.NONE);

  private static int berths(Step... steps) {
    BeatPacker packer = new BeatPacker(T_COUNT, false, 1, Integer.MAX_VALUE, false);
    packer.block(Role.DATA);
    for (int slot = 1; slot < PatchFloor.of(8).slots(); slot++) {
      packer.block(Role.SCRATCH);
    }
    List.of(steps).forEach(packer::step);
    return packer
        .finish(new Schedule(1, List.of(), 0, 0, List.of(), List.of(), List.of(), Optional.empty()))
        .berths();
  }

  private static Step rounds(int count) {
    return new Step.Round(count, Site.NONE);
  }

  private static Step readOut(int slot) {
    return new Step.Measure(slot, Basis.Z, List.of(new Cell(0, 0)), slot, Site.NONE);
  }

  @ParameterizedTest
  @CsvSource({"3, 5", "4, 3"})
  void aRotationHoldsTwoBerthsUntilItsLastTState(int beatsLater, int expected) {
    assertThat(berths(ROTATION, rounds(beatsLater), STATE)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1, 4", "2, 3"})
  void aRotationsFirstTStateArrivesABeatEarly(int beatsLater, int expected) {
    assertThat(
            berths(
                STATE, rounds(1), readOut(1), readOut(2), readOut(3), rounds(beatsLater), ROTATION))
        .isEqualTo(expected);
  }
}
