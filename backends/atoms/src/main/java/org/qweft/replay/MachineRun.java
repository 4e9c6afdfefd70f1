package org.qweft.replay;

import java.util.ArrayList;
import java.util.BitSet;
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
      MoveFile.Box room,
      double duration,
      double lastReadout,
      int aods,
      double firstPick,
      double lastDrop,
      long pulses,
      long pairs) {}

  final MoveFile.Rules rules;
  final StillAtoms still = new StillAtoms();
  final MoveChecker.Listener listener;

  /** The minimum spacing in units, less a hair for rounding. */
  final double gap;

  /** The time to reach the top speed. */
  final double ramp;

  final Yards yards;
  final Banks.User aods;

  /** The places of the atoms that its first pass gives to its user, and when. */
  final List<int[]> given = new ArrayList<>();

  double givenAt = Double.POSITIVE_INFINITY;
  long present;
  long mostAtoms;
  long pulses;
  long pairs;
  double end;

  private final MoveFile.Machine machine;
  private final boolean remembers;
  private final List<Claim> claims = new ArrayList<>();

  private final Map<Situation, Known> known = new HashMap<>();
  private final Map<Integer, List<Integer>> before = new HashMap<>();
  private final BitSet pulsing = new BitSet();
  private int atoms;

  MachineRun(
      MoveFile.Rules rules,
      MoveFile.Machine machine,
      Yards yards,
      Banks.User aods,
      MoveChecker.Listener listener) {
    this.yards = yards;
    this.aods = aods;
    ramp =
        rules.topSpeed() > 0
            ? 1e9 * rules.topSpeed() / rules.acceleration()
            : Double.POSITIVE_INFINITY;
    this.rules = rules;
    this.machine = machine;
    this.listener = listener;
    remembers = listener.equals(MoveChecker.DEAF);
    gap = rules.minSpacing() / rules.unit() * (1 - 1e-9);
  }

  void run() {
    yards.requireStart();
    for (int routine = 0; routine < machine.routines().size(); routine++) {
      pulsing.set(
          routine,
          machine.routines().get(routine).stream()
              .anyMatch(operation -> operation.kind().equals("pulse")));
    }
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
    // Only a routine with gates is worth remembering, and listing a zone's atoms takes long.
    boolean mayRecur = run.event.repeat() > 1 || pulsing.get(run.event.routine());
    if (run.next == 0 && mayRecur) {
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
      // Atoms that are only handed over lie in no other event's way beyond their own claims, so the
      // next operation takes them before any other event sees them.
      if (run.isHandingOver()) {
        run.step();
      }
    }
    if (run.next < run.routine.size()) {
      return true;
    }
    MoveFile.Box room = Objects.requireNonNullElse(run.room, run.zone.area());
    boolean steady =
        mayRecur
            && !run.loads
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
            run.aods,
            run.firstPick - run.event.start(),
            run.lastDrop - run.event.start(),
            run.pulses,
            run.pairs);
    if (steady && run.pulses > 0) {
      known.put(situation(run), done);
    }
    account(run, done, 1);
    return false;
  }

  /**
   * The passes that were not followed keep their room throughout, and their AODs from the first
   * pick-up to the last drop-off.
   */
  private void account(EventRun run, Known pass, int followed) {
    double start = run.event.start();
    double until = start + run.event.repeat() * pass.duration();
    if (run.event.repeat() > followed) {
      claim(
          run.number,
          pass.room().shifted(run.zone.x(), run.zone.y()),
          start + followed * pass.duration(),
          until);
      yards.requireOwn(pass.room().shifted(run.zone.x(), run.zone.y()), null);
      if (pass.aods() > 0) {
        aods.use(
            run,
            pass.aods(),
            start + followed * pass.duration() + pass.firstPick(),
            until - pass.duration() + pass.lastDrop());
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
    claim(new Claim(event, box, box, from, until, ramp));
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

  /** Ends a pass of a factory: the atoms in that area are its user's. */
  void give(MoveFile.Box area, double time) {
    List<int[]> places = new ArrayList<>();
    still.within(area, (x, y, atom) -> places.add(new int[] {x, y}));
    places.forEach(place -> still.remove(place[0], place[1]));
    present -= places.size();
    if (Double.isInfinite(givenAt)) {
      given.addAll(places);
      givenAt = time;
    }
  }

  int newAtom() {
    mostAtoms = Math.max(mostAtoms, ++present);
    return atoms++;
  }
}
