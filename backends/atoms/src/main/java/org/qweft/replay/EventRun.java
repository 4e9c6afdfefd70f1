package org.qweft.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass of one event's routine, operation by operation. */
final class EventRun {
  /** Durations are sums of rounded numbers. */
  static final double NANOSECOND = 1;

  final int number;
  final MoveFile.Event event;
  final MoveFile.Zone zone;
  final List<MoveFile.Operation> routine;
  int next;
  double time;
  long pulses;
  long pairs;
  boolean loads;

  /**
   * The most AODs that it holds at once, and when it first switches one on and last switches one
   * off.
   */
  int aods;

  double firstPick = Double.POSITIVE_INFINITY;
  double lastDrop;

  /** The factory that its atoms come from. */
  private Yards.@Nullable Source source;

  /** When the last readout ended. */
  double lastReadout = Double.NEGATIVE_INFINITY;

  /** All the room that the pass has taken. */
  MoveFile.@Nullable Box room;

  private final MachineRun machine;
  private final MoveFile.Rules rules;
  private final StillAtoms still;
  private final double gap;
  private final Map<Integer, Aod> held = new TreeMap<>();

  EventRun(
      int number,
      MoveFile.Event event,
      MoveFile.Zone zone,
      List<MoveFile.Operation> routine,
      MachineRun machine) {
    this.number = number;
    this.event = event;
    this.zone = zone;
    this.routine = routine;
    this.machine = machine;
    rules = machine.rules;
    still = machine.still;
    gap = machine.gap;
    time = event.start();
  }

  void step() {
    MoveFile.Operation operation = routine.get(next);
    requireTime(operation, 0);
    switch (operation.kind()) {
      case "load" -> load(operation);
      case "fill" -> fill(operation);
      case "clear" ->
          operation
              .traps()
              .forEach(
                  traps ->
                      clear(
                          MoveFile.Box.around(
                              places(traps.xs(), zone.x()), places(traps.ys(), zone.y())),
                          operation));
      case "give" -> {
        loads = true;
        machine.claim(number, zone.area(), time, time + operation.duration());
        machine.give(zone.area(), time);
      }
      case "take" -> take(operation);
      case "pick" -> pick(operation);
      case "move" -> move(operation);
      case "pulse" -> pulse(operation);
      case "gate" -> touch(operation, operation.detail().toUpperCase(Locale.ROOT));
      case "reset" -> touch(operation, "R" + operation.detail());
      case "readout" -> readOut(operation);
      case "drop", "wait" -> {}
      default -> throw new Illegal("there is no operation " + operation.kind());
    }
    if (!operation.kind().equals("move")) {
      held.values().forEach(aod -> claim(aod.resting().box(), operation));
    }
    if (operation.kind().equals("drop")) {
      requireTime(operation, rules.transferTime());
      for (MoveFile.Traps traps : operation.traps()) {
        Aod aod = aod(traps);
        aod.forEach(still::put);
        held.remove(traps.aod());
        lastDrop = time + operation.duration();
        machine.aods.use(this, 1, aod.since, lastDrop);
      }
    }
    Illegal.unless(
        next + 1 < routine.size() || held.isEmpty(), "the routine ends with atoms in an AOD");
    time += operation.duration();
    next++;
  }

  /** Whether it has just set atoms down, and at once picks some up or lets them go. */
  boolean isHandingOver() {
    return next < routine.size()
        && routine.get(next - 1).kind().equals("drop")
        && List.of("pick", "clear").contains(routine.get(next).kind());
  }

  private void load(MoveFile.Operation operation) {
    clear(zone.area(), operation);
    fill(operation);
  }

  private void clear(MoveFile.Box box, MoveFile.Operation operation) {
    loads = true;
    Illegal.unless(
        zone.area().with(box).equals(zone.area()), "only a zone's own atoms can be let go");
    claim(box, operation);
    List<int[]> old = new ArrayList<>();
    still.within(box, (x, y, atom) -> old.add(new int[] {x, y}));
    old.forEach(place -> still.remove(place[0], place[1]));
    machine.present -= old.size();
  }

  private void fill(MoveFile.Operation operation) {
    loads = true;
    for (MoveFile.Traps traps : operation.traps()) {
      int[] xs = places(traps.xs(), zone.x());
      int[] ys = places(traps.ys(), zone.y());
      Flight fresh = new Flight(xs, ys, xs, ys);
      Illegal.unless(
          zone.area().with(fresh.box()).equals(zone.area()), "a load must stay inside its zone");
      claim(fresh.box(), operation);
      requireClear(fresh);
      Arrays.stream(ys)
          .forEach(y -> Arrays.stream(xs).forEach(x -> still.put(x, y, machine.newAtom())));
    }
  }

  private void take(MoveFile.Operation operation) {
    List<int[]> places = new ArrayList<>();
    for (MoveFile.Traps traps : operation.traps()) {
      traps
          .ys()
          .forEach(
              y ->
                  traps
                      .xs()
                      .forEach(
                          x ->
                              places.add(
                                  new int[] {
                                    Math.addExact(x, zone.x()), Math.addExact(y, zone.y())
                                  })));
    }
    source = machine.yards.take(operation.detail(), places, time);
    fill(operation);
  }

  private void pick(MoveFile.Operation operation) {
    requireTime(operation, rules.transferTime());
    for (MoveFile.Traps traps : operation.traps()) {
      Illegal.unless(
          traps.aod() >= 0 && traps.aod() < zone.aods(), "the zone has no AOD " + traps.aod());
      Illegal.unless(!held.containsKey(traps.aod()), "AOD " + traps.aod() + " is in use");
      Aod aod =
          new Aod(
              places(traps.xs(), zone.x()),
              places(traps.ys(), zone.y()),
              traps.atoms(),
              gap,
              still,
              time);
      held.put(traps.aod(), aod);
      aods = Math.max(aods, held.size());
      firstPick = Math.min(firstPick, time);
      requireReach(aod);
      requireClear(aod.resting());
    }
  }

  private void move(MoveFile.Operation operation) {
    Map<Integer, Flight> flights = new TreeMap<>();
    held.forEach((index, aod) -> flights.put(index, aod.resting()));
    operation
        .traps()
        .forEach(traps -> flights.put(traps.aod(), aod(traps).shift(traps.xs(), traps.ys())));
    held.values().forEach(this::requireReach);
    List<Flight> earlier = new ArrayList<>();
    for (Flight flight : flights.values()) {
      requireClear(flight);
      Illegal.unless(
          earlier.stream().noneMatch(other -> flight.hit(other, gap, (x, y) -> true).isPresent()),
          "collision: the traps of two AODs come too near");
      requireTime(operation, leastTime(flight.length() * rules.unit() * 1e-6));
      occupy(flight.box());
      machine.claim(
          new Claim(
              number,
              flight.start(),
              flight.end(),
              time,
              time + operation.duration(),
              machine.ramp));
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
    MoveFile.Box box = aod.visited;
    double side =
        rules.unit()
            * Math.max((double) box.right() - box.left(), (double) box.bottom() - box.top());
    if (rules.aodReach() > 0 && side > rules.aodReach() * (1 + 1e-9)) {
      throw new Illegal(
          "out of reach: an AOD spans "
              + Math.round(side)
              + " um, and its field "
              + Math.round(rules.aodReach()));
    }
  }

  private void requireClear(Flight flight) {
    for (StillAtoms atoms : source == null ? List.of(still) : List.of(still, source.rest())) {
      flight
          .hit(
              atoms.near(flight.box(), (int) Math.ceil(gap)),
              gap,
              (x, y) -> atoms.at(x, y) != StillAtoms.NONE)
          .ifPresent(
              place -> {
                throw new Illegal(
                    "collision: a trap comes nearer than the minimum spacing to the atom at "
                        + place);
              });
    }
  }

  /**
   * Every two lit atoms within the interaction radius are entangled, whether that was meant or not.
   */
  private void pulse(MoveFile.Operation operation) {
    requireTime(operation, rules.gateTime());
    Illegal.unless(
        !operation.traps().isEmpty() && List.of("cx", "cz").contains(operation.detail()),
        "a pulse needs an area, and is cx or cz");
    MoveFile.Box lit =
        MoveFile.Box.around(
            places(operation.traps().get(0).xs(), zone.x()),
            places(operation.traps().get(0).ys(), zone.y()));
    claim(lit, operation);
    Set<Integer> controls = new HashSet<>();
    operation.traps().stream()
        .skip(1)
        .forEach(traps -> aod(traps).forEach((x, y, atom) -> controls.add(atom)));
    Map<List<Integer>, Integer> atoms = new LinkedHashMap<>();
    Set<Integer> carried = new HashSet<>();
    still.within(lit, (x, y, atom) -> atoms.put(List.of(x, y), atom));
    held.values()
        .forEach(
            aod ->
                aod.forEach(
                    (x, y, atom) -> {
                      if (lit.isNearer(new MoveFile.Box(x, y, x, y), 1)) {
                        atoms.put(List.of(x, y), atom);
                        carried.add(atom);
                      }
                    }));
    double radius = rules.interactionRadius() / rules.unit();
    Set<Integer> paired = new HashSet<>();
    IntStream.Builder found = IntStream.builder();
    atoms.forEach(
        (place, atom) -> {
          for (int dx = 0; dx <= radius; dx++) {
            for (int dy = dx == 0 ? 1 : -(int) radius; dy <= radius; dy++) {
              Integer other =
                  dx * dx + dy * dy <= radius * radius
                      ? atoms.get(List.of(place.get(0) + dx, place.get(1) + dy))
                      : null;
              if (other != null) {
                Illegal.unless(
                    paired.add(atom) && paired.add(other), "the pulse finds three atoms together");
                Illegal.unless(
                    carried.contains(atom) != carried.contains(other),
                    "the pulse finds two carried, or two still, atoms together");
                boolean first =
                    controls.contains(atom)
                        || (carried.contains(other) && !controls.contains(other));
                found.add(first ? atom : other).add(first ? other : atom);
              }
            }
          }
        });
    pulses++;
    pairs += paired.size() / 2;
    machine.listener.hear(
        event.label(), operation.detail().toUpperCase(Locale.ROOT), found.build().toArray());
  }

  /** A readout of no time shares the image of the next. */
  private void readOut(MoveFile.Operation operation) {
    if (operation.duration() > 0
        || next + 1 == routine.size()
        || !routine.get(next + 1).kind().equals("readout")) {
      requireTime(operation, rules.readoutTime());
    }
    touch(operation, "M" + operation.detail());
    lastReadout = time + operation.duration();
  }

  private void touch(MoveFile.Operation operation, String name) {
    IntStream.Builder atoms = IntStream.builder();
    for (MoveFile.Traps traps : operation.traps()) {
      int[] xs = places(traps.xs(), zone.x());
      int[] ys = places(traps.ys(), zone.y());
      claim(MoveFile.Box.around(xs, ys), operation);
      for (int y : ys) {
        for (int x : xs) {
          int atom = still.at(x, y);
          for (Aod aod : held.values()) {
            atom = Math.max(atom, aod.at(x, y));
          }
          Illegal.unless(atom != StillAtoms.NONE, "missing atom: a trap that it names is empty");
          atoms.add(atom);
        }
      }
    }
    machine.listener.hear(event.label(), name, atoms.build().toArray());
  }

  private void claim(MoveFile.Box box, MoveFile.Operation operation) {
    occupy(box);
    machine.claim(number, box, time, time + operation.duration());
  }

  private void occupy(MoveFile.Box box) {
    machine.yards.requireOwn(box, source == null ? null : source.copy());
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

  private static int[] places(List<Integer> lines, int origin) {
    return lines.stream().mapToInt(line -> Math.addExact(line, origin)).toArray();
  }
}
