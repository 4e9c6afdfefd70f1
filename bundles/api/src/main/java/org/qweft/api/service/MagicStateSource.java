package org.qweft.api.service;

import java.util.List;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;

/** What the recipes of a {@link StateProducer} are made of. */
public interface MagicStateSource {
  /** A schedule that delivers one batch. */
  interface Stage {
    String name();

    MagicState state();

    Schedule schedule();

    /** The blocks that hold the batch when the schedule ends. */
    List<Integer> outputBlocks();

    /** The error of an output when the inputs have this error and the gadgets have none. */
    double error(double inputError);

    /** The mean number of passes of the schedule's while loop. */
    double passes(double inputError);
  }

  /**
   * A model of how one T state is cultivated in a surface-code patch.
   *
   * @param rounds the mean syndrome rounds until an attempt succeeds
   * @param distance of the patch that the state ends in
   */
  record Cultivated(double error, long qubits, double rounds, int distance) {}
}
