package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.LimitException;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.patches.PatchFloor;

/**
 * The zones, routines and events of one machine. Times count from the start of its timetable, so
 * what must be ready by then begins at a negative time.
 */
final class Script {
  /** A zone, with the AODs that the estimate gives one copy of it. */
  record Zone(String name, int x, int y, MovePlan.Box area, long aods, boolean holdsBlock) {}

  final String name;
  final Lot lot;

  /** The sets of AODs that all its copies take for each one of a single copy. */
  final long sets;

  final List<Zone> zones = new ArrayList<>();
  final List<Routine> routines = new ArrayList<>();
  final List<MovePlan.Event> events = new ArrayList<>();

  /**
   * The numbers of the machines that feed it, and for each the time of the first state that it
   * takes.
   */
  final List<Integer> feeders = new ArrayList<>();

  final Map<Integer, Double> firstTakes = new HashMap<>();

  /** The numbers of the first zone for blocks, and of the zone that is the whole lot. */
  final int firstRoom;

  final int streets;

  /** Its time 0 on the clock of the whole floor, and the end of its pass on its own. */
  double origin;

  double end;
  double decoding;
  private final Map<List<Move>, Integer> numbers = new HashMap<>();
  private final Set<MovePlan.Event> idle = new HashSet<>();
  private int line;

  /** The zones of any slots come first, under those names, and then one that is all of them. */
  Script(String name, Lot lot, long sets, List<String> slotNames) {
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
      MovePlan.Box box =
          box(
              slots.left() + pitch * floor.column(slot),
              slots.top() + pitch * floor.row(slot),
              pitch - 1,
              pitch - 1);
      zones.add(new Zone(names.get(slot), box.left(), box.top(), box, 0, false));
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

  void add(double start, int zone, Routine routine, long repeat, String label) {
    if (routine.size() > 0 && repeat > 0) {
      int number =
          numbers.computeIfAbsent(
              routine.moves(),
              moves -> {
                routines.add(routine);
                return routines.size() - 1;
              });
      events.add(new MovePlan.Event(start, zone, number, repeat, label, line));
    }
  }

  /** Rounds that only fill a wait. */
  void addIdle(double start, int zone, Routine round, long repeat) {
    int number = events.size();
    add(start, zone, round, repeat, "round");
    idle.addAll(events.subList(number, events.size()));
  }

  boolean isIdle(MovePlan.Event event) {
    return idle.contains(event);
  }

  /** How long before its time 0 its first event begins. */
  double lead() {
    return Math.max(0, -events.stream().mapToDouble(MovePlan.Event::start).min().orElse(0));
  }
}
