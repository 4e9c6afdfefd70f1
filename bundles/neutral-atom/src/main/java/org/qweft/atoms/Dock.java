package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Transit;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;

/**
 * Takes the patches of a port's block apart for their journey, or puts them together after it. In
 * the block their lines along one axis are interleaved. So all close up along that axis, each patch
 * then goes to a spot of its own beside the others, and there closes up by itself.
 */
final class Dock {
  private final Motion motion;
  private final Grid grid;
  private final int zone;
  private final Block block;
  private final int axis;
  private final Path column;
  private final List<Path> patches = new ArrayList<>();

  /** For the block of so many patches in that zone, which are interleaved along that axis. */
  Dock(Grid grid, int zone, Block block, int axis, int count) {
    motion = grid.motion();
    this.grid = grid;
    this.zone = zone;
    this.block = block;
    this.axis = axis;
    column = new Path(block.halves()).intoLanes();
    int end = Routine.SITE * (column.closedUp(axis) - 1);
    int lines = column.closedUp(1 - axis);
    column.closeUp(axis, end - column.closedUp(axis));
    for (int patch = 0; patch < count; patch++) {
      List<Routine.Goal> own = new ArrayList<>();
      for (int half = 0; half < 2; half++) {
        int[] places = block.places(Block.DATA.get(half), axis);
        int[] rising = block.halves().get(half).along(axis);
        Routine.Goal all = column.last().get(half);
        int[] mine =
            IntStream.iterate(patch, line -> line < places.length, line -> line + count)
                .map(line -> all.along(axis)[Arrays.binarySearch(rising, places[line])])
                .sorted()
                .toArray();
        own.add(all.with(axis, mine).in(2 * patch + half));
      }
      patches.add(new Path(own).closeUp(1 - axis, patch * (lines + 2)).closeUp(axis, end - lines));
    }
  }

  /** Where that patch lies between the dock and the streets. */
  Terminal terminal(int patch) {
    Terminal spot =
        new Terminal(patches.get(patch).last(), false, List.of())
            .shifted(grid.origin(zone, 1), grid.origin(zone, 0));
    return (axis == 0 ? spot : spot.then(1, grid.lane(zone, 1, 1)))
        .then(0, grid.lane(zone, 0, 1))
        .toSpine();
  }

  /** The block's checks are let go, and its patches go to their spots. */
  Routine unload() {
    Routine out =
        new Routine(motion, stride(motion, grid.rooms.get(zone))).clearRows(block.checks());
    carry(out, column.stops);
    carry(out, together());
    return out;
  }

  /**
   * The way back. Fresh patches stand in for those with these numbers, which have not come, and
   * begin in that basis.
   */
  Routine load(List<Integer> missing, Basis basis) {
    Routine out = new Routine(motion, stride(motion, grid.rooms.get(zone)));
    missing.forEach(
        patch ->
            out.on(Move.Kind.FILL, 0, "", patches.get(patch).last())
                .on(Move.Kind.RESET, 0, basis.name(), patches.get(patch).last()));
    for (List<List<Routine.Goal>> stops : List.of(together(), column.stops)) {
      List<List<Routine.Goal>> back = new ArrayList<>(stops);
      Collections.reverse(back);
      carry(out, back);
    }
    return out.on(Move.Kind.FILL, 0, "", block.checks());
  }

  private List<List<Routine.Goal>> together() {
    return IntStream.range(0, patches.get(0).stops.size())
        .mapToObj(stop -> patches.stream().flatMap(path -> path.stops.get(stop).stream()).toList())
        .toList();
  }

  private static void carry(Routine out, List<List<Routine.Goal>> stops) {
    out.pick(stops.get(0));
    stops.subList(1, stops.size()).forEach(out::move);
    out.drop();
  }

  private static int length(Room room) {
    return Math.max(room.down().lines(), room.across().lines());
  }

  private static int breadth(Room room) {
    return Math.min(room.down().lines(), room.across().lines());
  }

  /** The sites that the spots take side by side. */
  private static double spots(Room room) {
    return Math.max(breadth(room), room.patches() * (breadth(room) + 2.0) / Routine.SITE);
  }

  private static double stride(Motion motion, Room room) {
    return motion.stride(length(room), Math.max(length(room), spots(room)) + 1);
  }

  /** A bound on either way, in a zone of that size. */
  static Transit transit(AtomArray array, Room room) {
    Motion motion = array.motion();
    Relay first = new Relay(motion, stride(motion, room)).go(0, length(room));
    Relay second =
        new Relay(motion, stride(motion, room))
            .go(1, spots(room))
            .go(0, (double) length(room) / Routine.SITE);
    return array.carrying(
        motion.lift() + 3 * motion.transfer() + first.time() + second.time(),
        4 + first.transfers() + second.transfers());
  }

  /** The AODs that it takes in such a zone. */
  static long aods(Motion motion, Room room) {
    double stride = stride(motion, room);
    return room.patches() == 0
        ? 0
        : 2
            * motion.tiles(breadth(room), stride)
            * Math.max(
                motion.tiles(length(room), stride),
                room.patches() * motion.tiles((double) length(room) / Routine.SITE, stride));
  }
}
