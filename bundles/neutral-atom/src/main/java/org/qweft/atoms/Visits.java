package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the routes of one instruction's trips. A convoy sets out early or comes back late where a
 * corridor is taken, and the instruction is held back only if that does not help.
 */
final class Visits {
  /**
   * A trip that is wanted at the door so long after the instruction's start.
   *
   * @param axes the axes along which it may leave
   */
  record Wish(Trip trip, int from, int to, List<Integer> axes, double after) {}

  /** A trip with its route, and how long it waits at the door before and after its visit. */
  record Booked(Wish wish, Route route, double arrival, double before, double after) {
    double start() {
      return arrival - before - route.approach();
    }
  }

  /** Books more that must come before the trips, given when the first of them starts. */
  interface Prelude {
    boolean fit(double departure, List<Traffic.Claim> claims);
  }

  /** A route, with what is known of when its parts are clear. */
  private record Tried(
      Route route,
      Traffic.Trial outward,
      Traffic.Trial door,
      Traffic.Trial inside,
      Traffic.Trial homeward) {}

  private static final double WAIT = 200 * Motion.MICROSECOND;

  /** A convoy waits at a door for at most this many times its longest approach. */
  private static final double PATIENCE = 1.5;

  private final Grid grid;
  private final Traffic traffic;
  private final double longestWait;
  private final double step;

  Visits(Grid grid, Traffic traffic) {
    this.grid = grid;
    this.traffic = traffic;
    step = WAIT * grid.motion().turns();
    longestWait = PATIENCE * grid.crossing().time() + grid.visit();
  }

  /**
   * Books the trips at the first time from {@code earliest} on that suits them all, and returns
   * that time. None sets out before {@code ready}.
   */
  double book(
      List<Wish> wishes, double earliest, double ready, Prelude prelude, List<Booked> booked) {
    List<List<Tried>> routes = wishes.stream().map(this::routes).toList();
    double first = Math.max(earliest, ready);
    for (int waits = 0; ; waits++) {
      double begin = first + waits * step;
      List<Traffic.Claim> claims = new ArrayList<>();
      booked.clear();
      if (fit(wishes, routes, begin, ready, booked, claims)
          && prelude.fit(booked.stream().mapToDouble(Booked::start).min().orElse(begin), claims)) {
        traffic.take(claims);
        return begin;
      }
      if (begin > Math.max(first, traffic.clear()) + 10 * longestWait) {
        throw new IllegalStateException(
            "an instruction's convoys block one another on an empty floor");
      }
    }
  }

  private boolean fit(
      List<Wish> wishes,
      List<List<Tried>> routes,
      double begin,
      double ready,
      List<Booked> booked,
      List<Traffic.Claim> claims) {
    int next = booked.size();
    if (next == wishes.size()) {
      return true;
    }
    Wish wish = wishes.get(next);
    int before = claims.size();
    List<Booked> options = new ArrayList<>();
    for (Tried route : routes.get(next)) {
      timed(wish, route, begin + wish.after(), ready, claims).ifPresent(options::add);
    }
    // A convoy at a door is in the way of others.
    options.sort(
        Comparator.comparingDouble(
            option -> option.route().approach() + option.before() + option.after()));
    for (Booked option : options) {
      booked.add(option);
      claim(option, claims);
      if (fit(wishes, routes, begin, ready, booked, claims)) {
        return true;
      }
      booked.remove(next);
      claims.subList(before, claims.size()).clear();
    }
    return false;
  }

  /** The route with the least waits that clear it. */
  private Optional<Booked> timed(
      Wish wish, Tried tried, double arrival, double ready, List<Traffic.Claim> claims) {
    Route route = tried.route();
    double leaving = arrival + Route.duration(route.inside);
    double room = Math.min(longestWait, arrival - route.approach() - ready + Zones.SLACK);
    if (room < 0 || !tried.inside().isFree(arrival, claims)) {
      return Optional.empty();
    }
    double before = 0;
    while (!tried.outward().isFree(arrival - before - route.approach(), claims)) {
      before += step;
      if (before > room || !tried.door().isFree(arrival - before, claims)) {
        return Optional.empty();
      }
    }
    double after = 0;
    while (!tried.homeward().isFree(leaving + after, claims)) {
      if (after > longestWait || !tried.door().isFree(leaving + after, claims)) {
        return Optional.empty();
      }
      after += step;
    }
    return Optional.of(new Booked(wish, route, arrival, before, after));
  }

  private static void claim(Booked trip, List<Traffic.Claim> claims) {
    Route route = trip.route();
    double time = trip.start();
    for (List<Traffic.Claim> part :
        List.of(
            route.outward,
            route.waiting(trip.before()),
            route.inside,
            route.waiting(trip.after()),
            route.homeward)) {
      for (Traffic.Claim claim : part) {
        claims.add(claim.later(time));
      }
      time += Route.duration(part);
    }
  }

  /** A mask's hop to the zone on its left, as late as it can be between those starts. */
  Optional<Booked> hop(
      Route route, Wish wish, double earliest, double latest, List<Traffic.Claim> claims) {
    for (double start = latest;
        start >= Math.max(earliest - Zones.SLACK, latest - longestWait);
        start -= step) {
      Booked trip = new Booked(wish, route, start + route.approach(), 0, 0);
      List<Traffic.Claim> own = new ArrayList<>();
      claim(trip, own);
      if (traffic.new Trial(own).isFree(0, claims)) {
        claims.addAll(own);
        return Optional.of(trip);
      }
    }
    return Optional.empty();
  }

  private List<Tried> routes(Wish wish) {

    return wish.axes().stream()
        .flatMap(
            axis ->
                IntStream.range(0, 4)
                    .mapToObj(
                        sides ->
                            wish.trip()
                                .route(
                                    grid,
                                    wish.from(),
                                    wish.to(),
                                    new Trip.Way(axis, sides / 2, sides % 2))))
        .flatMap(Optional::stream)
        .map(
            route ->
                new Tried(
                    route,
                    traffic.new Trial(route.outward),
                    traffic.new Trial(route.waiting(step)),
                    traffic.new Trial(route.inside),
                    traffic.new Trial(route.homeward)))
        .toList();
  }
}
