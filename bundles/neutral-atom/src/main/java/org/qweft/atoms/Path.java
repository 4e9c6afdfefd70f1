package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stops of a convoy of one or two loads that moves along one axis at a time. In a corridor or a
 * street its lines are closed up to one unit, so those need only a sixth of its width.
 */
final class Path {
  final List<List<Routine.Goal>> stops = new ArrayList<>();

  Path(List<Routine.Goal> start) {
    stops.add(start);
  }

  List<Routine.Goal> last() {
    return stops.get(stops.size() - 1);
  }

  /** Steps into the lanes above and left of the sites, where it passes the atoms that lie there. */
  Path intoLanes() {
    stops.add(last().stream().map(load -> load.shifted(-1, -1)).toList());
    return this;
  }

  /**
   * Moves until its lines along that axis lie closed up from that place on. Two loads' lines
   * alternate.
   */
  Path closeUp(int axis, int place) {
    List<Routine.Goal> loads = last();
    stops.add(
        IntStream.range(0, loads.size())
            .mapToObj(
                load -> {
                  int others = loads.size() == 1 ? 0 : loads.get(1 - load).along(axis).length;
                  return loads
                      .get(load)
                      .with(
                          axis,
                          IntStream.range(0, loads.get(load).along(axis).length)
                              .map(line -> place + line + Math.min(line + load, others))
                              .toArray());
                })
            .toList());
    return this;
  }

  /** Moves until its lines along that axis lie as those of the goals do. */
  Path to(int axis, List<Routine.Goal> goals) {
    List<Routine.Goal> loads = last();
    stops.add(
        IntStream.range(0, loads.size())
            .mapToObj(load -> loads.get(load).with(axis, goals.get(load).along(axis)))
            .toList());
    return this;
  }

  /** The units that it takes along that axis when it is closed up. */
  int closedUp(int axis) {
    return last().stream().mapToInt(load -> load.along(axis).length).sum();
  }
}
