package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * One way for a convoy to another zone and back. It may wait at that zone's door, before its visit
 * and after it.
 */
final class Route {
  private final Trip trip;
  private final Motion motion;
  private final List<List<Routine.Goal>> stops;
  private final int door;

  /** The room that the convoy takes at each stop, on the floor. */
  private final List<MovePlan.Box> boxes;

  /**
   * The room of the way there, of the visit and of the way back. Each counts from its own start.
   */
  final List<Traffic.Claim> outward = new ArrayList<>();

  final List<Traffic.Claim> inside = new ArrayList<>();
  final List<Traffic.Claim> homeward = new ArrayList<>();

  /** The last two stops are the door and the place of the pulse. */
  Route(Trip trip, Motion motion, List<List<Routine.Goal>> stops, MovePlan.Zone home) {
    this.trip = trip;
    this.motion = motion;
    this.stops = stops;
    door = stops.size() - 2;
    boxes =
        stops.stream()
            .map(Routine::around)
            .map(
                box ->
                    new MovePlan.Box(
                        box.left() + home.x(),
                        box.top() + home.y(),
                        box.right() + home.x(),
                        box.bottom() + home.y()))
            .toList();
    add(outward, 0, 0, motion.transfer());
    for (int stop = 0; stop < door; stop++) {
      go(outward, stop, stop + 1);
      go(homeward, door - stop, door - stop - 1);
    }
    add(homeward, 0, 0, motion.transfer());
    go(inside, door, door + 1);
    add(inside, door + 1, door + 1, motion.gate());
    go(inside, door + 1, door);
    add(inside, door, door, readout());
  }

  private double readout() {
    return trip.readout().isEmpty() ? 0 : motion.readout();
  }

  private void go(List<Traffic.Claim> part, int from, int to) {
    add(part, from, to, motion.move(Routine.longest(stops.get(from), stops.get(to))));
  }

  private void add(List<Traffic.Claim> part, int from, int to, double time) {
    if (time > 0) {
      part.add(
          new Traffic.Claim(boxes.get(from), boxes.get(to), duration(part), duration(part) + time));
    }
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
    return duration(inside) - readout();
  }

  List<Traffic.Claim> waiting(double time) {
    return List.of(new Traffic.Claim(boxes.get(door), boxes.get(door), 0, time));
  }

  Routine write(double before, double after) {
    Routine out = new Routine(motion);
    out.pick(trip.homes());
    stops.subList(1, door + 1).forEach(out::move);
    out.pause(before);
    out.move(stops.get(door + 1));
    out.cnot(trip.controls() ? trip.homes().stream().map(Routine.Goal::aod).toList() : List.of());
    out.move(stops.get(door));
    if (!trip.readout().isEmpty()) {
      out.on(Move.Kind.READOUT, motion.readout(), trip.readout(), stops.get(door));
    }
    out.pause(after);
    for (int stop = door - 1; stop >= 0; stop--) {
      out.move(stops.get(stop));
    }
    out.drop();
    return out;
  }
}
