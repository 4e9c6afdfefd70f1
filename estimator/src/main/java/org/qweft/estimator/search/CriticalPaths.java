package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

/**
 * Lower bounds on a workload's time, from timing it with some of its machines never making anything
 * wait.
 */
final class CriticalPaths {
  /**
   * A design that was timed. No design with fewer machines is quicker, but for its shorter ways.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Timed(int[] counts, double running, double approach) {}

  /**
   * The designs that were timed with magic states always at hand, which holds for any factories.
   */
  final List<Timed> unfed = new ArrayList<>();

  private final Set<List<Integer>> seen = new HashSet<>();
  private final Workload work;
  private final int most;

  /** By a design's counts, or by its lanes alone where nothing else makes it wait. */
  private final Map<List<Integer>, Double> times;

  CriticalPaths(Workload work) {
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

  /** Times a design, whose machines have those counts, as if its factories were never late. */
  void unfed(SizedDesign design, int[] counts, double approach) {
    List<Integer> key = IntStream.of(counts).boxed().toList();
    double running = time(key, design, EnumSet.complementOf(EnumSet.of(Timeline.Wait.MAGIC)));
    if (seen.add(key)) {
      unfed.add(new Timed(counts, running, approach));
    }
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
