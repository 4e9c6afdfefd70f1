package org.qweft.estimator.search;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.schedule.Role;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

/** A workload's time if no machine made anything wait, by the number of rotations that run at once. */
final class CriticalPaths {
  private final Workload work;
  private final int most;
  private final Map<Integer, Double> times = new HashMap<>();

  CriticalPaths(Workload work) {
    this.work = work;
    most = work.tally().of(PackedSchedule.Counted.ROTATION) > 1 ? Math.max(1, work.blocks(Role.DATA)) : 1;
  }

  static double roughly(SizedDesign design, Timeline timeline) {
    return design.isSampled() ? timeline.roughly() : timeline.once();
  }

  double with(int lanes) {
    return times.computeIfAbsent(lanes, key -> {
      SizedDesign unlimited = new SizedDesign(work, 1, 0, 1, List.of(), lanes);
      return roughly(unlimited, unlimited.timeline(EnumSet.of(Timeline.Wait.REACTION), Timeline.Detail.NONE));
    });
  }

  /** With a lane for each block. */
  double least() {
    return with(most);
  }

  /** How many rotations the program has room for at once, on average. */
  int usefulLanes() {
    return most == 1 ? 1 : (int) Math.max(1, Math.min(most, Math.round(with(1) / least())));
  }
}
