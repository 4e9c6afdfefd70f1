package org.qweft.blocks.timing;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.floor.Transit;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.PackedSteps;
import org.qweft.blocks.packed.Turns;
import org.qweft.machine.Profile;
import org.qweft.machine.Stock;

/**
 * Times a schedule by driving a {@link ListScheduler} over it.
 *
 * <p>A loop, call or branch is a region, which waits for all that came before. Its body is timed
 * once, in steady state: the factories are as busy at its end as at its start. N passes cost N
 * times that. A rotation is timed once in the same way, but keeps only its own block and its share
 * of the factories.
 */
public final class Timeline {
  /** The causes of waiting, each of which can be switched off to see what it adds. */
  public enum Wait {
    REACTION,
    SCRATCH,
    ANCILLAS,
    PORTS,
    MAGIC
  }

  /**
   * A body in steady state.
   *
   * @param pools when each machine is free, counted from the body's start; the same holds from its
   *     end
   * @param first the duration when all machines start out idle
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Summary(
      double[][] pools,
      double duration,
      double first,
      Map<Integer, Double> bySite,
      List<Span> spans,
      Optional<Profile> profile) {}

  /** When a step keeps its blocks busy, and when it needs its ancilla's factory. */
  public record Span(double start, double end, double claimed, double released) {}

  /**
   * What a timeline records beside the total: nothing, each site's share, each step's times, or a
   * profile.
   */
  public enum Detail {
    NONE,
    BY_SITE,
    TRACE,
    PROFILE
  }

  final PackedSchedule packed;
  final Durations durations;
  final Resources resources;
  final Detail detail;

  /** Whether an instruction waits for the outcomes that it depends on. */
  final boolean reacts;

  /** From anywhere to the door of a zone. */
  final double approach;

  /** What the way of a port's ancilla to its strip takes beyond an approach, with its visit. */
  final double loading;

  final double visit;

  /** The pools with machines that a rotation needs. */
  final int[] rotationPools;

  private @Nullable Summary rotation;
  private final double whilePasses;
  private final IdentityHashMap<PackedSteps, Summary> summaries = new IdentityHashMap<>();

  public Timeline(
      PackedSchedule packed,
      double whilePasses,
      Durations durations,
      Resources resources,
      boolean reacts,
      Detail detail) {
    this.packed = packed;
    this.whilePasses = whilePasses;
    this.durations = durations;
    this.resources = resources;
    this.reacts = reacts;
    this.detail = detail;

    approach = resources.floor().trip().time();
    Transit crossing = resources.floor().crossing();
    loading = crossing.time() - approach + resources.floor().visit(crossing);
    visit = resources.floor().visit();
    rotationPools =
        IntStream.range(0, Turns.KINDS)
            .filter(pool -> resources.sizes()[pool] > 0 && resources.uses(packed.standIn, pool))
            .toArray();
  }

  private ListScheduler schedule(PackedSteps steps, double[][] pools) {
    ListScheduler scheduler = new ListScheduler(this, steps, pools);
    scheduler.run();
    return scheduler;
  }

  public List<Span> spans() {
    return schedule(packed.root, start()).spans();
  }

  /** The steps of one pass of a region's arm, timed from the start of the pass. */
  public List<Span> spans(PackedSteps arm) {
    return summary(arm).spans();
  }

  public double duration(PackedSteps arm) {
    return summary(arm).duration();
  }

  public double passes(PackedSteps.Region region) {
    return region.passes() == null ? whilePasses : region.passes().doubleValue();
  }

  public PackedSteps longest(PackedSteps.Region region) {
    if (region.arms().size() == 1) {
      return region.arms().get(0);
    }
    PackedSteps last = region.arms().get(region.arms().size() - 1);
    return duration(last) > duration(region.arms().get(0)) ? last : region.arms().get(0);
  }

  /** The time of the first run among many, whose ancillas are not made ahead. */
  public double latency() {
    return Math.max(period(), summary(packed.root).first());
  }

  /** The time of one run that begins with a batch ready in each factory. */
  public double once() {
    return schedule(packed.root, start()).end();
  }

  /** The windows of that run. The timeline must have been made with {@link Detail#PROFILE}. */
  public Profile profile() {
    return schedule(packed.root, start()).profile().orElseThrow();
  }

  /** What each site's instructions add to that time, by the site's number. */
  public Map<Integer, Double> onceBySite() {
    return schedule(packed.root, start()).added();
  }

  /** The time of one run among many, back to back. */
  public double period() {
    return summary(packed.root).duration();
  }

  /** At the start of a run, every factory has a batch ready. */
  private double[][] start() {
    double[][] pools = idle();
    for (int pool = 0; pool < Turns.KINDS; pool++) {
      Arrays.fill(pools[pool], resources.stocks()[pool] > 0 ? Stock.FULL : 0);
    }
    return pools;
  }

  private double[][] idle() {
    return Arrays.stream(resources.sizes()).mapToObj(double[]::new).toArray(double[][]::new);
  }

  Summary summary(PackedSteps sequence) {
    Summary summary = summaries.get(sequence);
    if (summary == null) {
      ListScheduler first = schedule(sequence, idle());
      double[][] state = first.state();
      // Where no pool makes a step wait, the second pass is the same as the first.
      ListScheduler second =
          Arrays.stream(resources.sizes()).allMatch(size -> size == 0)
              ? first
              : schedule(sequence, state);
      double[][] after = second.state();
      double duration = second.end();
      for (int pool = 0; pool < Turns.KINDS; pool++) {
        for (int i = 0; resources.uses(sequence, pool) && i < resources.sizes()[pool]; i++) {
          duration = Math.max(duration, second.end() + after[pool][i] - state[pool][i]);
        }
      }
      summary =
          new Summary(
              state, duration, first.end(), second.added(), second.spans(), second.profile());
      summaries.put(sequence, summary);
    }
    return summary;
  }

  /** A rotation's stand-in, on the machines of one lane. */
  Summary rotation() {
    if (rotation == null) {
      rotation =
          new Timeline(
                  packed,
                  whilePasses,
                  durations,
                  resources.ofOneLane(),
                  reacts,
                  detail == Detail.PROFILE ? detail : Detail.NONE)
              .summary(packed.standIn);
    }
    return rotation;
  }
}
