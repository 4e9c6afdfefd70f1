package org.qweft.replay;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;

/**
 * Replays a body's events side by side, in the order of time, from one step that has the whole
 * machine to the next.
 *
 * <p>Within an event, every path is followed exactly. Two events at once must keep their boxes
 * apart at every moment.
 */
final class StretchRun {
  static final String UNSTEADY =
      "a routine that repeats, or may be left out, must stay in its zone and leave the same traps filled";

  /** A step that has a time, and has not ended. */
  private final class Open implements EventRun.Needs {
    final int place;
    final MoveFile.Timed step;
    @Nullable EventRun run;
    MachineRun.@Nullable Situation before;

    Open(int place, MoveFile.Timed step) {
      this.place = place;
      this.step = step;
    }

    /** What begins at a moment comes after what ends then. */
    double time() {
      return run == null ? step.start() + EventRun.NANOSECOND / 2 : run.time;
    }

    @Override
    public void room(MoveFile.Box start, MoveFile.Box end, double from, double until) {
      Illegal.unless(area.holds(start) && area.holds(end), "it leaves the area of its body");
      Claim claim = new Claim(place, start, end, from, until, machine.ramp);
      for (Claim other : claims) {
        if (other.event() != place && claim.meets(other, machine.gap)) {
          throw new Illegal(
              "collision: step " + other.event() + " needs the same room at the same time");
        }
      }
      if (until > from) {
        claims.add(claim);
      }
    }

    @Override
    public void aod(double from, double until) {
      use(1, from, until);
    }

    void use(long aods, double from, double until) {
      int own = place;
      String name = machine.machine.name();
      Supplier<String> who = () -> Illegal.name(body, own, steps.get(own)) + " of " + name;
      banks.use(
          machine.machine.zones().get(((MoveFile.Event) step).zone()).bank(),
          fields * aods,
          origin + from,
          origin + until,
          who);
    }

    @Override
    public Yards.Source take(String feeder, long[] places, double time) {
      Yards.Source source = machine.yards.take(feeder, places, machine.elapsed() + time);
      boolean isStore =
          !machine.yards.feeder(source.machine()).machine.program().waiting().isEmpty();
      Illegal.unless(
          !isStore
              || time + EventRun.NANOSECOND
                  >= ready.getOrDefault(
                      List.of(source.machine(), source.copy()), Double.POSITIVE_INFINITY),
          "that store has not yet done an order");
      return source;
    }
  }

  private final MachineRun machine;
  private final int body;
  private final List<MoveFile.Step> steps;
  private final MoveFile.Box area;
  private final Banks banks;
  private final long fields;
  private final double origin;
  private final List<Claim> claims = new ArrayList<>();

  /** By a store's machine and copy, when it has done its latest order. */
  private final Map<List<Integer>, Double> ready = new HashMap<>();

  private MachineRun.Total total = MachineRun.Total.NONE;
  private double length;

  /**
   * Each AOD counts in the banks once for each of so many fields, at times that count from {@code
   * origin}.
   */
  StretchRun(
      MachineRun machine, int body, MoveFile.Box area, Banks banks, long fields, double origin) {
    this.machine = machine;
    this.body = body;
    this.area = area;
    this.banks = banks;
    this.fields = fields;
    this.origin = origin;
    steps = machine.machine.program().bodies().get(body).steps();
  }

  /** Replays the steps between those places, which must all end within that time. */
  MachineRun.Total run(int first, int end, double time) {
    length = time;
    PriorityQueue<Open> open =
        new PriorityQueue<>(
            Comparator.comparingDouble(Open::time).thenComparingInt(own -> own.place));
    for (int place = first; place < end; place++) {
      if (steps.get(place) instanceof MoveFile.Timed timed) {
        open.add(new Open(place, timed));
      }
    }
    while (!open.isEmpty()) {
      Cancellation.check();
      Open next = open.remove();
      claims.removeIf(claim -> claim.until() < next.time() - EventRun.NANOSECOND);
      try {
        if (advance(next)) {
          open.add(next);
        }
      } catch (Illegal e) {
        throw e.at(body, next.place, next.step);
      }
    }
    return total.lasting(length);
  }

  /** Returns whether the step goes on. */
  private boolean advance(Open open) {
    if (open.step instanceof MoveFile.Event event) {
      return advance(open, event);
    } else if (open.step instanceof MoveFile.Order order) {
      List<Integer> store = List.of(order.machine(), order.copy());
      Illegal.unless(
          order.start() + EventRun.NANOSECOND >= ready.getOrDefault(store, 0.0),
          "that store is at work on another order");
      ready.put(store, order.start() + machine.yards.feeder(order.machine()).order(order.body()));
    } else if (open.step instanceof MoveFile.Call call) {
      MachineRun.Total own = machine.call(call);
      open.room(
          call.within().get(0), call.within().get(0), call.start(), call.start() + own.duration());
      add(own, BigInteger.ONE, call.start() + own.duration());
    }
    return false;
  }

  private boolean advance(Open open, MoveFile.Event event) {
    MoveFile.Part part = event.parts().get(0);
    MoveFile.Zone zone = machine.machine.zones().get(event.zone());
    if (event.parts().size() > 1 || !part.zones().equals(List.of(event.zone()))) {
      MachineRun.Known pass = machine.inStep.run(event);
      account(open, pass, pass.room(), 0);
      return false;
    }
    boolean mustRecur = event.repeat() > 1 || event.when() != MoveFile.NONE;
    EventRun run = open.run;
    if (run == null) {
      // Only a routine with gates is worth remembering, and to look at a zone's atoms takes long.
      if (mustRecur
          || machine.machine.routines().get(part.routine()).stream()
              .anyMatch(operation -> operation.kind().equals("pulse"))) {
        open.before = machine.situation(part.routine(), zone);
        MachineRun.Known seen = machine.known.get(open.before);
        if (seen != null && seen.change().isEmpty()) {
          machine.note(part, seen.trace());
          account(open, seen, seen.room().shifted(zone.x(), zone.y()), 0);
          return false;
        }
      }
      run = new EventRun(machine, open, part.routine(), zone, zone.aods(), event.start());
      open.run = run;
    }
    if (!run.isDone()) {
      run.step();
      // Atoms that are only handed over lie in no other event's way beyond their own claims, so the
      // next operation takes them before any other event sees them.
      if (run.isHandingOver()) {
        run.step();
      }
    }
    if (!run.isDone()) {
      return true;
    }
    MachineRun.Known done =
        MachineRun.Known.of(run, new StillAtoms.Change(new long[0], new long[0]));
    MoveFile.Box room = done.room().shifted(zone.x(), zone.y());
    boolean isSteady =
        open.before != null
            && !run.loads
            && zone.area().holds(room)
            && machine.situation(part.routine(), zone).equals(open.before);
    Illegal.unless(isSteady || !mustRecur, UNSTEADY);
    if (isSteady) {
      machine.known.put(open.before, done);
    }
    machine.note(part, run.trace);
    account(open, done, room, 1);
    return false;
  }

  /**
   * The passes that were not followed keep their room throughout, and their AODs from the first
   * pick-up to the last drop-off.
   */
  private void account(Open open, MachineRun.Known pass, MoveFile.Box room, int followed) {
    MoveFile.Event event = (MoveFile.Event) open.step;
    double from = event.start() + followed * pass.duration();
    double until = event.start() + event.repeat() * pass.duration();
    if (event.repeat() > followed) {
      open.room(room, room, from, until);
      machine.yards.requireOwn(room, null);
      if (pass.aods() > 0) {
        Illegal.unless(
            pass.aods() <= machine.machine.zones().get(event.zone()).aods(),
            "the zone has no AOD " + (pass.aods() - 1));
        open.use(pass.aods(), from + pass.firstPick(), until - pass.duration() + pass.lastDrop());
      }
    }
    add(
        new MachineRun.Total(
            0, BigInteger.valueOf(pass.pulses()), BigInteger.valueOf(pass.pairs())),
        BigInteger.valueOf(event.repeat()),
        until);
  }

  private void add(MachineRun.Total part, BigInteger times, double end) {
    Illegal.unless(
        end <= length * (1 + 1e-12) + EventRun.NANOSECOND,
        "it ends after its body does, or after the next step that has the whole machine begins");
    total = total.plus(part, times);
  }
}
