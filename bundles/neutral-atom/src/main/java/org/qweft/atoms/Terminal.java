package org.qweft.atoms;

import java.util.List;
import java.util.stream.Stream;

/**
 * A place where a convoy is picked up or set down, with its way from there to the spine.
 *
 * @param rest its loads as they lie there, at places on the lot
 * @param onSites whether they lie on sites, so that the convoy must first step into the lanes
 */
record Terminal(List<Routine.Goal> rest, boolean onSites, List<Terminal.Turn> way) {
  /** A move into the corridor or the street that lies at that place along the axis. */
  record Turn(int axis, int place, boolean hasLanes) {}

  /** On into a corridor. */
  Terminal then(int axis, int place) {
    return with(new Turn(axis, place, false));
  }

  /** On into the street that begins at that site. */
  Terminal toStreet(int axis, long site) {
    return with(new Turn(axis, Math.toIntExact(Routine.SITE * site) + Grid.KERB, true));
  }

  private Terminal with(Turn turn) {
    return new Terminal(rest, onSites, Stream.concat(way.stream(), Stream.of(turn)).toList());
  }

  Terminal toSpine() {
    return toStreet(1, 0);
  }

  Terminal shifted(int right, int down) {
    return new Terminal(
        rest.stream().map(load -> load.shifted(right, down)).toList(),
        onSites,
        way.stream()
            .map(
                turn ->
                    new Turn(
                        turn.axis(),
                        turn.place() + (turn.axis() == 0 ? down : right),
                        turn.hasLanes()))
            .toList());
  }

  /**
   * The data of a block in that zone. They leave along that axis, into the corridor before the
   * zone.
   */
  static Terminal of(Grid grid, int zone, List<Routine.Goal> halves, int axis) {
    return new Terminal(halves, true, List.of())
        .shifted(grid.origin(zone, 1), grid.origin(zone, 0))
        .then(axis, grid.lane(zone, axis, 0));
  }

  /** In each street it keeps to the lane that begins so many units in. */
  Path outward(int lane) {
    Path path = onSites ? new Path(rest).intoLanes() : new Path(rest);
    way.forEach(turn -> path.closeUp(turn.axis(), turn.place() + (turn.hasLanes() ? lane : 0)));
    return path;
  }
}
