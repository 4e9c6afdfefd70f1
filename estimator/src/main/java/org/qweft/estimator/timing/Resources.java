package org.qweft.estimator.timing;

import org.qweft.api.service.HardwareModel;

/**
 * The machines that a schedule's instructions compete for, and the floor between them.
 *
 * @param sizes the number of machines in each {@link Pool}; 0 for a pool that never makes anything
 *     wait
 * @param periods for each pool of magic-state factories, the time between two batches of one
 * @param firstBlock the zone of block 0
 */
@SuppressWarnings("ArrayRecordComponent")
public record Resources(int[] sizes, double[] periods, HardwareModel.Floor floor, int firstBlock) {}
