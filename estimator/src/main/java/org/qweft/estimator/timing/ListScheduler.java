package org.qweft.estimator.timing;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.Cancellation;
import org.qweft.api.schedule.Role;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.packed.PackedSteps;
import org.qweft.estimator.packed.Pool;

/** Places steps in order, each as early as its blocks, its guard and a free machine allow. */
final class ListScheduler {
  private final Timeline timeline;
  private final Durations durations;
  private final PackedSchedule packed;
  private final Map<Integer, Double> added = new HashMap<>();
  private final Pool[] pools = new Pool[Pool.KINDS];
  private final double[] ready;

  /** When each block's Pauli frame is known, which its next outcome needs. */
  private final double[] frame;

  private final boolean skipsLoops;
  private double[] signal = new double[0];

  /** The signals up to this one are known from the start. */
  private int lastKnown;

  private final List<Timeline.Span> spans = new ArrayList<>();
  private double barrier;
  private int site;
  private long rotations;
  private double rotating;
  private final Pool lanes;

  /**
   * For the current step: when its blocks become busy and free, and when its ancilla's factory
   * does.
   */
  private double began;

  private double held;
  private double claimed;
  private double released;

  private double end;

  ListScheduler(Timeline timeline, double[][] start, boolean skipsLoops) {
    this.timeline = timeline;
    durations = timeline.durations;
    packed = timeline.packed;
    ready = new double[packed.roles.length];
    frame = new double[ready.length];
    this.skipsLoops = skipsLoops;
    lanes = new Pool(new double[timeline.resources.lanes()]);
    Arrays.setAll(pools, pool -> new Pool(start[pool]));
  }

  void run(PackedSteps sequence, List<PackedSteps.Chunk> chunks) {
    lastKnown = chunks.get(0).firstSignal - 1;
    signal = new double[chunks.get(chunks.size() - 1).endSignal - lastKnown];
    for (PackedSteps.Chunk chunk : chunks) {
      Cancellation.check();
      run(sequence, chunk.code, chunk.length);
    }
  }

  private void run(PackedSteps sequence, int[] code, int length) {
    for (int at = 0; at < length; ) {
      int opcode = PackedSteps.opcode(code[at]);
      int stop = at + 1 + PackedSteps.arguments(code[at]);
      double before = end;
      if (opcode == PackedSteps.SITE) {
        site = code[at + 1];
      } else if (opcode != PackedSteps.REGION) {
        step(code, opcode, at + 1, stop);
      } else if (code[at + 1] < 0) {
        rotate(code[at + 2], latest(0, code, at + 3, stop));
        rotations++;
        rotating += end - before;
      } else if (!skipsLoops) {
        before += attribute(sequence.regions.get(code[at + 1]));
      }
      if (timeline.detail == Timeline.Detail.TRACE && opcode < PackedSteps.PATTERN) {
        spans.add(new Timeline.Span(began, held, claimed, released));
      }
      if (timeline.detail == Timeline.Detail.BY_SITE && end > before) {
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
      double earliest = pool < Pool.FACTORIES ? -durations.longestMaking() - timeline.approach : 0;
      state[pool] = pools[pool].times();
      for (int i = 0; i < timeline.resources.sizes()[pool]; i++) {
        state[pool][i] = later(earliest, state[pool][i] - end);
      }
    }
    return state;
  }

  private void step(int[] code, int opcode, int at, int stop) {
    int first = code[at];
    switch (opcode) {
      case PackedSteps.GPPM -> gppm(durations.ancillas().get(first), code, at + 1, stop);
      case PackedSteps.PREPARE -> {
        double making =
            packed.isStore(first) ? durations.storePreparation() : durations.preparation();
        hold(
            first,
            packed.roles[first] == Role.SCRATCH
                ? later(barrier, pools[Pool.SCRATCH].earliest() + making)
                : start(first) + making);
        frame[first] = 0;
        began = held - making;
      }
      case PackedSteps.MEASURE -> {
        began = start(first);
        double read = began + durations.readout();
        hold(first, read);
        if (packed.roles[first] == Role.SCRATCH) {
          pools[Pool.SCRATCH].occupy(read);
        }
        know(code[at + 1], later(read + durations.decoding(), frame[first]));
      }
      case PackedSteps.CNOT -> {
        int second = code[at + 1];
        double way = timeline.resources.floor().approach(zone(first), zone(second));
        began = later(start(first), start(second) + way);
        hold(first, began + timeline.visit + durations.round());
        hold(second, ready[first] + way);
        frame[first] = later(frame[first], frame[second]);
        frame[second] = frame[first];
      }
      case PackedSteps.FOLD -> {
        began = start(first);
        hold(
            first,
            began + (code[at + 1] == 1 ? durations.hSwap() : durations.czS()) + durations.round());
      }
      case PackedSteps.TRANSLATE -> {
        began = later(start(first), signal(code[at + 1]));
        hold(first, began + durations.translation());
      }
      case PackedSteps.SWITCH -> {
        Durations.Ancilla ancilla =
            packed.isStore(code[at + 1]) ? durations.switchingOut() : durations.switchingIn();
        double free = pools[Pool.ANCILLA].earliest();
        // The new block is made meanwhile, once its zone is free.
        began =
            later(
                start(first),
                (ready[code[at + 1]] > 0 ? later(free, ready[code[at + 1]]) : free)
                    + ancilla.making()
                    + timeline.approach);
        double done = began + 2 * (timeline.visit + ancilla.round() + durations.readout());
        useFactory(pools[Pool.ANCILLA], ancilla.making(), done);
        hold(first, done);
        hold(code[at + 1], done);
        frame[code[at + 1]] = later(frame[first], done + ancilla.decoding());
      }
      case PackedSteps.SUPPLY -> {
        double taken = pools[first].earliest();
        for (int i = at + 1; i < stop; i++) {
          taken = later(taken, start(code[i]));
        }
        pools[first].occupy(taken + timeline.resources.periods()[first]);
        began = taken;
        for (int i = at + 1; i < stop; i++) {
          hold(code[i], taken + timeline.approach + timeline.visit);
        }
      }
      case PackedSteps.CONSUME -> consume(code, at, stop);
      case PackedSteps.FRAME -> frame[first] = latest(frame[first], code, at + 1, stop);
      case PackedSteps.ASSIGN, PackedSteps.PATTERN ->
          signal[first - lastKnown] = latest(0, code, at + 1, stop);
      default -> throw new IllegalStateException("opcode " + opcode + " has no timing");
    }
  }

  /**
   * The ancilla is made as soon as the pattern is known. A guard only decides whether it is used.
   */
  private void gppm(Durations.Ancilla ancilla, int[] code, int at, int stop) {
    Pool factories =
        pools[ancilla.narrow() && timeline.resources.hasNarrow() ? Pool.NARROW : Pool.ANCILLA];
    double free = factories.earliest();
    double begin =
        later(
            signal(code[at]),
            (code[at + 1] == 0 ? free : later(free, signal(code[at + 1])))
                + ancilla.making()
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
            + laterTrips * (durations.readout() + 2 * timeline.approach + timeline.visit);
    double read = visited + durations.readout();
    began = begin;
    useFactory(factories, ancilla.making(), read);
    for (int i = at + 3; i < stop; i++) {
      hold(code[i], visited + durations.round());
    }
    know(code[at + 2], later(read + ancilla.decoding(), known));
  }

  /** The rotation takes the machines of each pool that are free first, for as long as it lasts. */
  private void rotate(int block, double known) {
    Timeline.Summary word = timeline.rotation();
    began = later(later(start(block), later(known, frame[block])), lanes.earliest());
    for (int pool : timeline.rotationPools) {
      began = later(began, pools[pool].ready(word.pools()[pool]));
    }
    hold(block, began + word.duration());
    lanes.occupy(held);
    for (int pool : timeline.rotationPools) {
      pools[pool].keep(held, word.pools()[pool]);
    }
  }

  /**
   * A free port takes its states and makes its strips. It loads them, and each then meets its
   * operand. The corrections are read once all outcomes are known, which needs the operands'
   * frames.
   */
  private void consume(int[] code, int at, int stop) {
    Durations.Ancilla intake = durations.intake();
    Pool ports = pools[code[at]];
    Pool factories = pools[code[at + 1]];
    double free = ports.earliest();
    double made = free + intake.making();
    for (int gate = 0; gate < code[at + 2]; gate++) {
      double taken = later(factories.earliest(), free);
      factories.occupy(taken + timeline.resources.periods()[code[at + 1]]);
      made = later(made, taken);
    }
    double loading = timeline.visit + intake.round();
    began = later(made + timeline.approach + loading, signal(code[at + 3]));
    double known = 0;
    for (int i = at + 4; i < stop; i++) {
      began = later(began, start(code[i]));
      known = later(known, frame[code[i]]);
    }
    double visited = began;
    for (int i = at + 4; i < stop; i++) {
      double own = later(began, ready[code[i]]) + timeline.visit;
      hold(code[i], own + durations.round());
      visited = later(visited, own);
    }
    double chosen =
        later(visited + durations.readout() + intake.decoding(), timeline.reacts ? known : 0);
    double read = later(chosen, visited + intake.round()) + durations.readout();
    book(intake.making() + loading, later(visited + durations.readout(), read - timeline.approach));
    ports.occupy(released);
    for (int i = at + 4; i < stop; i++) {
      held = later(held, ready[code[i]]);
      frame[code[i]] = read + intake.decoding();
    }
    end = later(end, timeline.reacts ? read + intake.decoding() : 0);
  }

  private void useFactory(Pool factories, double making, double read) {
    book(making, read);
    factories.occupy(claimed, released);
  }

  private void book(double making, double read) {
    claimed = began - timeline.approach - making;
    released = read + timeline.approach;
  }

  /** Runs the region, and returns how much of its time it has put down to its own sites. */
  private double attribute(PackedSteps.Region region) {
    region(region);
    double sum = 0;
    for (Map.Entry<Integer, Double> inner :
        timeline.summary(timeline.longest(region)).bySite().entrySet()) {
      added.merge(inner.getKey(), timeline.passes(region) * inner.getValue(), Double::sum);
      sum += timeline.passes(region) * inner.getValue();
    }
    return sum;
  }

  private void region(PackedSteps.Region region) {
    double passes = timeline.passes(region);
    Timeline.Summary longest = timeline.summary(timeline.longest(region));
    double begin = end;
    for (PackedSteps arm : region.arms()) {
      Timeline.Summary summary = timeline.summary(arm);

      for (int pool = 0; pool < Pool.KINDS; pool++) {
        if (timeline.resources.uses(arm, pool)) {
          begin = later(begin, pools[pool].ready(summary.pools()[pool]));
        }
      }
    }
    end = begin + passes * longest.duration();
    barrier = end;
    began = begin;
    held = end;
    for (PackedSteps arm : region.arms()) {
      for (int pool = 0; pool < Pool.KINDS; pool++) {
        if (timeline.resources.uses(arm, pool)) {
          pools[pool].keep(end, timeline.summary(arm).pools()[pool]);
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
    return packed.roles[block] == Role.SCRATCH ? ANYWHERE : timeline.resources.firstBlock() + block;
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
    signal[number - lastKnown] = timeline.reacts ? time : 0;
    end = later(end, signal[number - lastKnown]);
  }

  /** When the last step so far ends. */
  double end() {
    return end;
  }

  /** The time that rotations have added. */
  double rotating() {
    return rotating;
  }

  long rotations() {
    return rotations;
  }

  /** The time that each site's steps have added, by the site's number. */
  Map<Integer, Double> added() {
    return added;
  }

  List<Timeline.Span> spans() {
    return spans;
  }

  /** Times are never NaN, and this is several times as quick as Math.max. */
  private static double later(double a, double b) {
    return a > b ? a : b;
  }
}
