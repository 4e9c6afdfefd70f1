package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the routes of one instruction's trips, and holds the instruction back until they are all
 * clear.
 */
final class Visits {
  /**
   * A trip that is wanted so long after the instruction's start.
   *
   * @param axes the axes along which it may leave; none for a mask's hop, which starts at that time
   */
  record Wish(Trip trip, int from, int to, List<Integer> axes, double after) {}

  /** A trip with its route. */
  record Booked(Wish wish, Trip.Route route, double start) {
    double arrival() {
      return start + route.approach();
    }
  }

  private static final double WAIT = 200 * Motion.MICROSECOND;

  private final Grid grid;
  private final Zones zones;
  private final Traffic traffic = new Traffic();

  Visits(Grid grid, Zones zones) {
    this.grid = grid;
    this.zones = zones;
  }

  void forgetBefore(double time) {
    traffic.forgetBefore(time);
  }

  /**
   * Books the trips at the first time from {@code earliest} on that suits them all, and returns
   * that time.
   */
  double book(List<Wish> wishes, double earliest, List<Booked> booked) {
    List<List<Trip.Route>> routes = wishes.stream().map(this::routes).toList();
    for (int waits = 0; ; waits++) {
      double begin = earliest + waits * WAIT;
      List<Routine.Claim> claims = new ArrayList<>();
      booked.clear();
      if (fit(wishes, routes, begin, booked, claims)) {
        traffic.take(claims);
        return begin;
      }
    }
  }

  /**
   * Two parts of one ancilla can always leave by opposite corridors, so some choice fits an empty
   * floor.
   */
  private boolean fit(
      List<Wish> wishes,
      List<List<Trip.Route>> routes,
      double begin,
      List<Booked> booked,
      List<Routine.Claim> claims) {
    int next = booked.size();
    if (next == wishes.size()) {
      return true;
    }
    Wish wish = wishes.get(next);
    int before = claims.size();
    for (Trip.Route route : routes.get(next)) {
      double start = begin + wish.after() - (wish.axes().isEmpty() ? 0 : route.approach());
      List<Routine.Claim> own = Traffic.claims(route.routine(), zones.all.get(wish.from()), start);
      if (traffic.isFree(own) && !Traffic.meet(own, claims)) {
        booked.add(new Booked(wish, route, start));
        claims.addAll(own);
        if (fit(wishes, routes, begin, booked, claims)) {
          return true;
        }
        booked.remove(next);
        claims.subList(before, claims.size()).clear();
      }
    }
    return false;
  }

  private List<Trip.Route> routes(Wish wish) {
    if (wish.axes().isEmpty()) {
      return List.of(wish.trip().hop(grid));
    }
    int down = wish.to() / grid.columns() - wish.from() / grid.columns();
    int right = wish.to() % grid.columns() - wish.from() % grid.columns();
    return wish.axes().stream()
        .flatMap(
            axis ->
                IntStream.range(0, 4)
                    .mapToObj(
                        sides ->
                            wish.trip()
                                .route(
                                    grid, down, right, new Trip.Way(axis, sides / 2, sides % 2))))
        .sorted(Comparator.comparingDouble(Trip.Route::approach))
        .toList();
  }
}
