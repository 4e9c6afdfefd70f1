package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.moves.MovePlan;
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

  /** The trip of some quarters, in the AODs from {@code firstAod} on. */
  static Trip of(
      ProductMap map, Block from, Block to, List<Integer> sectors, int firstAod, String readout) {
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
        homes.add(new Routine.Goal(firstAod + homes.size(), own[1], own[0]));
        docks.add(new Routine.Goal(firstAod + docks.size(), other[1], other[0]));
      }
    }
    return new Trip(homes, docks, map.basis() == Basis.X, readout);
  }

  /** By the corridors, to the zone so many rows down and columns across. */
  Route route(Grid grid, int down, int right, Way way, MovePlan.Zone zone) {
    int pitch = Routine.SITE * grid.pitch();
    int[] offset = {down * pitch, right * pitch};
    int toCorridor = -Routine.SITE * (grid.corridor() + grid.margin() - 1);
    int exit = way.exitAxis();
    int entry = 1 - exit;
    List<List<Routine.Goal>> stops = new ArrayList<>();
    stops.add(homes);
    stops.add(homes.stream().map(home -> home.shifted(-1, -1)).toList());
    extend(stops, exit, toCorridor + way.exitSide() * pitch);
    extend(stops, entry, offset[entry] + toCorridor + way.entrySide() * pitch);
    extend(stops, exit, offset[exit]);
    extend(stops, entry, offset[entry]);
    return new Route(this, grid.motion(), stops, zone);
  }

  /** Straight to the zone on the left. */
  Route hop(Grid grid, MovePlan.Zone zone) {
    List<List<Routine.Goal>> stops =
        new ArrayList<>(List.of(homes, homes.stream().map(home -> home.shifted(-1, -1)).toList()));
    extend(stops, 1, -Routine.SITE * grid.pitch());
    return new Route(this, grid.motion(), stops, zone);
  }

  /** Moves along one axis, until the lines lie as their partners would that far away. */
  private void extend(List<List<Routine.Goal>> stops, int axis, int offset) {
    List<Routine.Goal> last = stops.get(stops.size() - 1);
    stops.add(
        IntStream.range(0, last.size())
            .mapToObj(
                i ->
                    last.get(i)
                        .with(
                            axis,
                            Arrays.stream(docks.get(i).along(axis))
                                .map(place -> place + offset - 1)
                                .toArray()))
            .toList());
  }
}
