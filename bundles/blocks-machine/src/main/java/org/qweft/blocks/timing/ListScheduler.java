package org.qweft.blocks.timing;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;
import org.qweft.api.schedule.Role;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.PackedSteps;
import org.qweft.blocks.packed.Turns;
import org.qweft.machine.Profile;
import org.qweft.machine.Stock;

/** Places steps in order, each as early as its blocks, its guard and a free machine allow. */
final class ListScheduler {
  private final Timeline timeline;
  private final Durations durations;
  private final PackedSchedule packed;
  private final Map<Integer, Double> added = new HashMap<>();
  private final Turns[] pools = new Turns[Turns.KINDS];
  private final double[] ready;

  /** When each block's Pauli frame is known, which its next outcome needs. */
  private final double[] frame;

  private final PackedSteps sequence;

  /** When each signal is known. */
  private final double[] signal;

  /** It is there only while a profile is taken. */
  private final @Nullable Windows windows;

  private final List<Timeline.Span> spans = new ArrayList<>();
  private double barrier;
  private int site;

  private final Turns lanes;

  /**
   * For the current step: when its blocks become busy and free, and when its ancilla's factory
   * does.
   */
  private double began;

  private double held;
  private double claimed;
  private double released;

  private double end;

  ListScheduler(Timeline timeline, PackedSteps sequence, double[][] start) {
    this.timeline = timeline;
    durations = timeline.durations;
    packed = timeline.packed;
    ready = new double[packed.roles.length];
    frame = new double[ready.length];
    this.sequence = sequence;
    signal = new double[sequence.chunks.get(sequence.chunks.size() - 1).endSignal];
    windows = timeline.detail == Timeline.Detail.PROFILE ? new Windows(sequence.size) : null;
    lanes = new Turns(new double[timeline.resources.lanes()]);
    Arrays.setAll(pools, pool -> new Turns(start[pool]));
  }

  void run() {
    for (PackedSteps.Chunk chunk : sequence.chunks) {
      Cancellation.check();
      run(chunk.code, chunk.length);
    }
  }

  private void run(int[] code, int length) {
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
      } else {
        before += attribute(sequence.regions.get(code[at + 1]));
      }

      if (windows != null && opcode != PackedSteps.SITE) {
        windows.step(Math.max(0, end - before));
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
    return signal[number];
  }

  /** The pools as the next pass finds them. A machine that is free early enough is simply ready. */
  double[][] state() {
    double[][] state = new double[Turns.KINDS][];
    for (int pool = 0; pool < Turns.KINDS; pool++) {
      double earliest =
          pool < Turns.FACTORIES
              ? -durations.longestMaking() - timeline.approach
              : timeline.resources.stocks()[pool] > 0 ? -timeline.resources.periods()[pool] : 0;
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
        began =
            packed.roles[first] == Role.SCRATCH
                ? later(barrier - making, pools[Turns.SCRATCH].earliest())
                : start(first);
        hold(first, began + making);
        frame[first] = 0;
      }
      case PackedSteps.MEASURE -> {
        began = start(first);
        double read = began + durations.readout();
        hold(first, read);
        if (packed.roles[first] == Role.SCRATCH) {
          pools[Turns.SCRATCH].occupy(read);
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
        double free = pools[Turns.ANCILLA].earliest();
        // The new block is made meanwhile, once its zone is free.
        began =
            later(
                start(first),
                (ready[code[at + 1]] > 0 ? later(free, ready[code[at + 1]]) : free)
                    + ancilla.making()
                    + timeline.approach);
        double done = began + 2 * (timeline.visit + ancilla.round() + durations.readout());
        useFactory(pools[Turns.ANCILLA], ancilla.making(), done);
        work(Turns.ANCILLA, released - claimed);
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
        work(first, 1);
        for (int i = at + 1; i < stop; i++) {
          hold(code[i], taken + timeline.approach + timeline.visit);
        }
      }
      case PackedSteps.CONSUME -> consume(code, at, stop);
      case PackedSteps.FRAME -> frame[first] = latest(frame[first], code, at + 1, stop);
      case PackedSteps.ASSIGN, PackedSteps.PATTERN -> signal[first] = latest(0, code, at + 1, stop);
      default -> throw new IllegalStateException("opcode " + opcode + " has no timing");
    }
  }

  /**
   * The ancilla is made as soon as the pattern is known. A guard only decides whether it is used.
   */
  private void gppm(Durations.Ancilla ancilla, int[] code, int at, int stop) {
    Turns factories =
        pools[ancilla.narrow() && timeline.resources.hasNarrow() ? Turns.NARROW : Turns.ANCILLA];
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
    work(ancilla.narrow() ? Turns.NARROW : Turns.ANCILLA, released - claimed);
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
    if (windows != null) {
      windows.work(word.profile().orElseThrow());
    }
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
    Turns ports = pools[code[at]];
    Turns factories = pools[code[at + 1]];
    double free = ports.earliest();
    double made = free + intake.making();
    int pool = code[at + 1];
    if (timeline.resources.sizes()[pool] > 0) {
      double empty =
          Stock.take(
              factories.earliest(),
              free,
              (double) code[at + 2] / timeline.resources.stocks()[pool],
              timeline.resources.periods()[pool]);
      factories.occupy(empty);
      made = later(made, empty);
    }
    double loading = timeline.loading + intake.round();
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
    ports.occupy(
        released); // A port's wait for its operands' frames is no work of its own, and shrinks as
    // the run slows.
    double reading =
        later(durations.readout() + intake.decoding(), intake.round()) + durations.readout();
    work(code[at], began + timeline.visit + reading - claimed);
    work(code[at + 1], code[at + 2]);
    for (int i = at + 4; i < stop; i++) {
      held = later(held, ready[code[i]]);
      frame[code[i]] = read + intake.decoding();
    }
    end = later(end, timeline.reacts ? read + intake.decoding() : 0);
  }

  private void useFactory(Turns factories, double making, double read) {
    book(making, read);
    factories.occupy(claimed, released);
  }

  private void book(double making, double read) {
    claimed = began - timeline.approach - making;
    released = read + timeline.approach;
  }

  /**
   * Runs the region, and returns how much of its time it has put down to its own sites or windows.
   */
  private double attribute(PackedSteps.Region region) {
    region(region);
    Optional<Profile> body = timeline.summary(timeline.longest(region)).profile();
    if (windows != null) {
      windows.region(body.orElseThrow(), timeline.passes(region));
      return end - began;
    }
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

      for (int pool = 0; pool < Turns.KINDS; pool++) {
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
      for (int pool = 0; pool < Turns.KINDS; pool++) {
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
    workIfScratch(block, until - began);
    ready[block] = until;
    held = until;
    end = later(end, until);
  }

  private void know(int number, double time) {
    signal[number] = timeline.reacts ? time : 0;
    end = later(end, signal[number]);
  }

  /** When the last step so far ends. */
  double end() {
    return end;
  }

  /** It is there if the timeline asks for one. */
  Optional<Profile> profile() {
    return Optional.ofNullable(windows).map(Windows::finish);
  }

  /** Notes a pool's work for the profile. */
  private void work(int pool, double amount) {
    if (windows != null) {
      windows.work(pool, amount);
    }
  }

  /** A scratch block is taken from its pool for as long as any step holds it. */
  private void workIfScratch(int block, double nanos) {
    if (windows != null && packed.roles[block] == Role.SCRATCH) {
      windows.work(Turns.SCRATCH, nanos);
    }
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
