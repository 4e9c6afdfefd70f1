package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;

/**
 * Plans the journeys on a lot's streets: of magic states from their factories, of patches between a
 * port and the slots, and of spare atoms from the reservoir. A convoy sets out so as to arrive just
 * in time, or earlier where the streets are taken.
 */
final class Courier {
  /**
   * A patch or a block on its way.
   *
   * @param feeder the number of the machine that it is taken over from, or -1
   * @param cargo as {@link Action.Event} has it
   * @param queue parcels of one queue share a way with no room to pass, so they keep their order
   */
  record Parcel(Terminal from, Terminal to, int feeder, List<Integer> cargo, int queue) {
    Parcel(Terminal from, Terminal to) {
      this(from, to, -1, List.of(), 0);
    }

    Parcel inQueue(int other) {
      return new Parcel(from, to, feeder, cargo, other);
    }
  }

  /** A journey, with the time from its start until it turns off the street to its goal. */
  private record Journey(
      Routine routine, List<Traffic.Claim> claims, double entering, int aods, int queue) {}

  private record Booking(Journey journey, double departure) {
    List<Traffic.Claim> claims() {
      return journey.claims().stream().map(claim -> claim.later(departure)).toList();
    }

    double arrival() {
      return departure + journey.routine().duration();
    }
  }

  /** A convoy whose way is taken tries again this part of a headway later. */
  private static final double STEP = 0.25;

  /** So often are late convoys planned again from an earlier start. */
  private static final int TRIES = 3;

  private final Script script;
  private final Lot lot;
  private final Traffic traffic;
  private final Motion motion;
  private final long aods;
  private final NavigableMap<Double, List<Booking>> byDeparture = new TreeMap<>();
  private double longest;

  /** Convoys take the lanes in turn. */
  private long sent;

  /**
   * The times from which and until which the streets are this stretch's, between those of the
   * bodies that it calls.
   */
  private final List<double[]> windows = new ArrayList<>();

  private final boolean isFirst;
  private double open;
  private double lastDeparture;
  private double lastArrival;

  /** In the machine's first stretch, convoys may set out before time 0. */
  Courier(Script script, Traffic traffic, boolean isFirst) {
    this.script = script;
    this.isFirst = isFirst;
    open = isFirst ? Double.NEGATIVE_INFINITY : 0;
    lot = script.lot;
    this.traffic = traffic;
    motion = lot.array.patchMotion();
    aods = lot.streetAods();
  }

  /**
   * Sends the parcels. Returns when the last has arrived.
   *
   * @param given when they can leave
   * @param vacant when they can turn off the street to their goals
   */
  double send(List<Parcel> parcels, double given, double vacant, double due, String label) {
    double ready = Math.max(given, open);
    List<Journey> journeys = parcels.stream().map(parcel -> journey(parcel, false)).toList();
    double time = journeys.stream().mapToDouble(own -> own.routine().duration()).max().orElse(0);
    double start = Math.max(ready, due - time - lot.queue(parcels.size(), time));
    List<Booking> bookings = book(journeys, start, vacant);
    for (int tries = 1; tries < TRIES && end(bookings) > due && start > ready; tries++) {
      start = Math.max(ready, start - (end(bookings) - due) - lot.headway());
      List<Booking> earlier = book(journeys, start, vacant);
      bookings = end(earlier) < end(bookings) ? earlier : bookings;
    }
    for (int i = 0; i < bookings.size(); i++) {
      keep(bookings.get(i), label, parcels.get(i).cargo());
      if (parcels.get(i).feeder() >= 0) {
        script.firstTakes.merge(
            parcels.get(i).feeder(), isFirst ? bookings.get(i).departure() : 0, Math::min);
      }
    }
    lastDeparture = bookings.stream().mapToDouble(Booking::departure).max().orElse(ready);
    return end(bookings);
  }

  /** When the last parcel of the latest sending sets out. */
  double lastDeparture() {
    return lastDeparture;
  }

  /** When all convoys so far have arrived. */
  double lastArrival() {
    return lastArrival;
  }

  /** Leaves the streets to another body for that time. */
  void close(double from, double until) {
    windows.add(new double[] {Math.max(0, open), from});
    open = until;
  }

  private static double end(List<Booking> bookings) {
    return bookings.stream().mapToDouble(Booking::arrival).max().orElse(Double.NEGATIVE_INFINITY);
  }

  /**
   * Sends each of those batches of spare atoms once in every refill time, in a stretch that ends
   * then. They take the gaps that all other traffic leaves, and are let go at their goals.
   */
  void reload(List<Parcel> batches, double end) {
    List<Journey> journeys =
        script.kept(
            List.of("spares", batches.size()),
            () -> batches.stream().map(batch -> journey(batch, true)).toList());
    close(end, end);
    windows.forEach(window -> reload(journeys, window[0], window[1]));
  }

  private void reload(List<Journey> journeys, double from, double until) {
    double period = lot.array.refill();
    double free = 0;
    for (double time = from + Math.min(period, until - from) / 2;
        time < until && !journeys.isEmpty();
        time = Math.max(time + period, free)) {
      Cancellation.check();
      free = time;
      for (Journey journey : journeys) {
        Booking booking = book(List.of(journey), free, free).get(0);
        if (booking.arrival() > until) {
          return;
        }
        keep(booking, "reload", List.of());
        free = booking.departure();
      }
    }
  }

  private Journey journey(Parcel parcel, boolean spare) {
    Routine out = new Routine(motion, lot.stride());
    if (spare || parcel.feeder() >= 0) {
      out.on(
          spare ? Move.Kind.FILL : Move.Kind.TAKE,
          0,
          spare ? "" : String.valueOf(parcel.feeder()),
          parcel.from().rest());
    }
    int lane = Routine.SITE * lot.lane * (int) (spare ? 0 : sent++ % lot.lanes());
    List<List<Routine.Goal>> outward = parcel.from().outward(lane).stops;
    List<List<Routine.Goal>> inward = parcel.to().outward(lane).stops;
    out.pick(outward.get(0));
    outward.subList(1, outward.size()).forEach(out::move);
    double entering = 0;
    for (int stop = inward.size() - 1; stop >= 0; stop--) {
      entering = stop == (parcel.to().onSites() ? 1 : 0) ? out.duration() : entering;
      out.move(inward.get(stop));
    }
    out.drop();
    if (spare) {
      out.clearRows(parcel.to().rest());
    }
    return new Journey(
        out,
        out.claims(0, out.size(), 0, 0),
        entering,
        Usage.of(out.moves()).aods(),
        parcel.queue());
  }

  private List<Booking> book(List<Journey> journeys, double start, double vacant) {
    List<Booking> bookings = new ArrayList<>();
    Traffic unkept = new Traffic();
    Map<Integer, Booking> lastInQueue = new HashMap<>();
    for (Journey journey : journeys) {
      double departure =
          Math.max(start, vacant + 2 * MemoryPlanner.NANOSECOND - journey.entering());
      Booking ahead = lastInQueue.get(journey.queue());
      if (ahead != null) {
        departure =
            Math.max(
                departure,
                Math.max(ahead.departure(), ahead.arrival() - journey.routine().duration()));
      }
      while (!unkept.isFree(journey.claims(), departure)
          || !traffic.isFree(journey.claims(), departure)
          || !hasAods(new Booking(journey, departure), bookings)) {
        departure += STEP * lot.array.headway(lot.lane);
      }
      Booking booking = new Booking(journey, departure);
      bookings.add(booking);
      lastInQueue.put(journey.queue(), booking);
      unkept.take(booking.claims());
    }
    return bookings;
  }

  /** The most AODs are in use at some departure, so only those moments are looked at. */
  private boolean hasAods(Booking wanted, List<Booking> unkept) {
    List<Booking> others =
        Stream.concat(
                byDeparture.subMap(wanted.departure() - longest, wanted.arrival()).values().stream()
                    .flatMap(List::stream),
                unkept.stream())
            .filter(
                other ->
                    other.departure() < wanted.arrival() && other.arrival() > wanted.departure())
            .toList();
    return others.stream()
        .mapToDouble(other -> Math.max(other.departure(), wanted.departure()))
        .allMatch(
            time ->
                wanted.journey().aods()
                        + others.stream()
                            .filter(other -> other.departure() <= time && other.arrival() > time)
                            .mapToInt(other -> other.journey().aods())
                            .sum()
                    <= aods);
  }

  private void keep(Booking booking, String label, List<Integer> cargo) {
    lastArrival = Math.max(lastArrival, booking.arrival());
    traffic.take(booking.claims());
    byDeparture.computeIfAbsent(booking.departure(), key -> new ArrayList<>()).add(booking);
    longest = Math.max(longest, booking.journey().routine().duration());
    Action.Part part =
        script.part(booking.journey().routine(), List.of(script.streets), List.of(), Action.NONE);
    script.add(
        new Action.Event(
            booking.departure(),
            script.streets,
            List.of(part),
            1,
            Action.NONE,
            cargo,
            label,
            script.line()));
  }
}
