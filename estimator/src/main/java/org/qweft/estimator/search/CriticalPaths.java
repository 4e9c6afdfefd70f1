package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Role;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

/** Lower bounds on a workload's time, from timing it with some of its machines never making anything wait. */
final class CriticalPaths {
  /** A design that was timed. No design with fewer machines is quicker, but for its shorter ways. */
  @SuppressWarnings("ArrayRecordComponent")
  record Timed(int[] counts, double running, double approach) {}

  /** The designs that were timed with magic states always at hand, which holds for any factories. */
  final List<Timed> unfed = new ArrayList<>();

  private final Map<List<Integer>, Double> unfedTimes = new HashMap<>();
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

  /** The time of a design, whose machines have those counts, if its factories were never late. */
  double unfed(SizedDesign design, int[] counts, double approach) {
    return unfedTimes.computeIfAbsent(IntStream.of(counts).boxed().toList(), key -> {
      double running = roughly(design, design.timeline(EnumSet.complementOf(EnumSet.of(Timeline.Wait.MAGIC)), Timeline.Detail.NONE));
      unfed.add(new Timed(counts, running, approach));
      return running;
    });
  }

  /** With so many rotations at once, and no other wait. */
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
