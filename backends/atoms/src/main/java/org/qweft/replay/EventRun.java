package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass of one routine in one zone, operation by operation. Its times count from the start of
 * its stretch.
 */
final class EventRun {
  /** Durations are sums of rounded numbers. */
  static final double NANOSECOND = 1;

  /** What the pass needs of the floor, beside other events. */
  interface Needs {
    /** Room, for a box that goes from one place to another. */
    void room(MoveFile.Box start, MoveFile.Box end, double from, double until);

    void aod(double from, double until);

    /** The atoms at these places, of the feeder with that name. */
    Yards.Source take(String feeder, long[] places, double time);
  }

  final MoveFile.Zone zone;
  final List<MoveFile.Operation> routine;
  final double start;
  final @Nullable Trace trace;
  int next;
  double time;
  long pulses;
  long pairs;

  /** Whether it fills, takes or lets go of any atom. */
  boolean loads;

  /**
   * The most AODs that it holds at once, and when it first switches one on and last switches one
   * off.
   */
  int aods;

  double firstPick = Double.POSITIVE_INFINITY;
  double lastDrop;

  /** The most of any of its AODs. */
  int sway;

  long extent;

  /** All the room that the pass has taken. */
  MoveFile.@Nullable Box room;

  private final MachineRun machine;
  private final Needs needs;
  private final MoveFile.Rules rules;
  private final StillAtoms still;
  private final double gap;
  private final int mostAods;
  private final Map<Integer, Aod> held = new TreeMap<>();

  /** The factory that its atoms come from, and those atoms. */
  private Yards.@Nullable Source source;

  private long[] taken = new long[0];

  EventRun(
      MachineRun machine,
      Needs needs,
      int routine,
      MoveFile.Zone zone,
      int mostAods,
      double start) {
    this.machine = machine;
    this.needs = needs;
    this.routine = machine.machine.routines().get(routine);
    this.zone = zone;
    this.mostAods = mostAods;
    this.start = start;
    rules = machine.rules;
    still = machine.still;
    gap = machine.gap;
    time = start;
    trace = machine.traces == null ? null : new Trace();
  }

  boolean isDone() {
    return next == routine.size();
  }

  void step() {
    try {
      step(routine.get(next));
    } catch (Illegal | ArithmeticException e) {
      throw new Illegal("operation " + next + ": " + e.getMessage());
    }
    next++;
    if (isDone() && trace != null) {
      trace.finish();
    }
  }

  private void step(MoveFile.Operation operation) {
    requireTime(operation, 0);
    switch (operation.kind()) {
      case "load" -> {
        clear(zone.area(), operation);
        fill(operation);
      }
      case "fill" -> fill(operation);
      case "clear" -> operation.traps().forEach(traps -> clear(box(traps), operation));
      case "give" -> {
        machine.give(time);
        record(
            "GIVE",
            operation,
            operation.traps().stream()
                .flatMapToInt(traps -> Arrays.stream(clear(box(traps), operation)))
                .toArray());
      }
      case "take" -> take(operation);
      case "pick" -> pick(operation);
      case "move" -> move(operation);
      case "pulse" -> pulse(operation);
      case "gate" -> touch(operation, named(operation, "h", "s", "s_dag", "t"));
      case "reset" -> touch(operation, "R" + named(operation, "X", "Z"));
      case "readout" -> {
        requireTime(operation, isPartOfNext(operation) ? 0 : rules.readoutTime());
        touch(operation, "M" + named(operation, "X", "Z"));
      }
      case "hide" -> touch(operation, "HIDE");
      case "replace" -> atoms(operation);
      case "drop", "wait" -> {}
      default -> throw new Illegal("there is no operation " + operation.kind());
    }
    if (!operation.kind().equals("move")) {
      held.values().forEach(aod -> claim(aod.resting().box(), operation));
    }
    if (operation.kind().equals("drop")) {
      drop(operation);
    }
    Illegal.unless(
        next + 1 < routine.size() || held.isEmpty(), "the routine ends with atoms in an AOD");
    time += operation.duration();
  }

  private static String named(MoveFile.Operation operation, String... details) {
    Illegal.unless(
        List.of(details).contains(operation.detail()), "its detail is none that its kind has");
    return operation.detail().toUpperCase(Locale.ROOT);
  }

  /** A readout of no time shares the image of the next, and a pulse its light. */
  private boolean isPartOfNext(MoveFile.Operation operation) {
    return operation.duration() == 0
        && next + 1 < routine.size()
        && routine.get(next + 1).kind().equals(operation.kind());
  }

  /** Whether it has just set atoms down, and at once picks some up or lets them go. */
  boolean isHandingOver() {
    return next < routine.size()
        && routine.get(next - 1).kind().equals("drop")
        && List.of("pick", "clear").contains(routine.get(next).kind());
  }

  private void record(String name, MoveFile.Operation operation, int[] atoms) {
    if (trace != null) {
      trace.add(new Trace.Operation(name, operation.when(), time - start, atoms));
    }
  }

  private int lift(int x, int y) {
    return !still.remove(x, y)
        ? Aod.NONE
        : trace == null ? 0 : trace.lift(x - zone.x(), y - zone.y());
  }

  private void set(int x, int y, int atom) {
    still.put(x, y);
    if (trace != null) {
      trace.set(x - zone.x(), y - zone.y(), atom);
    }
  }

  /** The atom at that place, whether it is carried or not. */
  private int at(int x, int y) {
    if (still.has(x, y)) {
      return trace == null ? 0 : trace.at(x - zone.x(), y - zone.y());
    }
    int atom = Aod.NONE;
    for (Aod aod : held.values()) {
      atom = Math.max(atom, aod.at(x, y));
    }
    return atom;
  }

  private int[] clear(MoveFile.Box box, MoveFile.Operation operation) {
    loads = true;
    Illegal.unless(zone.area().holds(box), "only a zone's own atoms can be let go");
    claim(box, operation);
    IntStream.Builder atoms = IntStream.builder();
    still.within(box, (x, y) -> atoms.add(lift(x, y)));
    return atoms.build().toArray();
  }

  private int[] fill(MoveFile.Operation operation) {
    loads = true;
    IntStream.Builder atoms = IntStream.builder();
    int margin = (int) Math.ceil(gap) - 1;
    for (MoveFile.Traps traps : operation.traps()) {
      Illegal.unless(zone.area().holds(box(traps)), "a load must stay inside its zone");
      claim(box(traps), operation);
      forEach(
          traps,
          (x, y) -> {
            if (margin > 0) {
              requireClear(new Flight(new int[] {x}, new int[] {y}, new int[] {x}, new int[] {y}));
            }
            int atom = trace == null ? 0 : trace.fresh();
            set(x, y, atom);
            atoms.add(atom);
          });
    }
    machine.countAtoms();
    return atoms.build().toArray();
  }

  private void take(MoveFile.Operation operation) {
    LongStream.Builder places = LongStream.builder();
    operation.traps().forEach(traps -> forEach(traps, (x, y) -> places.add(StillAtoms.key(x, y))));
    long[] inOrder = places.build().toArray();
    source = needs.take(operation.detail(), inOrder, time);
    taken = Arrays.stream(inOrder).sorted().toArray();
    record("TAKE", operation, fill(operation));
    if (trace != null) {
      trace.source = source;
      trace.taken = inOrder;
    }
  }

  private void pick(MoveFile.Operation operation) {
    requireTime(operation, rules.transferTime());
    for (MoveFile.Traps traps : operation.traps()) {
      if (traps.aod() < 0 || traps.aod() >= mostAods || held.containsKey(traps.aod())) {
        throw new Illegal(
            held.containsKey(traps.aod())
                ? "AOD " + traps.aod() + " is in use"
                : "the zone has no AOD " + traps.aod());
      }
      Aod aod =
          new Aod(
              places(traps.xs(), zone.x()),
              places(traps.ys(), zone.y()),
              traps.atoms(),
              gap,
              this::lift,
              time);
      held.put(traps.aod(), aod);
      aods = Math.max(aods, held.size());
      firstPick = Math.min(firstPick, time);
      requireReach(aod);
      requireClear(aod.resting());
    }
  }

  private void drop(MoveFile.Operation operation) {
    requireTime(operation, rules.transferTime());
    for (MoveFile.Traps traps : operation.traps()) {
      Aod aod = aod(traps);
      aod.forEach(this::set);
      held.remove(traps.aod());
      lastDrop = time + operation.duration();
      sway = Math.max(sway, aod.sway());
      extent = Math.max(extent, aod.extent());
      needs.aod(aod.since, lastDrop);
    }
  }

  private void move(MoveFile.Operation operation) {
    Map<Integer, Flight> flights = new TreeMap<>();
    operation
        .traps()
        .forEach(
            traps ->
                Illegal.unless(
                    flights.put(traps.aod(), aod(traps).shift(traps.xs(), traps.ys())) == null,
                    "a move names an AOD twice"));
    held.forEach((index, aod) -> flights.computeIfAbsent(index, key -> aod.resting()));
    held.values().forEach(this::requireReach);
    List<Flight> earlier = new ArrayList<>();
    for (Flight flight : flights.values()) {
      requireClear(flight);
      Illegal.unless(
          earlier.stream().noneMatch(other -> flight.hit(other, gap, (x, y) -> true).isPresent()),
          "collision: the traps of two AODs come too near");
      requireTime(operation, leastTime(flight.length() * rules.unit() * 1e-6));
      occupy(flight.box());
      needs.room(flight.start(), flight.end(), time, time + operation.duration());
      earlier.add(flight);
    }
  }

  /** Over so many metres an atom speeds up, cruises if it reaches the top speed, and brakes. */
  private double leastTime(double metres) {
    double peak = Math.sqrt(metres * rules.acceleration());
    peak = rules.topSpeed() > 0 ? Math.min(peak, rules.topSpeed()) : peak;
    return peak == 0 ? 0 : 1e9 * (metres / peak + peak / rules.acceleration());
  }

  private void requireReach(Aod aod) {
    double side = rules.unit() * aod.extent();
    if (rules.aodReach() > 0 && side > rules.aodReach() * (1 + 1e-9)) {
      throw new Illegal(
          "out of reach: an AOD spans "
              + Math.round(side)
              + " um, and its field "
              + Math.round(rules.aodReach()));
    }
  }

  private void requireClear(Flight flight) {
    Optional<String> hit = flight.hit(still, gap, still::has);
    Yards.Source from = source;
    if (hit.isEmpty() && from != null && from.area().isNearer(flight.box(), gap)) {
      int left = from.area().left();
      int top = from.area().top();
      hit =
          flight
              .shifted(-left, -top)
              .hit(
                  from.atoms(),
                  gap,
                  (x, y) ->
                      from.atoms().has(x, y)
                          && Arrays.binarySearch(taken, StillAtoms.key(x + left, y + top)) < 0);
    }
    if (hit.isPresent()) {
      throw new Illegal(
          "collision: a trap comes nearer than the minimum spacing to the atom at " + hit.get());
    }
  }

  /**
   * Every two lit atoms within the interaction radius are entangled, whether that was meant or not.
   */
  private void pulse(MoveFile.Operation operation) {
    requireTime(operation, isPartOfNext(operation) ? 0 : rules.gateTime());
    Illegal.unless(!operation.traps().isEmpty(), "a pulse needs an area");
    String gate = named(operation, "cx", "cz");
    MoveFile.Box lit = box(operation.traps().get(0));
    claim(lit, operation);
    List<Aod> controls = operation.traps().stream().skip(1).map(this::aod).toList();
    List<Aod> inLight =
        held.values().stream().filter(aod -> lit.isNearer(aod.resting().box(), 1)).toList();
    StillAtoms carried = machine.spare;
    inLight.forEach(aod -> aod.forEach((x, y, atom) -> carried.put(x, y)));
    IntStream.Builder found = IntStream.builder();
    Set<Long> paired = new HashSet<>();
    for (Aod aod : inLight) {
      aod.forEach(
          (x, y, atom) -> {
            for (int i = 0; isIn(lit, x, y) && i < machine.neighbours.size(); i++) {
              int otherX = x + machine.neighbours.get(i)[0];
              int otherY = y + machine.neighbours.get(i)[1];
              if (isIn(lit, otherX, otherY) && still.has(otherX, otherY)) {
                Illegal.unless(
                    paired.add(StillAtoms.key(x, y)) && paired.add(StillAtoms.key(otherX, otherY)),
                    "the pulse finds three atoms together");
                boolean isControl = controls.contains(aod);
                found
                    .add(isControl ? atom : at(otherX, otherY))
                    .add(isControl ? at(otherX, otherY) : atom);
              }
              Illegal.unless(
                  !carried.has(otherX, otherY) || !isIn(lit, otherX, otherY),
                  "the pulse finds two carried atoms together");
            }
          });
    }
    inLight.forEach(aod -> aod.forEach((x, y, atom) -> carried.remove(x, y)));
    still.within(
        lit,
        (x, y) -> {
          for (int[] step : machine.neighbours) {
            Illegal.unless(
                !still.has(x + step[0], y + step[1]) || !isIn(lit, x + step[0], y + step[1]),
                "the pulse finds two still atoms together");
          }
        });
    pulses += isPartOfNext(operation) ? 0 : 1;
    pairs += paired.size() / 2;
    record(gate, operation, found.build().toArray());
  }

  private static boolean isIn(MoveFile.Box box, int x, int y) {
    return x >= box.left() && x <= box.right() && y >= box.top() && y <= box.bottom();
  }

  private void touch(MoveFile.Operation operation, String name) {
    record(name, operation, atoms(operation));
  }

  /** The atoms in the operation's traps, which must all have one. */
  private int[] atoms(MoveFile.Operation operation) {
    IntStream.Builder atoms = IntStream.builder();
    for (MoveFile.Traps traps : operation.traps()) {
      claim(box(traps), operation);
      forEach(
          traps,
          (x, y) -> {
            int atom = at(x, y);
            Illegal.unless(atom != Aod.NONE, "missing atom: a trap that it names is empty");
            atoms.add(atom);
          });
    }
    return atoms.build().toArray();
  }

  private void forEach(MoveFile.Traps traps, StillAtoms.Visitor visitor) {
    int[] xs = places(traps.xs(), zone.x());
    for (int y : places(traps.ys(), zone.y())) {
      for (int x : xs) {
        visitor.visit(x, y);
      }
    }
  }

  private MoveFile.Box box(MoveFile.Traps traps) {
    return MoveFile.Box.around(places(traps.xs(), zone.x()), places(traps.ys(), zone.y()));
  }

  private void claim(MoveFile.Box box, MoveFile.Operation operation) {
    occupy(box);
    needs.room(box, box, time, time + operation.duration());
  }

  private void occupy(MoveFile.Box box) {
    machine.yards.requireOwn(box, source == null ? null : source.area());
    room = room == null ? box : room.with(box);
  }

  private Aod aod(MoveFile.Traps traps) {
    Aod aod = held.get(traps.aod());
    if (aod == null) {
      throw new Illegal("AOD " + traps.aod() + " holds nothing");
    }
    return aod;
  }

  private static void requireTime(MoveFile.Operation operation, double least) {
    if (!(operation.duration() >= Math.max(0, least - NANOSECOND))) {
      throw new Illegal("too fast: it takes at least " + Math.round(least) + " ns");
    }
  }

  private static int[] places(int[] lines, int origin) {
    int[] places = new int[lines.length];
    Arrays.setAll(places, i -> Math.addExact(lines[i], origin));
    return places;
  }
}
