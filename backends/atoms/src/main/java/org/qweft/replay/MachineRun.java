package org.qweft.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import org.qweft.api.service.MoveChecker;

/**
 * Replays one machine's events side by side, in the order of time.
 *
 * <p>Within an event, every path is followed exactly. Two events at once must keep their boxes
 * apart at every moment. A routine that leaves every atom where it was does the same on each later
 * pass.
 */
final class MachineRun {

  /** A routine, and where the atoms of its zone lay when it began. */
  private record Situation(int routine, int aods, List<Integer> places) {}

  /**
   * What a routine did that stayed in its zone and left it as it was. Places count from the zone's
   * first atom, times from the start.
   */
  private record Known(
      MoveFile.Box room, double duration, double lastReadout, long pulses, long pairs) {}

  final MoveFile.Rules rules;
  final StillAtoms still = new StillAtoms();
  final MoveChecker.Listener listener;

  /** The minimum spacing in units, less a hair for rounding. */
  final double gap;

  long present;
  long mostAtoms;
  long pulses;
  long pairs;
  double end;

  private final MoveFile.Machine machine;
  private final boolean remembers;
  private final List<Claim> claims = new ArrayList<>();
  private final Map<List<Integer>, Double> aodFree = new HashMap<>();
  private final Map<Situation, Known> known = new HashMap<>();
  private final Map<Integer, List<Integer>> before = new HashMap<>();
  private int atoms;

  MachineRun(MoveFile.Rules rules, MoveFile.Machine machine, MoveChecker.Listener listener) {
    this.rules = rules;
    this.machine = machine;
    this.listener = listener;
    remembers = listener.equals(MoveChecker.DEAF);
    gap = rules.minSpacing() / rules.unit() * (1 - 1e-9);
  }

  void run() {
    PriorityQueue<EventRun> open =
        new PriorityQueue<>(
            Comparator.comparingDouble(
                    (EventRun run) -> run.time + (run.next == 0 ? EventRun.NANOSECOND / 2 : 0))
                .thenComparingInt(run -> run.number));
    for (int i = 0; i < machine.events().size(); i++) {
      MoveFile.Event event = machine.events().get(i);
      Illegal.unless(
          event.zone() >= 0
              && event.zone() < machine.zones().size()
              && event.routine() >= 0
              && event.routine() < machine.routines().size()
              && event.start() > -EventRun.NANOSECOND
              && event.repeat() > 0,
          "event " + i + ": its zone, routine, start or repeat is out of range");
      open.add(
          new EventRun(
              i,
              event,
              machine.zones().get(event.zone()),
              machine.routines().get(event.routine()),
              this));
    }
    while (!open.isEmpty()) {
      EventRun run = open.remove();
      try {
        if (advance(run)) {
          open.add(run);
        }
      } catch (Illegal | ArithmeticException e) {
        throw new Illegal(
            "event "
                + run.number
                + " ("
                + run.event.label()
                + "), operation "
                + run.next
                + ": "
                + e.getMessage());
      }
    }
  }

  /** Returns whether the event goes on. */
  private boolean advance(EventRun run) {
    claims.removeIf(claim -> claim.until() < run.time);
    if (run.next == 0) {
      List<Integer> layout = layout(run.zone, true);
      Known seen = remembers && !known.isEmpty() ? known.get(situation(run)) : null;
      if (seen != null) {
        account(run, seen, 0);
        return false;
      }
      before.put(run.number, layout);
    }
    if (run.next < run.routine.size()) {
      run.step();
    }
    if (run.next < run.routine.size()) {
      return true;
    }
    MoveFile.Box room = Objects.requireNonNullElse(run.room, run.zone.area());
    boolean steady =
        !run.loads
            && layout(run.zone, true).equals(before.remove(run.number))
            && run.zone.area().with(room).equals(run.zone.area());
    Illegal.unless(
        steady || run.event.repeat() == 1,
        "a routine that repeats must stay in its zone, and leave every atom where it was");
    Known done =
        new Known(
            room.shifted(-run.zone.x(), -run.zone.y()),
            run.time - run.event.start(),
            run.lastReadout - run.event.start(),
            run.pulses,
            run.pairs);
    if (steady && run.pulses > 0) {
      known.put(situation(run), done);
    }
    account(run, done, 1);
    return false;
  }

  /** The passes that were not followed keep their room and the zone's AODs throughout. */
  private void account(EventRun run, Known pass, int followed) {
    double start = run.event.start();
    double until = start + run.event.repeat() * pass.duration();
    if (run.event.repeat() > followed) {
      claim(
          run.number,
          pass.room().shifted(run.zone.x(), run.zone.y()),
          start + followed * pass.duration(),
          until);
      for (int aod = 0; aod < run.zone.aods(); aod++) {
        acquire(run.event.zone(), aod, start + followed * pass.duration());
        release(run.event.zone(), aod, until);
      }
    }
    pulses += run.event.repeat() * pass.pulses();
    pairs += run.event.repeat() * pass.pairs();
    end =
        Math.max(
            end,
            Math.max(
                until,
                until
                    - pass.duration()
                    + pass.lastReadout()
                    + (run.event.label().equals("round") ? 0 : machine.decodingTime())));
  }

  private Situation situation(EventRun run) {
    return new Situation(run.event.routine(), run.zone.aods(), layout(run.zone, false));
  }

  private List<Integer> layout(MoveFile.Zone zone, boolean withAtoms) {
    List<Integer> layout = new ArrayList<>();
    still.within(
        zone.area(),
        (x, y, atom) ->
            Collections.addAll(layout, x - zone.x(), y - zone.y(), withAtoms ? atom : 0));
    return layout;
  }

  void claim(int event, MoveFile.Box box, double from, double until) {
    claim(new Claim(event, box, box, from, until));
  }

  void claim(Claim claim) {
    for (Claim other : claims) {
      if (other.event() != claim.event() && claim.meets(other, gap)) {
        throw new Illegal(
            "collision: event " + other.event() + " needs the same room at the same time");
      }
    }
    claims.add(claim);
  }

  void acquire(int zone, int aod, double time) {
    Double free = aodFree.put(List.of(zone, aod), Double.POSITIVE_INFINITY);
    Illegal.unless(free == null || free <= time + EventRun.NANOSECOND, "AOD " + aod + " is in use");
  }

  void release(int zone, int aod, double time) {
    aodFree.put(List.of(zone, aod), time);
  }

  int newAtom() {
    mostAtoms = Math.max(mostAtoms, ++present);
    return atoms++;
  }
}
