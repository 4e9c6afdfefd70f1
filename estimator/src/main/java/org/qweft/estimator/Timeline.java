package org.qweft.estimator;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.service.HardwareModel;

/**
 * Times a schedule: each instruction starts once its blocks, its guard and a machine are ready.
 *
 * <p>A loop, call, branch or rotation is a region. It waits for all that came before, and is timed
 * once, from a state of the pools that it also ends in. So its passes can be multiplied out.
 */
final class Timeline {
  /** The causes of waiting, each of which can be switched off to see what it adds. */
  enum Wait {
    REACTION,
    SCRATCH,
    ANCILLAS,
    MAGIC
  }

  /** If the pools are free by these times after the start, they are so again after the end. */
  @SuppressWarnings("ArrayRecordComponent")
  record Summary(
      double[][] pools,
      double duration,
      double first,
      Map<Integer, Double> bySite,
      List<Span> spans) {}

  /** When a step keeps its blocks busy, and when it needs its ancilla's factory. */
  record Span(double start, double end, double claimed, double released) {}

  /** The search times a tape of more chunks than this on a few stretches of it. */
  private static final int LONG = 48;

  private static final int STRETCHES = 4;
  private static final int STRETCH = 3;
  private static final int BLOCKS_PER_CHUNK = 200;

  final Workload work;
  final Tape.Region rotation;
  final boolean bySite;
  boolean traces;
  final int[] sizes = new int[Pool.KINDS];
  final double[] periods = new double[Pool.KINDS];
  private final IdentityHashMap<Tape, Summary> summaries = new IdentityHashMap<>();
  final double reaction;
  final HardwareModel.Floor floor;
  final int firstBlock;

  /** From anywhere to the door of a zone. */
  final double approach;

  final double visit;
  final double readout;
  final double decoding;
  final double hSwap;
  final double czS;
  final double translation;

  Timeline(Machinery machinery, Set<Wait> waits, boolean bySite) {
    work = machinery.work();
    this.bySite = bySite;
    rotation = new Tape.Region(List.of(work.plan.standIn), BigDecimal.ONE);
    sizes[Pool.ANCILLA] = waits.contains(Wait.ANCILLAS) ? machinery.ancillaFactories() : 0;
    sizes[Pool.SCRATCH] = waits.contains(Wait.SCRATCH) ? machinery.scratchBlocks() : 0;
    for (Machinery.Feed feed : machinery.feeds()) {
      int pool = Pool.of(feed.factory().stage().state());
      sizes[pool] = waits.contains(Wait.MAGIC) ? feed.copies() : 0;
      periods[pool] = feed.factory().period();
    }
    HardwareModel.Machine machine = work.models.machine;
    reaction = waits.contains(Wait.REACTION) ? 1 : 0;
    floor = machinery.floor();
    firstBlock = work.zonesPerFactory * machinery.ancillaFactories();
    approach = floor.approach(ANYWHERE, ANYWHERE);
    visit = floor.visit();
    readout = machine.readout();
    decoding =
        Math.max(machine.decoding(work.code.shape()), machine.decoding(work.storeCode.shape()));
    hSwap = machine.hSwap(work.code.shape());
    czS = machine.czS(work.code.shape());
    translation = machine.translation(work.code);
  }

  Timeline(Machinery machinery) {
    this(machinery, EnumSet.allOf(Wait.class), false);
  }

  /** A timeline that keeps each step's times. */
  static Timeline tracing(Machinery machinery) {
    Timeline timeline = new Timeline(machinery);
    timeline.traces = true;
    return timeline;
  }

  List<Span> spans() {
    return new Pass(this, work.plan.root, idle()).spans;
  }

  /** The steps of one pass of a region's arm, timed from the start of the pass. */
  List<Span> spans(Tape arm) {
    return summary(arm).spans();
  }

  double duration(Tape arm) {
    return summary(arm).duration();
  }

  double passes(Tape.Region region) {
    return region.passes() == null ? work.whilePasses : region.passes().doubleValue();
  }

  Tape longest(Tape.Region region) {
    if (region.arms().size() == 1) {
      return region.arms().get(0);
    }
    Tape last = region.arms().get(region.arms().size() - 1);
    return duration(last) > duration(region.arms().get(0)) ? last : region.arms().get(0);
  }

  /** The time of the first run among many, whose ancillas are not made ahead. */
  double latency() {
    return Math.max(period(), summary(work.plan.root).first());
  }

  /** The time of one run that begins with a batch ready in each factory. */
  double once() {
    return new Pass(this, work.plan.root, idle()).end;
  }

  /**
   * The same for the search. A long tape's loops are timed in full, and its other steps from a
   * sample.
   */
  double roughly() {
    Tape root = work.plan.root;
    if (!isSampled(work)) {
      return once();
    }
    Pass pass = new Pass(this, idle(), true);
    // A stretch must hold whole layers, which grow with the blocks.
    int stretch =
        Math.min(
            Math.max(STRETCH, work.plan.roles.length / BLOCKS_PER_CHUNK),
            root.chunks.size() / (4 * STRETCHES));
    for (int i = 0; i < STRETCHES; i++) {
      int first = (2 * i + 1) * root.chunks.size() / (2 * STRETCHES);
      pass.run(root, root.chunks.subList(first, first + stretch));
    }
    // A rotation is one entry but a long time, so they are counted and not sampled.
    double turn = root.rotations == 0 ? 0 : duration(work.plan.standIn);
    return (pass.end - pass.rotations * turn) * root.chunks.size() / (STRETCHES * stretch)
        + root.rotations * turn
        + root.regions.stream()
            .mapToDouble(region -> passes(region) * duration(longest(region)))
            .sum();
  }

  static boolean isSampled(Workload work) {
    return work.models.samples && work.plan.root.chunks.size() > LONG;
  }

  /** What each site's instructions add to that time, by the site's number. */
  Map<Integer, Double> onceBySite() {
    return new Pass(this, work.plan.root, idle()).added;
  }

  /** The time of one run among many, back to back. */
  double period() {
    return summary(work.plan.root).duration();
  }

  private double[][] idle() {
    return Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
  }

  Summary summary(Tape tape) {
    Summary summary = summaries.get(tape);
    if (summary == null) {
      Pass first = new Pass(this, tape, idle());
      double[][] state = first.state();
      Pass second = new Pass(this, tape, state);
      double[][] after = second.state();
      double duration = second.end;
      for (int pool = 0; pool < Pool.KINDS; pool++) {
        for (int i = 0; tape.uses(pool) && i < sizes[pool]; i++) {
          duration = Math.max(duration, second.end + after[pool][i] - state[pool][i]);
        }
      }
      summary = new Summary(state, duration, first.end, second.added, second.spans);
      summaries.put(tape, summary);
    }
    return summary;
  }
}
