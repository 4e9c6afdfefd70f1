package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductMap;

/**
 * Carries a block's data, or the part of an ancilla's that maps into another block, to that block
 * for one layer of CNOTs, and back. Each quarter of the data rides in an AOD of its own.
 *
 * @param homes the lines that are carried
 * @param docks the sites of their partners, in the other zone's own places
 * @param controls whether the carried atoms are the controls
 * @param readout the basis that they are read in on the way back, or empty
 */
record Trip(List<Routine.Goal> homes, List<Routine.Goal> docks, boolean controls, String readout) {

  /**
   * One of the eight ways: the axis along which the convoy leaves and then approaches, and which
   * corridors it takes.
   */
  record Way(int exitAxis, int exitSide, int entrySide) {}

  /** The trip of some quarters. */
  static Trip of(ProductMap map, Block from, Block to, List<Integer> sectors, String readout) {
    List<Routine.Goal> homes = new ArrayList<>();
    List<Routine.Goal> docks = new ArrayList<>();
    for (int sector : sectors) {
      int[][] own = new int[2][];
      int[][] other = new int[2][];
      for (int axis = 0; axis < 2; axis++) {
        List<Integer> image =
            Block.holdsChecks(sector, axis)
                ? map.factors().get(axis).checks()
                : map.factors().get(axis).bits();
        int[] sources = from.places(sector, axis);
        int[] targets = to.places(sector, axis);
        own[axis] =
            IntStream.range(0, image.size())
                .filter(line -> image.get(line) >= 0)
                .map(line -> sources[line])
                .sorted()
                .toArray();
        other[axis] =
            image.stream()
                .filter(line -> line >= 0)
                .mapToInt(line -> targets[line])
                .sorted()
                .toArray();
      }
      if (own[0].length * own[1].length > 0) {
        homes.add(new Routine.Goal(homes.size(), own[1], own[0]));
        docks.add(new Routine.Goal(docks.size(), other[1], other[0]));
      }
    }
    return new Trip(homes, docks, map.basis() == Basis.X, readout);
  }

  /**
   * By the corridors, from one zone to another. There is none if the convoy is too long for that
   * way, or if another way is the same.
   */
  Optional<Route> route(Grid grid, int from, int to, Way way) {
    int exit = way.exitAxis();
    int other = 1 - exit;
    int lane = grid.lane(from, exit, way.exitSide());
    IntBinaryOperator local = (axis, place) -> place - grid.origin(from, axis);
    List<Routine.Goal> goals = goals(grid, from, to);
    Path path = new Path(homes).intoLanes().closeUp(exit, local.applyAsInt(exit, lane));
    boolean isNear = grid.inOneDistrict(from, to);
    if ((isNear || exit == 0)
        && (lane == grid.lane(to, exit, 0) || lane == grid.lane(to, exit, 1))) {
      return Optional.of(path)
          .filter(any -> way.entrySide() == 0)
          .map(own -> new Route(this, grid, own.to(other, goals).to(exit, goals).stops, from));
    } else if (!grid.admits(path.closedUp(other))) {
      return Optional.empty();
    } else if (isNear) {
      path.closeUp(other, local.applyAsInt(other, grid.lane(to, other, way.entrySide())))
          .to(exit, goals)
          .to(other, goals);
      return Optional.of(new Route(this, grid, path.stops, from));
    }
    // To the corridor between the districts, and from there as if it had left along the rows.
    int border = grid.border(from, to);
    if (exit == 0 && lane != border) {
      path.closeUp(1, local.applyAsInt(1, grid.lane(from, 1, way.entrySide())));
    }
    if (exit == 1 || lane != border) {
      path.closeUp(0, local.applyAsInt(0, border));
    }
    path.closeUp(1, local.applyAsInt(1, grid.lane(to, 1, way.entrySide())))
        .to(0, goals)
        .to(1, goals);
    return Optional.of(new Route(this, grid, path.stops, from));
  }

  /** Straight to the zone on the left. */
  Route hop(Grid grid, int from) {
    return new Route(
        this, grid, new Path(homes).intoLanes().to(1, goals(grid, from, from - 1)).stops, from);
  }

  /** The lanes beside the partners, counted from the first atom of the convoy's own zone. */
  private List<Routine.Goal> goals(Grid grid, int from, int to) {
    return docks.stream()
        .map(
            dock ->
                dock.shifted(
                    grid.origin(to, 1) - grid.origin(from, 1) - 1,
                    grid.origin(to, 0) - grid.origin(from, 0) - 1))
        .toList();
  }
}
