package org.qweft.machine;

import java.util.List;
import java.util.Map;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.Service;
import org.qweft.machine.context.Context;

/** Builds magic-state factories of single patches, which every machine may use. */
public interface StateSupply extends Service {
  /**
   * What a run asks for.
   *
   * @param counts all the states that it takes, which decide how good each must be
   * @param distance of the patches that the states are handed to
   * @param corrected whether each state comes with its correction patches, as a magic port needs
   * @param travelsFar whether the floor is so wide that a state may have to grow before it leaves
   */
  record Demand(
      MagicState state,
      Map<MagicState, Double> counts,
      int distance,
      boolean corrected,
      boolean travelsFar) {}

  /** The factories that no other beats. There are none if the hardware has no single patches. */
  List<MagicFactory> offers(Demand demand, Context context);

  /** The correction patches of one state: an i-state for T, and three pairs for CCZ. */
  static int corrections(MagicState state) {
    return state == MagicState.T ? 1 : 6;
  }
}
