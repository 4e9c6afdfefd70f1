package org.qweft.api.service;

import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;

/** Offers the small schedules from which magic-state factories are built. */
public interface MagicStateSource extends Service {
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

  /** The ways to cultivate at this physical error rate. The baselines get them too. */
  default List<Cultivated> cultivated(double errorRate, Settings settings) {
    return List.of();
  }

  /** Makes noisy T states. */
  Stage injection(MagicState state, int side);

  /** Takes a batch and switches it to another code. */
  Stage codeSwitch(MagicState state, int side);

  /** The ways to distil the state from T states. */
  List<Stage> distillations(MagicState state, int side);
}
