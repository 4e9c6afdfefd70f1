package org.qweft.blocks.machine;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.qweft.api.LimitException;
import org.qweft.api.Memo;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.packed.Turns;
import org.qweft.blocks.pricing.SizedDesign;
import org.qweft.blocks.pricing.Workload;
import org.qweft.blocks.timing.Durations;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.Builds;
import org.qweft.machine.Compilation;
import org.qweft.machine.Profile;
import org.qweft.machine.context.Context;

/** A schedule on blocks, with the profiles that have been taken of it. */
final class BlockCompilation implements Compilation {
  /** All that a profile depends on. No error rate does, so the points of a sweep share them. */
  private record Timing(
      Durations durations,
      double visit,
      double approach,
      double crossing,
      double loopPasses,
      int lanes) {}

  /** The floor follows from the counts, and from the zones that its times stand for. */
  private record Replay(Timing timing, List<Integer> counts, List<Double> periods) {}

  private final PackedSchedule packed;
  private final Memo<Integer, Tally> tallies = new Memo<>(4);
  private final Memo<Timing, Profile> profiles = new Memo<>(512);
  private final Memo<Replay, Double> runs = new Memo<>(4096);

  BlockCompilation(PackedSchedule packed) {
    this.packed = packed;
  }

  PackedSchedule packed() {
    return packed;
  }

  @Override
  public Schedule schedule() {
    return packed.schedule;
  }

  @Override
  public long size() {
    return packed.size;
  }

  @Override
  public Builds builds(Context context) {
    Tally tally = tallies.get(context.goal().loopPasses(), passes -> new Tally(packed, passes));
    if (!Double.isFinite(tally.gppms().doubleValue() * 1e30)) {
      throw new LimitException(0, "the program runs more than 1e270 instructions");
    }
    return new BlockBuilds(context, tally, this);
  }

  /** With so many rotations at once. It has a pool for each of the {@link Turns}' kinds. */
  Profile profile(Workload work, int lanes) {
    SizedDesign design = new SizedDesign(work, 1, 0, 1, List.of(), lanes);
    return profiles.get(
        timing(design),
        key ->
            design.timeline(EnumSet.of(Timeline.Wait.REACTION), Timeline.Detail.PROFILE).profile());
  }

  /** The time of one run on every step. */
  double replay(SizedDesign design) {
    List<Integer> counts =
        new ArrayList<>(
            List.of(design.ancillaFactories(), design.narrowFactories(), design.scratchBlocks()));
    design.feeds().forEach(feed -> counts.addAll(List.of(feed.copies(), feed.ports())));
    List<Double> periods = design.feeds().stream().map(feed -> feed.factory().period()).toList();
    return runs.get(new Replay(timing(design), counts, periods), key -> design.timeline().once());
  }

  private static Timing timing(SizedDesign design) {
    HardwareModel.Floor floor = design.floor();
    return new Timing(
        design.work().durations(),
        floor.visit(),
        floor.trip().time(),
        floor.crossing().time(),
        design.work().tally().whilePasses(),
        design.lanes());
  }
}
