package org.qweft.estimator.blocks;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

/**
 * Lower bounds on a workload's time, from timing it with some of its machines never making anything
 * wait.
 */
final class CriticalPaths {
  private final Workload work;
  private final int most;

  /** The same workload with the ports' smallest patches, which no larger ones outrun. */
  private final @Nullable CriticalPaths smallest;

  /** By a design's counts, or by its lanes alone where nothing else makes it wait. */
  private final Map<List<Integer>, Double> times;

  CriticalPaths(Workload work) {
    this(work, null);
  }

  CriticalPaths(Workload work, @Nullable CriticalPaths smallest) {
    this.smallest = smallest;
    this.work = work;
    HardwareModel.Floor floor = new SizedDesign(work, 1, 1, List.of()).floor();
    Goal goal = work.models().goal();
    times =
        work.packed()
            .bounds(
                List.of(
                    work.durations(),
                    floor.visit(),
                    floor.approach(0, 0),
                    goal.loopPasses(),
                    goal.samples()));
    most =
        work.tally().of(PackedSchedule.Counted.ROTATION) > 1
            ? Math.max(1, work.blocks(Role.DATA))
            : 1;
  }

  static double roughly(SizedDesign design, Timeline timeline) {
    return design.isSampled() ? timeline.roughly() : timeline.once();
  }

  /**
   * The part of a tally that is sure to be timed. It has the larger count of a branch's arms, kind
   * by kind.
   */
  static double sure(Tally tally) {
    return tally.of(PackedSchedule.Counted.BRANCH) > 0 ? 0.5 : 1;
  }

  /** The design's time if its factories were never late, which holds for any factories. */
  double unfed(SizedDesign design) {
    return time(design.counts(), design, EnumSet.complementOf(EnumSet.of(Timeline.Wait.MAGIC)));
  }

  /** A bound on that, which all distances of the ports' patches share. */
  double leastUnfed(SizedDesign design) {
    return smallest == null ? unfed(design) : smallest.unfed(design.serving(smallest.work));
  }

  /** With so many rotations at once, and no other wait. */
  double with(int lanes) {
    return time(
        List.of(lanes),
        new SizedDesign(work, 1, 0, 1, List.of(), lanes),
        EnumSet.of(Timeline.Wait.REACTION));
  }

  private double time(List<Integer> key, SizedDesign design, Set<Timeline.Wait> waits) {
    Double known = times.get(key);
    if (known == null) {
      known = roughly(design, design.timeline(waits, Timeline.Detail.NONE));
      times.put(key, known);
    }
    return known;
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
