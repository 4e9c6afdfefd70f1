package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.moves.Move;

/**
 * The flights between a floor's slots and its aprons. A patch comes in along its row and leaves up
 * its column, in the lanes between the atoms. Places count from the first slot's first atom, except
 * those of terminals and of fresh atoms, which are the lot's.
 */
final class Aprons {
  /** The spot of a slot's patch in one of the aprons' queues, behind so many others. */
  record Spot(int slot, int queue, int depth) {}

  private final PatchAtoms atoms;
  private final SlotFloor floor;
  private final Lot lot;
  private final Motion motion;

  /** Whether a patch has an atom at each crossing of its lines, which lie half a site apart. */
  private final boolean[][] filled;

  Aprons(PatchAtoms atoms, Lot lot) {
    this.atoms = atoms;
    this.lot = lot;
    floor = lot.slots.orElseThrow();
    motion = atoms.motion.motion();
    filled = new boolean[floor.spot()][floor.spot()];
    for (Routine.Goal grid : atoms.all(List.of(0))) {
      Arrays.stream(grid.ys())
          .forEach(
              y ->
                  Arrays.stream(grid.xs())
                      .forEach(
                          x -> filled[y / PatchAtoms.HALF + 1][x / PatchAtoms.HALF + 1] = true));
    }
  }

  /**
   * The convoys that come in, each from left to right. The patch that goes farthest waits in front.
   */
  List<List<Spot>> inward(Collection<Integer> slots) {
    return queues(
        slots,
        slot -> 2 * atoms.floor.row(slot) + (atoms.floor.fromRight(slot) ? 1 : 0),
        atoms.floor::fromRight);
  }

  /** The convoys that leave, each from top to bottom. */
  List<List<Spot>> outward(Collection<Integer> slots) {
    return queues(slots, atoms.floor::column, slot -> false);
  }

  private static List<List<Spot>> queues(
      Collection<Integer> slots, Function<Integer, Integer> queue, IntPredicate firstInFront) {
    return slots.stream()
        .sorted()
        .collect(Collectors.groupingBy(queue, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            own ->
                IntStream.range(0, own.size())
                    .mapToObj(
                        i ->
                            new Spot(
                                own.get(i),
                                queue.apply(own.get(i)),
                                firstInFront.test(own.get(i)) ? i : own.size() - 1 - i))
                    .toList())
        .toList();
  }

  /**
   * Some lines of the slot's patch, as they lie on its spot: closed up along that axis, and in a
   * lane along the other.
   */
  private Routine.Goal onSpot(Routine.Goal lines, Spot spot, int axis) {
    int first =
        axis == 1 && atoms.floor.fromRight(spot.slot())
            ? atoms.pitch * atoms.floor.columns()
                + spot.depth() * floor.spot()
                - Routine.SITE
                + Grid.KERB
            : -SlotFloor.CLEARANCE - (spot.depth() + 1) * floor.spot();
    int corner =
        atoms.pitch * (axis == 0 ? atoms.floor.row(spot.slot()) : atoms.floor.column(spot.slot()));
    return lines
        .shifted(axis - 1, -axis)
        .with(
            axis,
            Arrays.stream(lines.along(axis))
                .map(line -> first + 1 + (line - corner) / PatchAtoms.HALF)
                .toArray());
  }

  private Terminal terminal(Spot spot, int distance, int axis) {
    return new Terminal(
            atoms.core(spot.slot(), distance).stream()
                .map(half -> onSpot(half, spot, axis))
                .toList(),
            false,
            List.of())
        .shifted(Routine.SITE * floor.left(), Routine.SITE * floor.top());
  }

  /** Where a core of that distance is set down for its slot. */
  Terminal entrance(Spot spot, int distance) {
    Terminal place = terminal(spot, distance, 1);
    return (atoms.floor.fromRight(spot.slot())
            ? place.toStreet(1, floor.rightStreet()).toStreet(0, lot.lowStreet)
            : place)
        .toSpine();
  }

  /** Where the core of a patch that has left its slot is picked up. */
  Terminal exit(Spot spot) {
    return terminal(spot, atoms.code.d, 0)
        .then(0, Routine.SITE * (floor.above() - lot.grid.corridor) + Grid.KERB)
        .toSpine();
  }

  /** Fresh atoms complete each patch, of which a core of the given distance has come. */
  Routine complete(List<List<Spot>> convoys, ToIntFunction<Integer> distance) {
    return new Routine(motion)
        .on(
            Move.Kind.FILL,
            0,
            "",
            convoys.stream()
                .flatMap(List::stream)
                .flatMap(
                    spot ->
                        atoms.aroundCore(spot.slot(), distance.applyAsInt(spot.slot())).stream()
                            .map(
                                part ->
                                    onSpot(part, spot, 1)
                                        .shifted(
                                            Routine.SITE * floor.left(),
                                            Routine.SITE * floor.top())))
                .toList());
  }

  Routine flyIn(List<List<Spot>> convoys) {
    int[] lines =
        IntStream.range(-1, floor.spot() - 1).map(line -> line * PatchAtoms.HALF).toArray();
    List<Routine.Goal> homes = loads(convoys, lines, 1, false);
    List<Routine.Goal> spots = loads(convoys, lines, 1, true);
    Routine out = new Routine(motion, atoms.motion.stride());
    out.pick(
        spots,
        part -> {
          Routine.Goal whole = spots.get(part.aod());
          return part.count(
              (x, y) ->
                  filled[Arrays.binarySearch(whole.ys(), y)][
                      Arrays.binarySearch(whole.xs(), x) % floor.spot()]);
        });
    out.move(homes.stream().map(home -> home.shifted(0, -1)).toList());
    out.move(homes);
    out.drop();
    return out;
  }

  /** The outer checks stay behind. */
  Routine flyOut(List<List<Spot>> convoys) {
    int[] lines =
        IntStream.range(0, floor.spot() - 2).map(line -> line * PatchAtoms.HALF).toArray();
    List<Routine.Goal> homes = loads(convoys, lines, 0, false);
    Routine out = new Routine(motion, atoms.motion.stride());
    out.pick(homes, part -> part.count((x, y) -> (x - y) % Routine.SITE == 0));
    out.move(homes.stream().map(home -> home.shifted(-1, 0)).toList());
    out.move(loads(convoys, lines, 0, true));
    out.drop();
    return out;
  }

  /** Those lines of each patch of each convoy, which lie one after the other along the axis. */
  private List<Routine.Goal> loads(
      List<List<Spot>> convoys, int[] lines, int axis, boolean onSpots) {
    List<Routine.Goal> loads = new ArrayList<>();
    for (List<Spot> convoy : convoys) {
      List<Routine.Goal> patches =
          convoy.stream()
              .map(
                  spot -> {
                    Routine.Goal home =
                        new Routine.Goal(loads.size(), lines, lines)
                            .shifted(
                                atoms.pitch * atoms.floor.column(spot.slot()),
                                atoms.pitch * atoms.floor.row(spot.slot()));
                    return onSpots ? onSpot(home, spot, axis) : home;
                  })
              .toList();
      loads.add(
          patches
              .get(0)
              .with(
                  axis,
                  patches.stream()
                      .flatMapToInt(patch -> Arrays.stream(patch.along(axis)))
                      .toArray()));
    }
    return loads;
  }
}
