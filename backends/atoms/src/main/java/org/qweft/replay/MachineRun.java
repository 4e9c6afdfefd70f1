package org.qweft.replay;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replays one machine. Each body is replayed once, and must then find the same atoms at every call.
 * So is each routine that stays in its zone, for each way in which the zone's atoms lie.
 */
final class MachineRun {
  /** The place of the traps that a floor has room for, and more. */
  private static final MoveFile.Box EVERYWHERE =
      new MoveFile.Box(-(1 << 10), -(1 << 10), 1 << 23, 1 << 23);

  /** How long something takes, and its gates. */
  record Total(double duration, BigInteger pulses, BigInteger pairs) {
    static final Total NONE = new Total(0, BigInteger.ZERO, BigInteger.ZERO);

    Total plus(Total other, BigInteger times) {
      return new Total(
          duration + times.doubleValue() * other.duration,
          pulses.add(times.multiply(other.pulses)),
          pairs.add(times.multiply(other.pairs)));
    }

    Total lasting(double time) {
      return new Total(time, pulses, pairs);
    }
  }

  /** What a body did within its area, whose atoms lay as the hash {@code entry} says. */
  private record Replayed(MoveFile.Box area, long entry, StillAtoms.Change change, Total total) {}

  /** A routine, and the shape of its zone and where the atoms lay in it. */
  record Situation(int routine, MoveFile.Box area, long layout) {}

  /**
   * What a routine did that stayed in its zone. Places count from the zone's first atom, and times
   * from the start.
   */
  record Known(
      MoveFile.Box room,
      StillAtoms.Change change,
      double duration,
      int aods,
      double firstPick,
      double lastDrop,
      int sway,
      long extent,
      long pulses,
      long pairs,
      @Nullable Trace trace) {
    static Known of(EventRun run, StillAtoms.Change change) {
      return new Known(
          Objects.requireNonNullElse(run.room, run.zone.area())
              .shifted(-run.zone.x(), -run.zone.y()),
          change,
          run.time - run.start,
          run.aods,
          run.firstPick - run.start,
          run.lastDrop - run.start,
          run.sway,
          run.extent,
          run.pulses,
          run.pairs,
          run.trace);
    }
  }

  final MoveFile.Machine machine;
  final MoveFile.Rules rules;
  final Yards yards;
  final StillAtoms still = new StillAtoms();

  /** Is empty between two operations, each of which may use it. */
  final StillAtoms spare = new StillAtoms();

  /** The minimum spacing in units, less a hair for rounding. */
  final double gap;

  /** The time to reach the top speed. */
  final double ramp;

  /** The steps {x, y} from an atom to the places within the interaction radius. */
  final List<int[]> neighbours = new ArrayList<>();

  final Map<Situation, Known> known = new HashMap<>();
  final InStep inStep = new InStep(this);

  /** If they are wanted, the traces of each part, one for each of its zones. */
  final @Nullable Map<MoveFile.Part, List<Trace>> traces;

  /**
   * The atoms that it has when it first gives some to its user, and the time from which its user
   * may take them.
   */
  final StillAtoms given = new StillAtoms();

  double givenAt = Double.POSITIVE_INFINITY;
  long mostAtoms;
  Total total = Total.NONE;
  double end;

  private final MoveFile file;

  /** The fields that its copies lie in, each of which needs AODs of its own. */
  private final long fields;

  private final Map<Integer, Replayed> bodies = new HashMap<>();

  /** No earlier than this does the stretch in hand begin, on the machine's clock. */
  private double elapsed;

  MachineRun(MoveFile file, MoveFile.Machine machine, Yards yards, long fields, boolean isTraced) {
    this.file = file;
    this.machine = machine;
    this.yards = yards;
    this.fields = fields;
    rules = file.rules();
    ramp =
        rules.topSpeed() > 0
            ? 1e9 * rules.topSpeed() / rules.acceleration()
            : Double.POSITIVE_INFINITY;
    gap = rules.minSpacing() / rules.unit() * (1 - 1e-9);
    traces = isTraced ? new IdentityHashMap<>() : null;
    double radius = rules.interactionRadius() / rules.unit();
    for (int y = -(int) radius; y <= radius; y++) {
      for (int x = -(int) radius; x <= radius; x++) {
        if (x * x + y * y <= radius * radius && (x != 0 || y != 0)) {
          neighbours.add(new int[] {x, y});
        }
      }
    }
  }

  /**
   * The first stretches of all machines count their AODs in {@code banks}, since they may share
   * them. Returns its {@link #end}.
   */
  double run(Banks banks, double lastDeadline) {
    yards.requireStart();
    MoveFile.Body main = machine.program().bodies().get(machine.program().main());
    total = replay(machine.program().main(), EVERYWHERE, banks);
    end = total.duration() + Math.max(0, lastDeadline - main.duration());
    givenAt = machine.program().waiting().isEmpty() ? givenAt : total.duration();
    return end;
  }

  /** How long a store takes from an order to run that body until its atoms are ready. */
  double order(int body) {
    return machine.program().waiting().stream()
            .mapToDouble(check -> loop(check, EVERYWHERE).duration())
            .max()
            .orElse(0)
        + loop(body, EVERYWHERE).duration();
  }

  double elapsed() {
    return elapsed;
  }

  /** Runs a body that must leave the atoms as it found them. */
  Total loop(int body, MoveFile.Box area) {
    Replayed replayed = call(body, area);
    Illegal.unless(
        replayed.change().isEmpty(),
        "its body leaves other atoms than it began with, so it cannot run again");
    return replayed.total();
  }

  Total call(MoveFile.Call call) {
    MoveFile.Box area = call.within().isEmpty() ? EVERYWHERE : call.within().get(0);
    double begun = elapsed;
    elapsed += call.within().isEmpty() ? 0 : call.start();
    Total pass =
        call.passes().equals(BigInteger.ONE)
            ? call(call.body(), area).total()
            : loop(call.body(), area);
    elapsed = begun;
    return Total.NONE.plus(pass, call.passes());
  }

  private Replayed call(int body, MoveFile.Box area) {
    Replayed replayed = bodies.get(body);
    if (replayed == null) {
      long entry = still.layout(area);
      long[] before = still.places(area);
      Total own = replay(body, area, null);
      replayed =
          new Replayed(
              area, entry, StillAtoms.Change.between(before, still.places(area), 0, 0), own);
      bodies.put(body, replayed);
    } else {
      Illegal.unless(
          replayed.area().equals(area) && replayed.entry() == still.layout(area),
          "its body finds other atoms here than at its first call");
      still.apply(replayed.change(), 0, 0);
    }
    return replayed;
  }

  private Total replay(int number, MoveFile.Box area, @Nullable Banks shared) {
    MoveFile.Body body = machine.program().bodies().get(number);
    double begun = elapsed;
    Total all = Total.NONE;
    for (int first = 0, i = 0; i <= body.steps().size(); i++) {
      MoveFile.Step step = i < body.steps().size() ? body.steps().get(i) : null;
      if (step == null || step.isAlone()) {
        Banks banks = first == 0 && shared != null ? shared : new Banks(file.banks());
        double length = step instanceof MoveFile.Timed timed ? timed.start() : body.duration();
        StretchRun stretch =
            new StretchRun(
                this, number, area, banks, fields, banks.equals(shared) ? machine.start() : 0);
        all = all.plus(stretch.run(first, i, length), BigInteger.ONE);
        if (!banks.equals(shared)) {
          banks.requireEnough();
        }
        elapsed = begun + all.duration();
        try {
          all = step == null ? all : all.plus(region(step, area), BigInteger.ONE);
        } catch (Illegal e) {
          throw e.at(number, i, requireNonNull(step));
        }
        elapsed = begun + all.duration();
        first = i + 1;
      }
    }
    elapsed = begun;
    return all;
  }

  /**
   * A branch counts with its longer arm, and a while loop with the passes that the estimate
   * assumes. Each test waits for the outcomes.
   */
  private Total region(MoveFile.Step step, MoveFile.Box area) {
    Illegal.unless(
        area.equals(EVERYWHERE), "it needs the whole machine, and its body has only an area");
    Total test = Total.NONE.lasting(machine.overhang());
    if (step instanceof MoveFile.Branch branch) {
      Replayed then = call(branch.then(), area);
      long after = still.layout(area);
      still.apply(then.change().inverse(), 0, 0);
      Replayed otherwise = call(branch.otherwise(), area);
      Illegal.unless(still.layout(area) == after, "its arms leave different atoms");
      return test.plus(
          (then.total().duration() >= otherwise.total().duration() ? then : otherwise).total(),
          BigInteger.ONE);
    } else if (step instanceof MoveFile.While loop) {
      return test.plus(test.plus(loop(loop.body(), area), BigInteger.ONE), loop.passes());
    }
    return call((MoveFile.Call) step);
  }

  /** Notes that it gives atoms to its user, at that time of the stretch in hand. */
  void give(double time) {
    if (given.size() == 0) {
      still.within(EVERYWHERE, given::put);
      givenAt = Math.min(givenAt, elapsed + time);
    }
  }

  void countAtoms() {
    mostAtoms = Math.max(mostAtoms, still.size());
  }

  Situation situation(int routine, MoveFile.Zone zone) {
    return new Situation(
        routine, zone.area().shifted(-zone.x(), -zone.y()), still.layout(zone.area()));
  }

  void note(MoveFile.Part part, @Nullable Trace trace) {
    if (traces != null) {
      traces.computeIfAbsent(part, key -> new ArrayList<>()).add(trace);
    }
  }
}
