package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.floor.Transit;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.service.HardwareModel;

/**
 * The zones of one machine's blocks, each of its own size. Those of one shape form a district: a
 * table with a corridor above and to the left of each zone. The districts lie one below the other,
 * and share the corridor between them. The ordinary one is filled from the bottom, so that a
 * memory's ports lie between its stores and its patches. Lengths are in sites, unless they are
 * places.
 */
final class Grid implements HardwareModel.Floor {
  /** A convoy keeps this many units from the edge of its corridor. */
  static final int KERB = 2;

  /** The widths that are tried, over the side of a square of the zones' area. */
  private static final double[] WIDTHS = {0.5, 0.7, 1, 1.4};

  /**
   * The shares of the trips that go a sixth, two sixths and so on of the longest way. An ancilla
   * and its host lie in any columns, and in rows of opposite halves of the table.
   */
  private static final double[] TRIP_SHARES = {
    10 / 81.0, 31 / 81.0, 27 / 81.0, 11 / 81.0, 2 / 81.0
  };

  /** The zones of one shape. */
  private static final class District {
    int zones;
    Span across = Span.NONE;
    long heights;
    int pitch;
    int columns;

    /** Its first row among all, and the row after its last. */
    int first;

    int end;

    /** An even number, so that each mask lies beside its ancilla. */
    int columnsFor(double width) {
      return (int) Math.min(zones, Math.max(2, 2 * Math.round(width / pitch / 2)));
    }
  }

  final List<Room> rooms;
  final int corridor;

  /** Where the leftmost corridor begins. */
  final int left;

  /** From there. */
  final int width;

  final int height;

  /** The longest way into or out of a zone. */
  final int entry;

  /** The height of the tallest row. */
  final int tallest;

  private final AtomArray array;
  private final Motion motion;
  private final double stride;
  private final Map<Room.Shape, District> districts = new EnumMap<>(Room.Shape.class);
  private final int[] columns;
  private final int[] rows;

  /** Where the corridor above each row begins, and the one below the last. */
  private final List<Integer> tops = new ArrayList<>(List.of(0));

  private final List<Span> downs = new ArrayList<>();

  /** The spine is wider than a corridor by what that gives for the corridors' width. */
  Grid(AtomArray array, List<Room> rooms, IntUnaryOperator widening) {
    this.array = array;
    this.rooms = rooms;
    motion = array.motion();
    int cargo = 0;
    int load = 0;
    int thickest = 0;
    for (Room room : rooms) {
      District district = districts.computeIfAbsent(room.shape(), shape -> new District());
      district.zones++;
      district.across = district.across.max(room.across());
      district.heights += room.down().size();
      // No convoy has more lines than the block that it visits, and a long one goes only to its
      // neighbour.
      int lines = thin(room, Span::lines);
      cargo =
          Math.max(
              cargo,
              room.kind() == Room.Kind.ANCILLA || room.shape() == Room.Shape.SLOTS ? 0 : lines);
      load = Math.max(load, room.shape() == Room.Shape.SLOTS ? 0 : lines);
      thickest = Math.max(thickest, room.shape() == Room.Shape.SLOTS ? 0 : thin(room, Span::size));
    }
    corridor = rooms.isEmpty() ? 0 : street(cargo + 2);
    left = widening.applyAsInt(corridor);
    districts.values().forEach(district -> district.pitch = pitch(district.across));
    chooseColumns();
    columns = new int[rooms.size()];
    rows = new int[rooms.size()];
    districts.forEach(this::place);
    width =
        corridor
            + districts.values().stream().mapToInt(own -> own.columns * own.pitch).max().orElse(0);
    height = corridor + tops.get(tops.size() - 1);
    tallest = downs.stream().mapToInt(this::pitch).max().orElse(0);
    entry =
        Math.max(
            corridor + thickest + 2,
            Math.max(
                ordinary().pitch,
                downs.subList(ordinary().first, ordinary().end).stream()
                    .mapToInt(this::pitch)
                    .max()
                    .orElse(0)));
    stride = motion.stride(load, Math.max(width, height));
  }

  /** The width of a corridor or a street for convoys of so many lines. */
  static int street(int lines) {
    return (lines + 2 * KERB) / Routine.SITE + 1;
  }

  /** The larger extent of an ordinary zone, and the smaller of a long one. */
  private static int thin(Room room, ToIntFunction<Span> extent) {
    int down = extent.applyAsInt(room.down());
    int across = extent.applyAsInt(room.across());
    return room.shape() == Room.Shape.ORDINARY ? Math.max(down, across) : Math.min(down, across);
  }

  /** A zone keeps a site clear on each side, for its lanes and its pulses. */
  private int pitch(Span span) {
    return corridor + span.size() + 2;
  }

  private District ordinary() {
    return districts.getOrDefault(Room.Shape.ORDINARY, new District());
  }

  /** The floor should be small, and its ways short. */
  private void chooseColumns() {
    double area = 0;
    for (District district : districts.values()) {
      area += district.pitch * (district.heights + district.zones * (corridor + 2.0));
    }
    double best = Double.POSITIVE_INFINITY;
    for (double factor : WIDTHS) {
      double wanted = factor * Math.sqrt(area);
      double across = 0;
      double down = 0;
      for (District district : districts.values()) {
        int count = district.columnsFor(wanted);
        across = Math.max(across, count * district.pitch);
        down +=
            Math.ceil((double) district.zones / count)
                * ((double) district.heights / district.zones + corridor + 2);
      }
      if (across * down * (across + down) < best) {
        best = across * down * (across + down);
        districts.values().forEach(district -> district.columns = district.columnsFor(wanted));
      }
    }
  }

  private void place(Room.Shape shape, District district) {
    district.first = downs.size();
    downs.addAll(Collections.nCopies((district.zones - 1) / district.columns + 1, Span.NONE));
    district.end = downs.size();
    for (int zone = 0, placed = 0; zone < rooms.size(); zone++) {
      if (rooms.get(zone).shape() == shape) {
        int row = placed / district.columns;
        columns[zone] = placed++ % district.columns;
        rows[zone] =
            shape == Room.Shape.TALL || shape == Room.Shape.SLOTS
                ? district.first + row
                : district.end - 1 - row;
        downs.set(rows[zone], downs.get(rows[zone]).max(rooms.get(zone).down()));
      }
    }
    downs
        .subList(district.first, district.end)
        .forEach(down -> tops.add(Math.addExact(tops.get(tops.size() - 1), pitch(down))));
  }

  Motion motion() {
    return motion;
  }

  /** How far a convoy goes before it is handed over. */
  double stride() {
    return stride;
  }

  private District district(int zone) {
    return requireNonNull(districts.get(rooms.get(zone).shape()));
  }

  /** Where the corridor before the zone begins, on side 0, or the one after it, on side 1. */
  private int edge(int zone, int axis, int side) {
    return axis == 0
        ? tops.get(rows[zone] + side)
        : left + (columns[zone] + side) * district(zone).pitch;
  }

  /** The place of a convoy's first line in that corridor. */
  int lane(int zone, int axis, int side) {
    return Routine.SITE * edge(zone, axis, side) + KERB;
  }

  /** The place of the zone's first atom. */
  int origin(int zone, int axis) {
    Span span = axis == 0 ? downs.get(rows[zone]) : district(zone).across;
    return Routine.SITE * (edge(zone, axis, 0) + corridor + 1 + span.before());
  }

  MovePlan.Box box(int zone) {
    return new MovePlan.Box(
        Routine.SITE * (edge(zone, 1, 0) + corridor),
        Routine.SITE * (edge(zone, 0, 0) + corridor),
        Routine.SITE * edge(zone, 1, 1) - 1,
        Routine.SITE * edge(zone, 0, 1) - 1);
  }

  boolean inOneDistrict(int zone, int other) {
    return rooms.get(zone).shape() == rooms.get(other).shape();
  }

  /**
   * The place of a convoy in the corridor that the first zone's district shares with that of the
   * second.
   */
  int border(int zone, int other) {
    return Routine.SITE
            * tops.get(rows[other] > rows[zone] ? district(zone).end : district(zone).first)
        + KERB;
  }

  /** Whether a convoy that is so many units wide fits a corridor. */
  boolean admits(int units) {
    return units + 2 * KERB <= Routine.SITE * corridor;
  }

  /**
   * The AODs of a zone. Its loads are cut into tiles, unless one field covers all that they reach.
   */
  long aods(int zone) {
    Room room = rooms.get(zone);
    if (room.kind() == Room.Kind.PATCHES) {
      return BeatShape.LEAST_AODS
          * motion.tiles(room.down().size(), 1)
          * motion.tiles(room.across().size(), 1);
    }
    long[] inRounds = new long[2];
    long[] inTrips = new long[2];
    long[] atRest = new long[2];
    for (int axis = 0; axis < 2; axis++) {
      Span span = room.along(axis);
      inRounds[axis] =
          motion.covers(span.size(), 0)
              ? 1
              : motion.tiles(span.lines(), Math.min(span.sweep(), array.roundStride()) + 1);
      inTrips[axis] = motion.tiles(span.lines(), stride);
      // A block that is wider than a stride is handed over before it has moved along both axes.
      atRest[axis] = span.lines() > stride ? motion.tiles(span.lines(), 1) : inTrips[axis];
    }
    long tiles =
        Math.max(
            inRounds[0] * inRounds[1],
            room.kind() == Room.Kind.HOST
                ? 1
                : Math.max(inTrips[0] * atRest[1], atRest[0] * inTrips[1]));
    return Math.max(
        tiles * motion.aods() * (room.kind() == Room.Kind.ANCILLA ? 2 : 1),
        Dock.aods(motion, room));
  }

  /** Out of the zone, down one corridor, and down another. */
  @Override
  public double approach(int from, int to) {
    return way(from, to).time();
  }

  private Transit way(int from, int to) {
    int across = Math.max(0, ordinary().columns - 1);
    int top = tops.get(ordinary().first);
    int down = tops.get(Math.max(0, ordinary().end - 1)) - top;
    int known = Math.max(from, to);
    if (from != ANYWHERE && to != ANYWHERE) {
      across = Math.abs(columns[from] - columns[to]);
      down = Math.abs(tops.get(rows[from]) - tops.get(rows[to]));
    } else if (known != ANYWHERE) {
      across = Math.max(columns[known], across - columns[known]);
      down = Math.max(tops.get(rows[known]) - top, top + down - tops.get(rows[known]));
    }
    return between((double) across * ordinary().pitch, down);
  }

  /**
   * From a zone to the door of one that lies so far across and down. It may leave along either
   * axis, so the longer way is taken to follow its exit.
   */
  private Transit between(double across, double down) {
    return carried(
        relay()
            .go(0, entry)
            .go(1, Math.min(across, down) + entry)
            .go(0, Math.max(across, down) + entry));
  }

  @Override
  public double meanOfTrips(ToDoubleFunction<Transit> figure) {
    double across = Math.max(0, ordinary().columns - 1.0) * ordinary().pitch;
    double down = tops.get(Math.max(0, ordinary().end - 1)) - tops.get(ordinary().first);
    double mean = 0;
    for (int i = 0; i < TRIP_SHARES.length; i++) {
      double part = (i + 1.0) / (TRIP_SHARES.length + 1);
      mean += TRIP_SHARES[i] * figure.applyAsDouble(between(part * across, part * down));
    }
    return mean;
  }

  private Relay relay() {
    return new Relay(motion, stride);
  }

  private Transit carried(Relay way) {
    return array.carrying(motion.lift() + way.time(), 1 + way.transfers());
  }

  @Override
  public Transit trip() {
    return way(ANYWHERE, ANYWHERE);
  }

  /**
   * A long ancilla's strip is the last ordinary zone before it. It goes to the border, along that,
   * and on to the door.
   */
  @Override
  public Transit crossing() {
    Transit longest = districts.containsKey(Room.Shape.TALL) ? Transit.NONE : trip();
    for (int zone = 0, strip = 0; zone < rooms.size(); zone++) {
      Room room = rooms.get(zone);
      strip = room.shape() == Room.Shape.ORDINARY ? zone : strip;
      if (room.shape() != Room.Shape.ORDINARY && room.kind() == Room.Kind.ANCILLA) {
        int border = (border(zone, strip) - KERB) / Routine.SITE;
        int toBorder =
            Math.max(Math.abs(edge(zone, 0, 0) - border), Math.abs(edge(zone, 0, 1) - border));
        int along =
            Math.max(edge(zone, 1, 1), edge(strip, 1, 1))
                - Math.min(edge(zone, 1, 0), edge(strip, 1, 0));
        int onward =
            Math.max(Math.abs(edge(strip, 0, 0) - border), Math.abs(edge(strip, 0, 1) - border));
        Transit way =
            carried(
                relay()
                    .go(1, Math.min(district(zone).pitch, entry))
                    .go(0, toBorder)
                    .go(1, along)
                    .go(0, onward));
        longest = way.time() > longest.time() ? way : longest;
      }
    }
    return longest;
  }

  /** A lone AOD carries the two halves of the data one after the other. */
  @Override
  public double visit(Transit approach) {
    return motion.aods() == 2 ? entering() : 2 * (entering() + approach.time()) + motion.readout();
  }

  @Override
  public double receiving(int patches) {
    return Math.min(patches, Lot.LONGEST_QUEUE) * array.headway(corridor)
        + relay().go(0, entry).time()
        + docking().time();
  }

  /** The way of patches between a port's block and its dock. */
  Transit docking() {
    return rooms.stream()
        .filter(room -> room.patches() > 0)
        .findFirst()
        .map(room -> Dock.transit(array, room))
        .orElse(Transit.NONE);
  }

  /** In from the door, where a convoy from afar is first handed over, a pulse, and out. */
  double entering() {
    return (Math.max(width, height) > stride ? 2 * motion.transfer() : 0)
        + 2 * relay().go(0, entry).time()
        + motion.gate();
  }

  @Override
  public double hop() {
    return (3 - motion.aods())
        * (2 * (motion.lift() + relay().go(1, ordinary().pitch).time()) + motion.gate());
  }
}
