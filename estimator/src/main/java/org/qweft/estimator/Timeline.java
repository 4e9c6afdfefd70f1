package org.qweft.estimator;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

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

  private final Workload work;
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

    private final double[] signal;
    private final List<Span> spans = new ArrayList<>();
    private double barrier;

    /** The times of the step in hand. */
    private double began;

    private double held;
    private double claimed;
    private double released;

    private double end;

    Pass(Tape tape, double[][] start) {
      Cancellation.check();
      signal = new double[tape.signals];
      Arrays.setAll(pools, pool -> new Pool(start[pool].clone()));
      int[] code = tape.code;
      for (int at = 0; at < tape.length; at += 3 + code[at + 2]) {
        double before = end;
        if (code[at] == Tape.REGION) {
          before += region(tape.regions.get(code[at + 3]));
        } else {
          step(code, code[at], at + 3, at + 3 + code[at + 2]);
        }
        if (traces && code[at] != Tape.PATTERN) {
          spans.add(new Span(began, held, claimed, released));
        }
        if (bySite && end > before) {
          added.merge(code[at + 1], end - before, Double::sum);
        }
      }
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
          state[pool][i] = Math.max(earliest, state[pool][i] - end);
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
              code[at + 1] == 1
                  ? Math.max(barrier, pools[Pool.SCRATCH].earliest() + making)
                  : start(first) + making);
          frame[first] = 0;
          began = held - making;
        }
        case Tape.MEASURE -> {
          began = start(first);
          double read = began + readout;
          hold(first, read);
          if (code[at + 1] == 1) {
            pools[Pool.SCRATCH].occupy(read);
          }
          know(code[at + 2], Math.max(read + decoding, frame[first]));
        }
        case Tape.CNOT -> {
          int second = code[at + 1];
          double way = floor.approach(zone(first), zone(second));
          began = Math.max(start(first), start(second) + way);
          hold(first, began + visit + work.round);
          hold(second, ready[first] + way);
          frame[first] = Math.max(frame[first], frame[second]);
          frame[second] = frame[first];
        }
        case Tape.FOLD -> {
          began = start(first);
          hold(first, began + (code[at + 1] == 1 ? hSwap : czS) + work.round);
        }
        case Tape.TRANSLATE -> {
          began = Math.max(start(first), signal[code[at + 1]]);
          hold(first, began + translation);
        }
        case Tape.SWITCH -> {
          Models.Ancilla ancilla =
              work.plan.isStore(code[at + 1]) ? work.switchingOut : work.switchingIn;
          double free = pools[Pool.ANCILLA].earliest();
          // The new block is made meanwhile, once its zone is free.
          began =
              Math.max(
                  start(first),
                  (ready[code[at + 1]] > 0 ? Math.max(free, ready[code[at + 1]]) : free)
                      + ancilla.making()
                      + approach);
          double done = began + 2 * (visit + ancilla.round() + readout);
          useFactory(ancilla.making(), done);
          hold(first, done);
          hold(code[at + 1], done);
          frame[code[at + 1]] = Math.max(frame[first], done + ancilla.decoding());
        }
        case Tape.SUPPLY -> {
          double taken = pools[first].earliest();
          for (int i = at + 1; i < stop; i++) {
            taken = Math.max(taken, start(code[i]));
          }
          pools[first].occupy(taken + periods[first]);
          began = taken;
          for (int i = at + 1; i < stop; i++) {
            hold(code[i], taken + approach + visit);
          }
        }
        case Tape.FRAME -> frame[first] = latest(frame[first], code, at + 1, stop);
        default -> signal[first] = latest(0, code, at + 1, stop);
      }
    }

    /**
     * The ancilla is made as soon as the pattern is known. A guard only decides whether it is used.
     */
    private void gppm(Models.Ancilla ancilla, int[] code, int at, int stop) {
      double free = pools[Pool.ANCILLA].earliest();
      double begin =
          Math.max(
              signal[code[at]],
              (code[at + 1] == 0 ? free : Math.max(free, signal[code[at + 1]]))
                  + work.making(ancilla)
                  + approach);
      double known = 0;
      for (int i = at + 3; i < stop; i++) {
        begin = Math.max(begin, start(code[i]));
        known = Math.max(known, frame[code[i]]);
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
      know(code[at + 2], Math.max(read + ancilla.decoding(), known));
    }

    private void useFactory(double making, double read) {
      claimed = began - approach - making;
      released = read + approach;
      pools[Pool.ANCILLA].occupy(released);
    }

    /** Returns how much of the time it has put down to the region's own sites. */
    private double region(Tape.Region region) {
      double passes = passes(region);
      Summary longest = summary(longest(region));
      double begin = end;
      for (Tape arm : region.arms()) {
        Summary summary = summary(arm);

        for (int pool = 0; pool < Pool.KINDS; pool++) {
          if (uses(arm, pool)) {
            double[] free = pools[pool].sorted();
            for (int i = 0; i < free.length; i++) {
              begin = Math.max(begin, free[i] - summary.pools()[pool][i]);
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
              free[i] = Math.max(free[i], end + exit[i]);
            }
          }
        }
      }
      if (!bySite || region.rotation()) {
        return 0;
      }
      longest.bySite().forEach((site, time) -> added.merge(site, passes * time, Double::sum));
      return passes * longest.bySite().values().stream().mapToDouble(Double::doubleValue).sum();
    }

    private double latest(double floor, int[] code, int at, int stop) {
      double time = floor;
      for (int i = at; i < stop; i++) {
        time = Math.max(time, signal[code[i]]);
      }
      return time;
    }

    private int zone(int block) {
      return work.plan.schedule.blocks().get(block) == Role.SCRATCH ? ANYWHERE : firstBlock + block;
    }

    private double start(int block) {
      return Math.max(ready[block], barrier);
    }

    private void hold(int block, double until) {
      ready[block] = until;
      held = until;
      end = Math.max(end, until);
    }

    private void know(int number, double time) {
      signal[number] = reaction * time;
      end = Math.max(end, signal[number]);
    }
  }
}
