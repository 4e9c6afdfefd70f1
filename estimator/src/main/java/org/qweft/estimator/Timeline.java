package org.qweft.estimator;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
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
  private record Summary(double[][] pools, double duration, Map<Integer, Double> bySite) {}

  private final Workload work;
  private final boolean bySite;
  private final int[] sizes = new int[Pool.KINDS];
  private final double[] periods = new double[Pool.KINDS];
  private final IdentityHashMap<Tape, Summary> summaries = new IdentityHashMap<>();
  private final double reaction;
  private final double travel;
  private final double readout;
  private final double decoding;
  private final double fold;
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
    travel = machine.transversal(work.code.shape(), machinery.floorAtoms());
    readout = machine.readout();
    decoding = machine.decoding(work.code.shape());
    fold = machine.fold(work.code.shape());
    translation = machine.translation(work.code.side());
  }

  Timeline(Machinery machinery) {
    this(machinery, EnumSet.allOf(Wait.class), false);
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
      double[][] state = new Pass(tape, idle()).state();
      Pass second = new Pass(tape, state);
      double[][] after = second.state();
      double duration = second.end;
      for (int pool = 0; pool < Pool.KINDS; pool++) {
        for (int i = 0; uses(tape, pool) && i < sizes[pool]; i++) {
          duration = Math.max(duration, second.end + after[pool][i] - state[pool][i]);
        }
      }
      summary = new Summary(state, duration, second.added);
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
    private double barrier;
    private double end;

    Pass(Tape tape, double[][] start) {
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
        double earliest = pool <= Pool.SCRATCH ? -work.longestMaking : 0;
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
          double making = work.code.d() * work.round;
          hold(
              first,
              code[at + 1] == 1
                  ? Math.max(barrier, pools[Pool.SCRATCH].earliest() + making)
                  : start(first) + making);
          frame[first] = 0;
        }
        case Tape.MEASURE -> {
          double read = start(first) + readout;
          hold(first, read);
          if (code[at + 1] == 1) {
            pools[Pool.SCRATCH].occupy(read);
          }
          know(code[at + 2], Math.max(read + decoding, frame[first]));
        }
        case Tape.CNOT -> {
          int second = code[at + 1];
          hold(first, Math.max(start(first), start(second)) + travel + work.round);
          hold(second, ready[first]);
          frame[first] = Math.max(frame[first], frame[second]);
          frame[second] = frame[first];
        }
        case Tape.FOLD -> hold(first, start(first) + code[at + 1] * fold + work.round);
        case Tape.TRANSLATE ->
            hold(first, Math.max(start(first), signal[code[at + 1]]) + translation);
        case Tape.SWITCH -> {
          Models.Ancilla ancilla = work.switching;
          double done =
              Math.max(start(first), pools[Pool.ANCILLA].earliest() + ancilla.making())
                  + 2 * (travel + ancilla.round() + readout);
          pools[Pool.ANCILLA].occupy(done);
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
          for (int i = at + 1; i < stop; i++) {
            hold(code[i], taken + travel);
          }
        }
        case Tape.FRAME -> frame[first] = latest(frame[first], code, at + 1, stop);
        default -> signal[first] = latest(0, code, at + 1, stop);
      }
    }

    /**
     * The pattern is fixed, so the ancilla is made ahead, and a guard only decides whether it is
     * used.
     */
    private void gppm(Models.Ancilla ancilla, int[] code, int at, int stop) {
      double begin = Math.max(signal[code[at]], pools[Pool.ANCILLA].earliest() + ancilla.making());
      double known = 0;
      for (int i = at + 2; i < stop; i++) {
        begin = Math.max(begin, start(code[i]));
        known = Math.max(known, frame[code[i]]);
      }
      double read = begin + travel + readout;
      pools[Pool.ANCILLA].occupy(read);
      for (int i = at + 2; i < stop; i++) {
        hold(code[i], begin + travel + work.round);
      }
      know(code[at + 1], Math.max(read + ancilla.decoding(), known));
    }

    /** Returns how much of the time it has put down to the region's own sites. */
    private double region(Tape.Region region) {
      double passes = region.passes() == null ? work.whilePasses : region.passes().doubleValue();
      Summary longest = summary(region.arms().get(0));
      double begin = end;
      for (Tape arm : region.arms()) {
        Summary summary = summary(arm);
        longest = summary.duration() > longest.duration() ? summary : longest;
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

    private double start(int block) {
      return Math.max(ready[block], barrier);
    }

    private void hold(int block, double until) {
      ready[block] = until;
      end = Math.max(end, until);
    }

    private void know(int number, double time) {
      signal[number] = reaction * time;
      end = Math.max(end, signal[number]);
    }
  }
}
