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
import org.qweft.api.moves.Action;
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

  /**
   * One pass of one event. Its times are those of the slow plan, on the floor's clock. It goes to
   * {@code out} with its real time.
   */
  private record Job(
      int machine, Action.Event event, double start, double gate, List<Action> out) {}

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
              move.kind(),
              realTime(move, holds, routine.motion()),
              move.detail(),
              move.when(),
              move.traps()));
    }
    return moves;
  }

  /** At full speed. A convoy that {@code holds} atoms no longer waits for others on its way. */
  static double realTime(Move move, boolean holds, Motion motion) {
    return switch (move.kind()) {
      case PICK, MOVE, DROP, PULSE, GATE -> move.duration() / motion.turns();
      // A wait as short as a pulse keeps a patch in step with those that take that pulse.
      case WAIT ->
          !holds
              ? move.duration()
              : move.duration() <= motion.gate() ? move.duration() / motion.turns() : 0;
      default -> move.duration();
    };
  }

  /**
   * Rewrites each machine's main body, which must be its only one. With {@code repeatsFactories} a
   * factory's pass comes again and again until the run ends, for its turns to be kept free.
   */
  void fit(boolean repeatsFactories) {
    List<List<Usage>> slow = machines.stream().map(own -> own.usages).toList();
    List<List<List<Action>>> steps =
        Stream.<List<List<Action>>>generate(ArrayList::new).limit(machines.size()).toList();
    double[] ends = new double[machines.size()];
    List<List<Usage>> quick =
        machines.stream()
            .map(
                own ->
                    own.routines.stream().map(routine -> Usage.of(atFullSpeed(routine))).toList())
            .toList();
    List<Job> jobs = jobs(steps, repeatsFactories);
    double[] earliest = new double[jobs.size() + 1];
    earliest[jobs.size()] = Double.POSITIVE_INFINITY;
    for (int i = jobs.size() - 1; i >= 0; i--) {
      earliest[i] = Math.min(earliest[i + 1], jobs.get(i).start());
    }
    List<List<Done>> recent =
        Stream.<List<Done>>generate(ArrayList::new).limit(machines.size()).toList();
    Map<List<Integer>, List<Stay>> rooms = new HashMap<>();
    Map<Integer, Double> firstGiven = new HashMap<>();
    for (int i = 0; i < jobs.size(); i++) {
      Cancellation.check();
      Job job = jobs.get(i);
      Action.Event event = job.event();
      int number = event.parts().get(0).routine();
      Script machine = machines.get(job.machine());
      Script.Zone zone = machine.zones.get(event.zone());
      Routine routine = machine.routines.get(number);
      Usage usage = quick.get(job.machine()).get(number);
      List<Stay> room =
          event.parts().get(0).zones().equals(List.of(event.zone()))
              ? rooms.computeIfAbsent(
                  List.of(job.machine(), event.zone(), number),
                  key -> routine.room(zone.x(), zone.y(), zone.area()))
              : List.of(Stay.in(around(machine, event), usage.duration()));
      double horizon = earliest[i];
      List<Done> before = recent.get(job.machine());
      before.removeIf(done -> Math.max(done.end(), done.known()) < horizon);
      // No outcome decides a block's plain round, a mask or a delivery.
      boolean isFree =
          (event.zone() == machine.streets && !event.label().equals("give"))
              || (zone.holdsBlock()
                  && List.of("round", Script.IDLE, "mask").contains(event.label()));
      double start = isFree ? job.start() : decided(job, usage, before);
      Move first = routine.moves().get(0);
      if (first.kind() == Move.Kind.TAKE) {
        start = Math.max(start, firstGiven.getOrDefault(Integer.valueOf(first.detail()), 0.0));
      }
      PriorityQueue<Double> bank =
          usage.aods() == 0 ? new PriorityQueue<>() : free.get(banks[job.machine()][event.zone()]);
      int aods = Math.toIntExact(machine.sets * machine.aods(event));
      List<Double> taken = Stream.generate(bank::remove).limit(aods).toList();
      start =
          clear(
              room,
              aods == 0 ? start : Math.max(start, taken.get(aods - 1) - usage.firstPick()),
              before);
      // A waiting block runs as many rounds as fit, so it leaves out one whose time has passed.
      if (event.label().equals(Script.IDLE)
          && start > job.start() + slow.get(job.machine()).get(number).duration()) {
        bank.addAll(taken);
        continue;
      }
      bank.addAll(Collections.nCopies(aods, start + usage.lastDrop()));
      if (first.kind() == Move.Kind.GIVE) {
        firstGiven.putIfAbsent(job.machine(), start);
      }
      double read = event.label().startsWith("round") ? Double.NEGATIVE_INFINITY : machine.decoding;
      before.add(
          new Done(
              room,
              start,
              start + usage.duration(),
              job.start() + slow.get(job.machine()).get(number).read() + read,
              start + usage.read() + read));
      job.out().add(event.at(start - machine.start, 1));
      ends[job.machine()] =
          Math.max(
              ends[job.machine()],
              start
                  - machine.start
                  + Math.max(usage.duration(), usage.read() + read - machine.overhang));
    }
    for (int number = 0; number < machines.size(); number++) {
      Script machine = machines.get(number);
      machine.bodies.set(
          machine.main,
          new MovePlan.Body(
              steps.get(number).stream().flatMap(List::stream).toList(), ends[number]));
      machine.usages.clear();
      machine.usages.addAll(quick.get(number));
    }
  }

  /** The rectangle around all zones in which the event runs. */
  private static MovePlan.Box around(Script machine, Action.Event event) {
    return event.parts().stream()
        .flatMap(part -> part.zones().stream())
        .map(zone -> machine.zones.get(zone).area())
        .reduce(
            (a, b) ->
                new MovePlan.Box(
                    Math.min(a.left(), b.left()),
                    Math.min(a.top(), b.top()),
                    Math.max(a.right(), b.right()),
                    Math.max(a.bottom(), b.bottom())))
        .orElseThrow();
  }

  /**
   * In the order of their gates, which is an order that keeps the circuit. Each step of each pass
   * gets a list in {@code steps}.
   */
  private List<Job> jobs(List<List<List<Action>>> steps, boolean repeatsFactories) {
    List<Job> jobs = new ArrayList<>();
    double end = machines.get(0).start + machines.get(0).end;
    // A factory comes first, so that a state is given before it is taken at the same moment.
    for (int number = machines.size() - 1; number >= 0; number--) {
      Script machine = machines.get(number);
      double period = machine.end + MemoryPlanner.NANOSECOND;
      long passes =
          number == 0 || !repeatsFactories || machine.end == 0
              ? 1
              : (long) Math.max(1, (end - machine.start) / period);
      for (long pass = 0; pass < passes; pass++) {
        for (Action step : machine.bodies.get(machine.main).steps()) {
          List<Action> out = new ArrayList<>();
          steps.get(number).add(out);
          if (!(step instanceof Action.Event event)) {
            out.add(step);
            continue;
          }
          Usage usage = machine.usage(event);
          for (long repeat = 0; repeat < event.repeat(); repeat++) {
            double start =
                machine.start + pass * period + event.start() + repeat * usage.duration();
            jobs.add(new Job(number, event, start, Math.rint(start + usage.gate()), out));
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
        start = Math.max(start, done.known() - Math.min(usage.gate(), usage.decided()));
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
