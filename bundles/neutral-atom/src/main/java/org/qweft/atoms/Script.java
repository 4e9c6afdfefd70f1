package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.qweft.api.LimitException;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.moves.Pattern;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Schedule;

/** The zones, routines, readings and bodies of one machine, as they are written. */
final class Script {
  /** A zone, with the AODs that the estimate gives one copy of it. */
  record Zone(String name, int x, int y, MovePlan.Box area, long aods, boolean holdsBlock) {}

  /** The label of rounds that only fill a wait. */
  static final String IDLE = "round, idle";

  final String name;
  final Lot lot;

  /** The sets of AODs that all its copies take for each one of a single copy. */
  final long sets;

  final List<Zone> zones = new ArrayList<>();

  /**
   * By number, as the file has them. A long program has millions of moves, so equal lists of lines
   * are kept once.
   */
  final List<List<Move>> moves = new ArrayList<>();

  /**
   * The same routines with all their loads, which are kept only where {@link Sharing} must time
   * them again.
   */
  final List<Routine> routines = new ArrayList<>();

  private final List<Routine.Span> spans = new ArrayList<>();
  private final Map<List<Integer>, List<Integer>> lines = new HashMap<>();
  private final Map<Move.Traps, Move.Traps> traps = new HashMap<>();
  final List<Usage> usages = new ArrayList<>();
  final Map<List<Clause>, Integer> readings = new LinkedHashMap<>();
  final List<MovePlan.Body> bodies = new ArrayList<>();

  /** As {@link MovePlan.Logic} has them. */
  final List<Integer> waiting = new ArrayList<>();

  final List<MovePlan.Encoding> gives = new ArrayList<>();
  final Schedule schedule;
  int main;
  int slots;

  /**
   * The numbers of the machines that feed it, and for each the time of the first state that it
   * takes.
   */
  final List<Integer> feeders = new ArrayList<>();

  final Map<Integer, Double> firstTakes = new HashMap<>();

  /** The numbers of the first zone for blocks, and of the zone that is the whole lot. */
  final int firstRoom;

  final int streets;

  /** When its main body begins, on the clock of the whole floor, and how long that takes. */
  double start;

  double end;
  double decoding;
  double overhang;

  private final Map<List<Move>, Integer> numbers = new HashMap<>();
  private final Map<Routine, Integer> known = new WeakHashMap<>();

  /**
   * The steps of the stretch in hand, by the places in the schedule of the instructions that they
   * belong to.
   */
  private NavigableMap<Integer, List<Action>> steps = new TreeMap<>();

  private final Map<List<?>, Object> kept = new HashMap<>();
  private int place;
  private int line;

  /** The zones of any slots come first, under those names, and then one that is all of them. */
  Script(String name, Lot lot, long sets, List<String> slotNames, Schedule schedule) {
    this.schedule = schedule;
    slots = schedule.slots() + 1;
    this.name = name;
    this.lot = lot;
    this.sets = sets;
    if (Routine.SITE * Math.max(lot.width, lot.height) > Integer.MAX_VALUE / 2) {
      throw new LimitException(0, "the floor is too large to lay out");
    }
    lot.slots.ifPresent(slots -> addSlots(slots, slotNames));
    firstRoom = zones.size();
    Grid grid = lot.grid;
    for (int room = 0; room < grid.rooms.size(); room++) {
      zones.add(
          new Zone(
              grid.rooms.get(room).name(),
              grid.origin(room, 1),
              grid.origin(room, 0),
              grid.box(room),
              grid.aods(room),
              true));
    }
    if (lot.reservoirRows > 0) {
      MovePlan.Box box =
          box(lot.street, lot.lowStreet + lot.street, lot.width - lot.street, lot.reservoirRows);
      zones.add(new Zone("reservoir", box.left(), box.top(), box, 0, false));
    }
    streets = zones.size();
    zones.add(new Zone("streets", 0, 0, box(0, 0, lot.width, lot.height), lot.streetAods(), false));
  }

  private void addSlots(SlotFloor slots, List<String> names) {
    PatchFloor floor = PatchFloor.of(names.size());
    int pitch = slots.motion().pitch();
    for (int slot = 0; slot < names.size(); slot++) {
      zones.add(
          slot(
              names.get(slot),
              Routine.SITE * (slots.left() + pitch * floor.column(slot)),
              Routine.SITE * (slots.top() + pitch * floor.row(slot)),
              pitch));
    }
    FloorPlan.Patches patches = slots.patches();
    zones.add(
        new Zone(
            "floor",
            Routine.SITE * slots.left(),
            Routine.SITE * slots.top(),
            box(
                slots.left() - 1,
                slots.top() - 1,
                (long) pitch * patches.columns(),
                (long) pitch * patches.rows()),
            slots.aods(),
            false));
  }

  /** The zone of a patch whose first atom lies at (x, y). Its outer checks lie before that. */
  static Zone slot(String name, int x, int y, int pitch) {
    int last = Routine.SITE * (pitch - 1) - 1;
    return new Zone(
        name,
        x,
        y,
        new MovePlan.Box(x - Routine.SITE, y - Routine.SITE, x + last, y + last),
        0,
        false);
  }

  /** The places of a rectangle of sites. */
  static MovePlan.Box box(long left, long top, long width, long height) {
    return new MovePlan.Box(
        (int) (Routine.SITE * left),
        (int) (Routine.SITE * top),
        (int) (Routine.SITE * (left + width) - 1),
        (int) (Routine.SITE * (top + height) - 1));
  }

  /** The source line of the events that follow. */
  void atLine(int line) {
    this.line = line;
  }

  int line() {
    return line;
  }

  /** The steps that follow are listed with the instruction at that place in the schedule. */
  void atPlace(int place) {
    this.place = place;
  }

  /** The steps that the action adds, in their order. They are no part of any other stretch. */
  List<Action> aside(Runnable action) {
    NavigableMap<Integer, List<Action>> outer = steps;
    int outerPlace = place;
    steps = new TreeMap<>();
    action.run();
    List<Action> own = steps.values().stream().flatMap(List::stream).toList();
    steps = outer;
    place = outerPlace;
    return own;
  }

  /** Holds 1 in a test with stand-ins. */
  int testSlot() {
    return schedule.slots();
  }

  /** Numbers that many slots of the planner's own, and returns the first. */
  int newSlots(int count) {
    slots += count;
    return slots - count;
  }

  int reading(List<Clause> clauses) {
    List<Clause> own = clauses.stream().filter(clause -> clause.of().members() > 0).toList();
    return own.isEmpty() ? Action.NONE : readings.computeIfAbsent(own, key -> readings.size());
  }

  /** The routine must be complete. */
  Action.Part part(Routine routine, List<Integer> in, List<Integer> conditions, int reading) {
    int number = known.computeIfAbsent(routine, this::number);
    return new Action.Part(number, List.copyOf(in), conditions, reading);
  }

  private int number(Routine routine) {
    Integer number = numbers.get(routine.moves());
    if (number == null) {
      List<Move> own =
          routine.moves().stream()
              .map(
                  move ->
                      new Move(
                          move.kind(),
                          move.duration(),
                          move.detail(),
                          move.when(),
                          move.traps().stream().map(this::pooled).toList()))
              .toList();
      number = moves.size();
      numbers.put(own, number);
      moves.add(own);
      usages.add(Usage.of(own));
      spans.add(routine.span());
      if (lot.array.motion().turns() > 1) {
        routines.add(routine);
      }
    }
    return number;
  }

  private Move.Traps pooled(Move.Traps own) {
    return traps.computeIfAbsent(
        new Move.Traps(
            own.aod(),
            lines.computeIfAbsent(own.xs(), key -> key),
            lines.computeIfAbsent(own.ys(), key -> key),
            own.atoms()),
        key -> key);
  }

  Usage usage(Action.Event event) {
    return usages.get(event.parts().get(0).routine());
  }

  /** The AODs that one copy of the machine needs for the event. */
  long aods(Action.Event event) {
    List<int[]> offsets =
        event.parts().stream()
            .flatMap(part -> part.zones().stream())
            .map(zones::get)
            .map(zone -> new int[] {zone.x(), zone.y()})
            .toList();
    return usage(event).aods() * spans.get(event.parts().get(0).routine()).fields(offsets);
  }

  void add(Action step) {
    steps.computeIfAbsent(place, key -> new ArrayList<>()).add(step);
  }

  void add(double start, int zone, Routine routine, String label) {
    if (routine.size() > 0) {
      add(start, zone, List.of(part(routine, List.of(zone), List.of(), Action.NONE)), 1, label);
    }
  }

  void add(double start, int zone, List<Action.Part> parts, long repeat, String label) {
    if (!parts.isEmpty() && repeat > 0) {
      add(new Action.Event(start, zone, parts, repeat, Action.NONE, List.of(), label, line));
    }
  }

  /**
   * Applies the reading to the results in a zone, if the guard is on. Its deadline is set later.
   */
  void decode(int zone, List<Clause> clauses, int guard, int target, int slot) {
    int reading = reading(clauses);
    if (reading != Action.NONE) {
      add(new Action.Decode(zone, reading, guard, Action.NONE, target, slot, 0));
    }
  }

  void frame(Expr condition, Basis pauli, int zone, Pattern on) {
    add(new Action.Frame(condition, pauli.name(), zone, on, Action.NONE, 0));
  }

  /** What one stretch has worked out, and all may use. The key must say which type it has. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <T> T kept(List<?> key, Supplier<T> work) {
    Object value = kept.get(key);
    if (value == null) {
      value = work.get();
      kept.put(key, value);
    }
    return (T) value;
  }

  /** Hands the atoms of those zones to the machine's user, if they are accepted. */
  void give(double time, Expr accepted, List<Integer> given) {
    int slot = newSlots(1);
    add(new Action.Assign(slot, accepted));
    Routine routine =
        new Routine(lot.array.motion())
            .when(0)
            .within(Move.Kind.GIVE, given.stream().map(zone -> zones.get(zone).area()).toList());
    add(
        time,
        streets,
        List.of(part(routine, List.of(streets), List.of(slot), Action.NONE)),
        1,
        "give");
  }
}
