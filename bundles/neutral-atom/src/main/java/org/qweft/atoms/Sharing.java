package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.Quantities;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * Fits the operations of parts that take turns with one bank of AODs into one another. They were
 * planned as if each part had its own AODs, slowed by the number of parts. Here each routine runs
 * at full speed, as early in its slow time as its bank and its room allow. No part needs its bank
 * for more than its share, so a routine is seldom late, and those after it catch up.
 */
final class Sharing {
  /** The most passes of routines, with those of the factories, that are fitted in. */
  private static final int MOST_JOBS = 2_000_000;

  /** A convoy that would meet another tries again after so many nanoseconds. */
  private static final double STEP = 5e4;

  /** One pass of one event. Its times are those of the slow plan, on the floor's clock. */
  private record Job(int machine, MovePlan.Event event, double start, double gate) {}

  /**
   * The room that a routine takes for a part of its time.
   *
   * @param passes whether it only moves through, so that others may be there before it or after it
   */
  record Stay(Traffic.Claim claim, boolean passes) {
    /** In one box, for the first part of its time. */
    static Stay in(MovePlan.Box box, double until) {
      return new Stay(new Traffic.Claim(box, box, 0, until, 0), false);
    }
  }

  /**
   * A job that has its time. Its outcome was due at {@code knownSlow}, and is known at {@code
   * known}.
   */
  private record Done(List<Stay> room, double start, double end, double knownSlow, double known) {}

  private final List<Script> machines;
  private final int[][] banks;
  private final List<PriorityQueue<Double>> free = new ArrayList<>();

  /** {@code banks} has the bank of each zone of each machine, and {@code sizes} their AODs. */
  Sharing(List<Script> machines, int[][] banks, List<Long> sizes) {
    this.machines = machines;
    this.banks = banks;
    sizes.forEach(
        size -> free.add(new PriorityQueue<>(Collections.nCopies(Math.toIntExact(size), 0.0))));
  }

  /**
   * The parts in banks of so many, each as large as its first part, so that the AODs are fewest.
   */
  static <T> List<List<T>> banks(List<T> parts, ToLongFunction<T> aods, int turns) {
    List<T> sorted = new ArrayList<>(parts);
    sorted.sort(Comparator.comparingLong(aods).reversed());
    List<List<T>> banks = new ArrayList<>();
    for (int first = 0; first < sorted.size(); first += turns) {
      banks.add(sorted.subList(first, (int) Math.min(sorted.size(), (long) first + turns)));
    }
    return banks;
  }

  /** The routine as its AODs really run it. */
  static List<Move> atFullSpeed(Routine routine) {
    List<Move> moves = new ArrayList<>();
    boolean holds = false;
    for (Move move : routine.moves()) {
      holds = move.kind() == Move.Kind.PICK || (holds && move.kind() != Move.Kind.DROP);
      moves.add(
          new Move(
              move.kind(), realTime(move, holds, routine.motion()), move.detail(), move.traps()));
    }
    return moves;
  }

  /** At full speed. A convoy that {@code holds} atoms no longer waits for others on its way. */
  static double realTime(Move move, boolean holds, Motion motion) {
    return switch (move.kind()) {
      case PICK, MOVE, DROP, PULSE, GATE -> move.duration() / motion.turns();
      case WAIT -> holds ? 0 : move.duration();
      default -> move.duration();
    };
  }

  /**
   * Returns each machine's events, on the floor's clock. With {@code repeatsFactories} a factory's
   * pass comes again and again until the run ends, for its turns to be kept free.
   */
  List<List<MovePlan.Event>> fit(boolean repeatsFactories) {
    List<List<Usage>> slow =
        machines.stream()
            .map(own -> own.routines.stream().map(routine -> Usage.of(routine.moves())).toList())
            .toList();
    List<List<Usage>> quick =
        machines.stream()
            .map(
                own ->
                    own.routines.stream().map(routine -> Usage.of(atFullSpeed(routine))).toList())
            .toList();
    List<Job> jobs = jobs(slow, repeatsFactories);
    double[] earliest = new double[jobs.size() + 1];
    earliest[jobs.size()] = Double.POSITIVE_INFINITY;
    for (int i = jobs.size() - 1; i >= 0; i--) {
      earliest[i] = Math.min(earliest[i + 1], jobs.get(i).start());
    }
    List<List<MovePlan.Event>> events = new ArrayList<>();
    List<List<Done>> recent = new ArrayList<>();
    machines.forEach(
        any -> {
          events.add(new ArrayList<>());
          recent.add(new ArrayList<>());
        });
    Map<List<Integer>, List<Stay>> rooms = new HashMap<>();
    Map<Integer, Double> firstGiven = new HashMap<>();
    for (int i = 0; i < jobs.size(); i++) {
      Cancellation.check();
      Job job = jobs.get(i);
      MovePlan.Event event = job.event();
      Script machine = machines.get(job.machine());
      Script.Zone zone = machine.zones.get(event.zone());
      Routine routine = machine.routines.get(event.routine());
      Usage usage = quick.get(job.machine()).get(event.routine());
      List<Stay> room =
          rooms.computeIfAbsent(
              List.of(job.machine(), event.zone(), event.routine()),
              key -> routine.room(zone.x(), zone.y(), zone.area()));
      double horizon = earliest[i];
      List<Done> before = recent.get(job.machine());
      before.removeIf(done -> Math.max(done.end(), done.known()) < horizon);
      // No outcome decides a block's plain round, a mask or a delivery.
      boolean isFree =
          event.zone() == machine.streets
              || (zone.holdsBlock() && List.of("round", "mask").contains(event.label()));
      double start = isFree ? job.start() : decided(job, usage, before);
      Move first = routine.moves().get(0);
      if (first.kind() == Move.Kind.TAKE) {
        start = Math.max(start, firstGiven.getOrDefault(Integer.valueOf(first.detail()), 0.0));
      }
      PriorityQueue<Double> bank =
          usage.aods() == 0 ? new PriorityQueue<>() : free.get(banks[job.machine()][event.zone()]);
      int aods = Math.toIntExact(machine.sets * usage.aods());
      List<Double> taken = Stream.generate(bank::remove).limit(aods).toList();
      start =
          clear(
              room,
              aods == 0 ? start : Math.max(start, taken.get(aods - 1) - usage.firstPick()),
              before);
      // A waiting block runs as many rounds as fit, so it leaves out one whose time has passed.
      if (machine.isIdle(event)
          && start > job.start() + slow.get(job.machine()).get(event.routine()).duration()) {
        bank.addAll(taken);
        continue;
      }
      bank.addAll(Collections.nCopies(aods, start + usage.lastDrop()));
      if (first.kind() == Move.Kind.GIVE) {
        firstGiven.putIfAbsent(job.machine(), start);
      }
      double read = event.label().equals("round") ? Double.NEGATIVE_INFINITY : machine.decoding;
      before.add(
          new Done(
              room,
              start,
              start + usage.duration(),
              job.start() + slow.get(job.machine()).get(event.routine()).read() + read,
              start + usage.read() + read));
      events
          .get(job.machine())
          .add(
              new MovePlan.Event(
                  start, event.zone(), event.routine(), 1, event.label(), event.line()));
    }
    return events;
  }

  /** In the order of their gates, which is an order that keeps the circuit. */
  private List<Job> jobs(List<List<Usage>> slow, boolean repeatsFactories) {
    List<Job> jobs = new ArrayList<>();
    double end = machines.get(0).origin + machines.get(0).end;
    // A factory comes first, so that a state is given before it is taken at the same moment.
    for (int number = machines.size() - 1; number >= 0; number--) {
      Script machine = machines.get(number);
      double period = machine.lead() + machine.end + MemoryPlanner.NANOSECOND;
      long passes =
          number == 0 || !repeatsFactories
              ? 1
              : (long) Math.max(1, (end - machine.origin) / period);
      for (long pass = 0; pass < passes; pass++) {
        for (MovePlan.Event event : machine.events) {
          Usage usage = slow.get(number).get(event.routine());
          for (long repeat = 0; repeat < event.repeat(); repeat++) {
            double start =
                machine.origin + pass * period + event.start() + repeat * usage.duration();
            jobs.add(new Job(number, event, start, Math.rint(start + usage.gate())));
            if (jobs.size() > MOST_JOBS) {
              throw new LimitException(
                  0,
                  "with shared AODs the plan has more than "
                      + Quantities.count(MOST_JOBS)
                      + " events: shorten the program, or allow more AODs");
            }
          }
        }
      }
    }
    jobs.sort(Comparator.comparingDouble(Job::gate));
    return jobs;
  }

  /** A job waits for the outcomes that were known at its gate in the slow plan. */
  private static double decided(Job job, Usage usage, List<Done> before) {
    double start = job.start();
    for (Done done : before) {
      if (done.knownSlow() <= job.gate() + MemoryPlanner.NANOSECOND) {
        start = Math.max(start, done.known() - usage.gate());
      }
    }
    return start;
  }

  /**
   * The first start from then on that meets no earlier job, and follows each wherever either acts
   * on atoms.
   */
  private static double clear(List<Stay> room, double earliest, List<Done> before) {
    double start = earliest;
    for (double last = Double.NEGATIVE_INFINITY; start > last; ) {
      last = start;
      for (Done done : before) {
        for (Stay other : done.end() > start ? done.room() : List.<Stay>of()) {
          for (Stay own : room) {
            start = Math.max(start, after(own, start, other, done.start()));
          }
        }
      }
    }
    return start;
  }

  /** A later start that is worth trying if the two are in each other's way, and else the same. */
  private static double after(Stay own, double start, Stay other, double otherStart) {
    if (!own.claim().crosses(other.claim())) {
      return start;
    } else if (own.passes() && other.passes()) {
      return own.claim().later(start).meets(other.claim().later(otherStart)) ? start + STEP : start;
    }
    return otherStart + other.claim().until() - own.claim().from();
  }
}
