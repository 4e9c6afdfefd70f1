package org.qweft.estimator;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.Cancellation;
import org.qweft.api.schedule.Role;

/** One pass over a tape: each step begins as soon as its blocks, its guard and a machine allow. */
final class Pass {
  private final Timeline timeline;
  private final Workload work;
  final Map<Integer, Double> added = new HashMap<>();
  private final Pool[] pools = new Pool[Pool.KINDS];
  private final double[] ready;

  /** When each block's Pauli frame is known, which its next outcome needs. */
  private final double[] frame;

  private final boolean skipsLoops;
  private double[] signal = new double[0];

  /** The signals up to this one are known from the start. */
  private int lastKnown;

  final List<Timeline.Span> spans = new ArrayList<>();
  private double barrier;
  private int site;
  long rotations;

  /** The times of the step in hand. */
  private double began;

  private double held;
  private double claimed;
  private double released;

  double end;

  Pass(Timeline timeline, Tape tape, double[][] start) {
    this(timeline, start, false);
    run(tape, tape.chunks);
  }

  Pass(Timeline timeline, double[][] start, boolean skipsLoops) {
    this.timeline = timeline;
    work = timeline.work;
    ready = new double[work.plan.roles.length];
    frame = new double[ready.length];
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
        region(timeline.rotation);
        rotations++;
      } else if (!skipsLoops) {
        before += attribute(tape.regions.get(code[at + 1]));
      }
      if (timeline.traces && opcode < Tape.PATTERN) {
        spans.add(new Timeline.Span(began, held, claimed, released));
      }
      if (timeline.bySite && end > before) {
        added.merge(site, end - before, Double::sum);
      }
      at = stop;
    }
  }

  private double signal(int number) {
    return signal[Math.max(0, number - lastKnown)];
  }

  /** The pools as the next pass finds them. A machine that is free early enough is simply ready. */
  double[][] state() {
    double[][] state = new double[Pool.KINDS][];
    for (int pool = 0; pool < Pool.KINDS; pool++) {
      double earliest = pool <= Pool.SCRATCH ? -work.longestMaking - timeline.approach : 0;
      state[pool] = pools[pool].sorted().clone();
      for (int i = 0; i < timeline.sizes[pool]; i++) {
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
        double read = began + timeline.readout;
        hold(first, read);
        if (work.plan.roles[first] == Role.SCRATCH) {
          pools[Pool.SCRATCH].occupy(read);
        }
        know(code[at + 1], later(read + timeline.decoding, frame[first]));
      }
      case Tape.CNOT -> {
        int second = code[at + 1];
        double way = timeline.floor.approach(zone(first), zone(second));
        began = later(start(first), start(second) + way);
        hold(first, began + timeline.visit + work.round);
        hold(second, ready[first] + way);
        frame[first] = later(frame[first], frame[second]);
        frame[second] = frame[first];
      }
      case Tape.FOLD -> {
        began = start(first);
        hold(first, began + (code[at + 1] == 1 ? timeline.hSwap : timeline.czS) + work.round);
      }
      case Tape.TRANSLATE -> {
        began = later(start(first), signal(code[at + 1]));
        hold(first, began + timeline.translation);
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
                    + timeline.approach);
        double done = began + 2 * (timeline.visit + ancilla.round() + timeline.readout);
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
        pools[first].occupy(taken + timeline.periods[first]);
        began = taken;
        for (int i = at + 1; i < stop; i++) {
          hold(code[i], taken + timeline.approach + timeline.visit);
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
                + timeline.approach);
    double known = 0;
    for (int i = at + 3; i < stop; i++) {
      begin = later(begin, start(code[i]));
      known = later(known, frame[code[i]]);
    }
    // The ancilla's parts leave two at a time, and each is read out at its block's door.
    int laterTrips = (stop - at - 4) / 2;
    double visited =
        begin
            + timeline.visit
            + laterTrips * (timeline.readout + 2 * timeline.approach + timeline.visit);
    double read = visited + timeline.readout;
    began = begin;
    useFactory(work.making(ancilla), read);
    for (int i = at + 3; i < stop; i++) {
      hold(code[i], visited + work.round);
    }
    know(code[at + 2], later(read + ancilla.decoding(), known));
  }

  private void useFactory(double making, double read) {
    claimed = began - timeline.approach - making;
    released = read + timeline.approach;
    pools[Pool.ANCILLA].occupy(released);
  }

  /** Runs the region, and returns how much of its time it has put down to its own sites. */
  private double attribute(Tape.Region region) {
    region(region);
    double sum = 0;
    for (Map.Entry<Integer, Double> inner :
        timeline.summary(timeline.longest(region)).bySite().entrySet()) {
      added.merge(inner.getKey(), timeline.passes(region) * inner.getValue(), Double::sum);
      sum += timeline.passes(region) * inner.getValue();
    }
    return sum;
  }

  private void region(Tape.Region region) {
    double passes = timeline.passes(region);
    Timeline.Summary longest = timeline.summary(timeline.longest(region));
    double begin = end;
    for (Tape arm : region.arms()) {
      Timeline.Summary summary = timeline.summary(arm);

      for (int pool = 0; pool < Pool.KINDS; pool++) {
        if (arm.uses(pool)) {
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
        if (arm.uses(pool)) {
          double[] free = pools[pool].sorted();
          double[] exit = timeline.summary(arm).pools()[pool];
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
    return work.plan.roles[block] == Role.SCRATCH ? ANYWHERE : timeline.firstBlock + block;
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
    signal[number - lastKnown] = timeline.reaction * time;
    end = later(end, timeline.reaction * time);
  }

  /** Times are never NaN, and this is several times as quick as Math.max. */
  private static double later(double a, double b) {
    return a > b ? a : b;
  }
}
