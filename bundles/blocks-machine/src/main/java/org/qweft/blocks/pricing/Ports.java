package org.qweft.blocks.pricing;

import java.util.Optional;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.MagicState;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Context;

/**
 * What the magic ports of a workload cost. A port serves one {@code consume} at a time: it has an
 * intake for each part of its state, and holds the state's correction patches.
 *
 * @param width the states that it takes at once
 */
public record Ports(Context context, BlockCosts.Intake intake, PatchCode patch, int width) {
  /** The ports for patches of that distance, if the code has any. */
  public static Optional<Ports> of(
      Context context, PackedSchedule packed, BlockCosts block, int distance) {
    boolean column = packed.takesWholeBlocks();
    return block
        .intake(distance, column)
        .map(
            intake ->
                new Ports(
                    context, intake, new PatchCode(distance), column ? packed.schedule.side() : 1));
  }

  public long atoms(MagicState state) {
    long own = patch.atoms() + (long) Math.ceil(patch.atoms() * context.hardware().surfaceSpares());
    return state.blocks() * intake.blocks().atoms() + own * width * StateSupply.corrections(state);
  }

  public static int zones(MagicState state) {
    return BlockCosts.Intake.ZONES * state.blocks();
  }

  /** The failures in a nanosecond of the patches that wait in one port. */
  public double waiting(MagicState state) {
    return width
        * (state.blocks() + StateSupply.corrections(state))
        * context.surface().perCycle(1, patch.d(), context.surfaceErrorRate())
        / patch.d()
        / context.hardware().surfaceRound();
  }
}
