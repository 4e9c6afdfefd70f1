package org.qweft.estimator;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.Cancellation;
import org.qweft.api.schedule.Role;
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
  private record Summary(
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

  private final Workload work;
  private final Tape.Region rotation;
  private final boolean bySite;
  private boolean traces;
  private final int[] sizes = new int[Pool.KINDS];
  private final double[] periods = new double[Pool.KINDS];
  private final IdentityHashMap<Tape, Summary> summaries = new IdentityHashMap<>();
  private final double reaction;
  private final HardwareModel.Floor floor;
  private final int firstBlock;

  /** From anywhere to the door of a zone. */
  private final double approach;

  private final double visit;
  private final double readout;
  private final double decoding;
  private final double hSwap;
  private final double czS;
  private final double translation;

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
    return new Pass(work.plan.root, idle()).spans;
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
    return new Pass(work.plan.root, idle()).end;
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
    Pass pass = new Pass(idle(), true);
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
    return new Pass(work.plan.root, idle()).added;
  }

  /** The time of one run among many, back to back. */
  double period() {
    return summary(work.plan.root).duration();
  }

  private double[][] idle() {
    return Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
  }

  private Summary summary(Tape tape) {
    Summary summary = summaries.get(tape);
    if (summary == null) {
      Pass first = new Pass(tape, idle());
      double[][] state = first.state();
      Pass second = new Pass(tape, state);
      double[][] after = second.state();
      double duration = second.end;
      for (int pool = 0; pool < Pool.KINDS; pool++) {
        for (int i = 0; uses(tape, pool) && i < sizes[pool]; i++) {
          duration = Math.max(duration, second.end + after[pool][i] - state[pool][i]);
        }
      }
      summary = new Summary(state, duration, first.end, second.added, second.spans);
      summaries.put(tape, summary);
    }
    return summary;
  }

  /** Times are never NaN, and this is several times as quick as Math.max. */
  private static double later(double a, double b) {
    return a > b ? a : b;
  }

  private static boolean uses(Tape tape, int pool) {
    return (tape.pools >> pool & 1) == 1;
  }

  /** One pass over a tape. */
  private final class Pass {
    private final Map<Integer, Double> added = new HashMap<>();
    private final Pool[] pools = new Pool[Pool.KINDS];
    private final double[] ready = new double[work.plan.schedule.blocks().size()];

    /** When each block's Pauli frame is known, which its next outcome needs. */
    private final double[] frame = new double[ready.length];

    private final boolean skipsLoops;
    private double[] signal = new double[0];

    /** The signals up to this one are known from the start. */
    private int lastKnown;

    private final List<Span> spans = new ArrayList<>();
    private double barrier;
    private int site;
    private long rotations;

    /** The times of the step in hand. */
    private double began;

    private double held;
    private double claimed;
    private double released;

    private double end;

    Pass(Tape tape, double[][] start) {
      this(start, false);
      run(tape, tape.chunks);
    }

    Pass(double[][] start, boolean skipsLoops) {
      this.skipsLoops = skipsLoops;
      Arrays.setAll(pools, pool -> new Pool(start[pool].clone()));
    }

    void run(Tape tape, List<Tape.Chunk> chunks) {
      lastKnown = chunks.get(0).firstSignal - 1;
      signal = new double[chunks.get(chunks.size() - 1).endSignal - lastKnown];
      for (Tape.Chunk chunk : chunks) {
        Cancellation.check();
        run(tape, chunk.code, chunk.length);
      }
    }

    private void run(Tape tape, int[] code, int length) {
      for (int at = 0; at < length; ) {
        int opcode = Tape.opcode(code[at]);
        int stop = at + 1 + Tape.arguments(code[at]);
        double before = end;
        if (opcode == Tape.SITE) {
          site = code[at + 1];
        } else if (opcode != Tape.REGION) {
          step(code, opcode, at + 1, stop);
        } else if (code[at + 1] < 0) {
          region(rotation);
          rotations++;
        } else if (!skipsLoops) {
          before += attribute(tape.regions.get(code[at + 1]));
        }
        if (traces && opcode < Tape.PATTERN) {
          spans.add(new Span(began, held, claimed, released));
        }
        if (bySite && end > before) {
          added.merge(site, end - before, Double::sum);
        }
        at = stop;
      }
    }

    private double signal(int number) {
      return signal[Math.max(0, number - lastKnown)];
    }

    /**
     * The pools as the next pass finds them. A machine that is free early enough is simply ready.
     */
    double[][] state() {
      double[][] state = new double[Pool.KINDS][];
      for (int pool = 0; pool < Pool.KINDS; pool++) {
        double earliest = pool <= Pool.SCRATCH ? -work.longestMaking - approach : 0;
        state[pool] = pools[pool].sorted().clone();
        for (int i = 0; i < sizes[pool]; i++) {
          state[pool][i] = later(earliest, state[pool][i] - end);
        }
      }
      return state;
    }

    private void step(int[] code, int opcode, int at, int stop) {
      int first = code[at];
      switch (opcode) {
        case Tape.GPPM -> gppm(work.ancillas[first], code, at + 1, stop);
        case Tape.PREPARE -> {
          double making =
              work.plan.isStore(first)
                  ? work.storeCode.d() * work.storeRound
                  : work.code.d() * work.round;
          hold(
              first,
              work.plan.roles[first] == Role.SCRATCH
                  ? later(barrier, pools[Pool.SCRATCH].earliest() + making)
                  : start(first) + making);
          frame[first] = 0;
          began = held - making;
        }
        case Tape.MEASURE -> {
          began = start(first);
          double read = began + readout;
          hold(first, read);
          if (work.plan.roles[first] == Role.SCRATCH) {
            pools[Pool.SCRATCH].occupy(read);
          }
          know(code[at + 1], later(read + decoding, frame[first]));
        }
        case Tape.CNOT -> {
          int second = code[at + 1];
          double way = floor.approach(zone(first), zone(second));
          began = later(start(first), start(second) + way);
          hold(first, began + visit + work.round);
          hold(second, ready[first] + way);
          frame[first] = later(frame[first], frame[second]);
          frame[second] = frame[first];
        }
        case Tape.FOLD -> {
          began = start(first);
          hold(first, began + (code[at + 1] == 1 ? hSwap : czS) + work.round);
        }
        case Tape.TRANSLATE -> {
          began = later(start(first), signal(code[at + 1]));
          hold(first, began + translation);
        }
        case Tape.SWITCH -> {
          Models.Ancilla ancilla =
              work.plan.isStore(code[at + 1]) ? work.switchingOut : work.switchingIn;
          double free = pools[Pool.ANCILLA].earliest();
          // The new block is made meanwhile, once its zone is free.
          began =
              later(
                  start(first),
                  (ready[code[at + 1]] > 0 ? later(free, ready[code[at + 1]]) : free)
                      + ancilla.making()
                      + approach);
          double done = began + 2 * (visit + ancilla.round() + readout);
          useFactory(ancilla.making(), done);
          hold(first, done);
          hold(code[at + 1], done);
          frame[code[at + 1]] = later(frame[first], done + ancilla.decoding());
        }
        case Tape.SUPPLY -> {
          double taken = pools[first].earliest();
          for (int i = at + 1; i < stop; i++) {
            taken = later(taken, start(code[i]));
          }
          pools[first].occupy(taken + periods[first]);
          began = taken;
          for (int i = at + 1; i < stop; i++) {
            hold(code[i], taken + approach + visit);
          }
        }
        case Tape.FRAME -> frame[first] = latest(frame[first], code, at + 1, stop);
        default -> signal[first - lastKnown] = latest(0, code, at + 1, stop);
      }
    }

    /**
     * The ancilla is made as soon as the pattern is known. A guard only decides whether it is used.
     */
    private void gppm(Models.Ancilla ancilla, int[] code, int at, int stop) {
      double free = pools[Pool.ANCILLA].earliest();
      double begin =
          later(
              signal(code[at]),
              (code[at + 1] == 0 ? free : later(free, signal(code[at + 1])))
                  + work.making(ancilla)
                  + approach);
      double known = 0;
      for (int i = at + 3; i < stop; i++) {
        begin = later(begin, start(code[i]));
        known = later(known, frame[code[i]]);
      }
      // The ancilla's parts leave two at a time, and each is read out at its block's door.
      int laterTrips = (stop - at - 4) / 2;
      double visited = begin + visit + laterTrips * (readout + 2 * approach + visit);
      double read = visited + readout;
      began = begin;
      useFactory(work.making(ancilla), read);
      for (int i = at + 3; i < stop; i++) {
        hold(code[i], visited + work.round);
      }
      know(code[at + 2], later(read + ancilla.decoding(), known));
    }

    private void useFactory(double making, double read) {
      claimed = began - approach - making;
      released = read + approach;
      pools[Pool.ANCILLA].occupy(released);
    }

    /** Runs the region, and returns how much of its time it has put down to its own sites. */
    private double attribute(Tape.Region region) {
      region(region);
      double sum = 0;
      for (Map.Entry<Integer, Double> inner : summary(longest(region)).bySite().entrySet()) {
        added.merge(inner.getKey(), passes(region) * inner.getValue(), Double::sum);
        sum += passes(region) * inner.getValue();
      }
      return sum;
    }

    private void region(Tape.Region region) {
      double passes = passes(region);
      Summary longest = summary(longest(region));
      double begin = end;
      for (Tape arm : region.arms()) {
        Summary summary = summary(arm);

        for (int pool = 0; pool < Pool.KINDS; pool++) {
          if (uses(arm, pool)) {
            double[] free = pools[pool].sorted();
            for (int i = 0; i < free.length; i++) {
              begin = later(begin, free[i] - summary.pools()[pool][i]);
            }
          }
        }
      }
      end = begin + passes * longest.duration();
      barrier = end;
      began = begin;
      held = end;
      for (Tape arm : region.arms()) {
        for (int pool = 0; pool < Pool.KINDS; pool++) {
          if (uses(arm, pool)) {
            double[] free = pools[pool].sorted();
            double[] exit = summary(arm).pools()[pool];
            for (int i = 0; i < free.length; i++) {
              free[i] = later(free[i], end + exit[i]);
            }
          }
        }
      }
    }

    private double latest(double floor, int[] code, int at, int stop) {
      double time = floor;
      for (int i = at; i < stop; i++) {
        time = later(time, signal(code[i]));
      }
      return time;
    }

    private int zone(int block) {
      return work.plan.roles[block] == Role.SCRATCH ? ANYWHERE : firstBlock + block;
    }

    private double start(int block) {
      return later(ready[block], barrier);
    }

    private void hold(int block, double until) {
      ready[block] = until;
      held = until;
      end = later(end, until);
    }

    private void know(int number, double time) {
      signal[number - lastKnown] = reaction * time;
      end = later(end, reaction * time);
    }
  }
}
