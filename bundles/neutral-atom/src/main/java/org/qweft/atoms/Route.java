package org.qweft.atoms;

import java.util.List;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * One way for a convoy to another zone and back. It may wait at that zone's door, before its visit
 * and after it.
 */
final class Route {
  private final Trip trip;
  private final Grid grid;
  private final List<List<Routine.Goal>> stops;

  /**
   * The room of the way there, of the visit and of the way back. Each counts from its own start.
   */
  final List<Traffic.Claim> outward;

  final List<Traffic.Claim> inside;
  final List<Traffic.Claim> homeward;
  private final MovePlan.Box door;

  /**
   * How many operations the routine has when the convoy has reached the door, and when it leaves
   * it.
   */
  private int arrived;

  private int leaving;

  /**
   * The last two stops are the door and the place of the pulse. They count from the zone's first
   * atom.
   */
  Route(Trip trip, Grid grid, List<List<Routine.Goal>> stops, int zone) {
    this.trip = trip;
    this.grid = grid;
    this.stops = stops;
    int x = grid.origin(zone, 1);
    int y = grid.origin(zone, 0);
    Routine plain = write(0, 0, false);
    outward = plain.claims(0, arrived, x, y);
    inside = plain.claims(arrived, leaving, x, y);
    homeward = plain.claims(leaving, plain.size(), x, y);
    door = Routine.around(stops.get(stops.size() - 2), x, y);
  }

  static double duration(List<Traffic.Claim> part) {
    return part.isEmpty() ? 0 : part.get(part.size() - 1).until();
  }

  /** From the pick-up to the door. */
  double approach() {
    return duration(outward);
  }

  /** How long the other zone is kept still. */
  double visit() {
    return duration(inside) - (trip.readout().isEmpty() ? 0 : grid.motion().readout());
  }

  List<Traffic.Claim> waiting(double time) {
    return List.of(new Traffic.Claim(door, door, 0, time, Double.POSITIVE_INFINITY));
  }

  /** With {@code isGuarded}, its pulse needs the first condition. */
  Routine write(double before, double after, boolean isGuarded) {
    int atDoor = stops.size() - 2;
    Routine out = new Routine(grid.motion(), grid.stride());
    out.pick(trip.homes());
    stops.subList(1, atDoor + 1).forEach(out::move);
    arrived = out.size();
    out.pause(before);
    out.move(stops.get(atDoor + 1));
    out.when(isGuarded ? 0 : Action.NONE);
    out.cnot(trip.controls() ? trip.homes().stream().map(Routine.Goal::aod).toList() : List.of());
    out.move(stops.get(atDoor));
    if (!trip.readout().isEmpty()) {
      out.on(Move.Kind.READOUT, grid.motion().readout(), trip.readout(), stops.get(atDoor));
    }
    out.pause(after);
    leaving = out.size();
    for (int stop = atDoor - 1; stop >= 0; stop--) {
      out.move(stops.get(stop));
    }
    out.drop();
    return out;
  }
}
