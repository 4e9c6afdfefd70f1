package org.qweft.beats;

import java.util.HashMap;
import java.util.Map;
import org.qweft.api.schedule.Step;

/** How deep each of a beat's decisions lies in the chain of those whose outcomes it needs. */
final class DecisionChain {
  private final Map<Integer, Integer> depths = new HashMap<>();
  private int longest;

  /** Returns the decision's place in its chain, from 1. */
  int decide(Step.Measure decision) {
    int depth = depths.getOrDefault(decision.selector(), 0) + 1;
    depths.put(decision.firstOutcome(), depth);
    longest = Math.max(longest, depth);
    return depth;
  }

  void assign(Step.Assign assign) {
    if (longest > 0) {
      assign
          .value()
          .forEachSlot(
              slot -> {
                Integer depth = depths.get(slot);
                if (depth != null) {
                  depths.merge(assign.slot(), depth, Math::max);
                }
              });
    }
  }

  int longest() {
    return longest;
  }
}
