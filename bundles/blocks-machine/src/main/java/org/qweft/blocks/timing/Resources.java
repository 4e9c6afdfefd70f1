package org.qweft.blocks.timing;

import java.util.Arrays;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSteps;
import org.qweft.blocks.packed.Turns;
import org.qweft.machine.Stock;

/**
 * The machines that a schedule's instructions compete for, and the floor between them.
 *
 * @param sizes the number of machines in each {@link Turns}; 0 for a pool that never makes anything
 *     wait
 * @param periods for each pool of magic-state factories, the time between two batches of one
 * @param stocks for a pool of factories on patches, the copies that each of its units stands for.
 *     They fill a {@link Stock} together. It is 0 for any other pool.
 * @param firstBlock the zone of block 0
 * @param lanes how many rotations may run at once
 */
@SuppressWarnings("ArrayRecordComponent")
public record Resources(
    int[] sizes,
    double[] periods,
    int[] stocks,
    HardwareModel.Floor floor,
    int firstBlock,
    int lanes) {
  /** Whether narrow GPPMs have factories of their own. */
  boolean hasNarrow() {
    return sizes[Turns.NARROW] > 0;
  }

  boolean uses(PackedSteps steps, int pool) {
    return steps.uses(pool) || (pool == Turns.ANCILLA && !hasNarrow() && steps.uses(Turns.NARROW));
  }

  /** The machines of one rotation. With fewer machines than lanes, rotations wait for them. */
  Resources ofOneLane() {
    return new Resources(
        Arrays.stream(sizes).map(size -> size == 0 ? 0 : Math.max(1, size / lanes)).toArray(),
        periods,
        stocks,
        floor,
        firstBlock,
        1);
  }
}
