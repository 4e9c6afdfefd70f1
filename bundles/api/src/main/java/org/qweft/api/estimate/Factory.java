package org.qweft.api.estimate;

import java.util.List;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;

/**
 * One stage of a magic-state factory.
 *
 * @param design the stage's own machine; its factories feed each copy of the stage
 * @param outputBlocks the blocks that hold the batch when the schedule ends
 * @param qubits the atoms of one copy, with its feeders
 * @param periodNanos the mean time between two batches of one copy
 * @param error the probability that a delivered state is wrong
 */
public record Factory(
    String stage,
    MagicState state,
    int copies,
    Design design,
    Schedule schedule,
    List<Integer> outputBlocks,
    long qubits,
    double periodNanos,
    double error) {
  public Factory {
    outputBlocks = List.copyOf(outputBlocks);
  }
}
