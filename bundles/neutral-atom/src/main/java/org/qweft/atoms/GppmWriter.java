package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductMap;
import org.qweft.gadgets.Ppm;

/** Makes a GPPM's ancilla and mask just in time, and sends the ancilla's parts to the blocks. */
final class GppmWriter {
  private final AtomArray array;
  private final Motion motion;
  private final Grid grid;
  private final Zones zones;
  private final Visits visits;

  GppmWriter(Works works, Zones zones) {
    array = works.array();
    grid = works.lot().grid;
    this.zones = zones;
    visits = new Visits(grid, works.traffic());
    motion = array.motion();
  }

  /** The quarters of the data that travel together. */
  static List<List<Integer>> convoys(Motion motion) {
    return motion.aods() == 2 ? List.of(Block.DATA) : Block.DATA.stream().map(List::of).toList();
  }

  /** A GPPM's blocks and trips, which do not depend on its place or its time. */
  record Pattern(
      Ppm ppm, Block ancilla, Optional<Block> mask, List<Trip> hops, List<List<Trip>> parts) {}

  Pattern pattern(Ppm ppm) {
    Block ancilla = Block.of(ppm.ancilla());
    Optional<ProductMap> masking = ppm.masks().stream().map(Ppm.Mask::map).findFirst();
    Optional<Block> mask = masking.map(map -> Block.of(map.from()));
    List<List<Trip>> parts = new ArrayList<>();
    for (ProductMap map : ppm.toBlocks()) {
      Block host = Block.of(map.to());
      parts.add(
          convoys(motion).stream()
              .map(sectors -> Trip.of(map, ancilla, host, sectors, ppm.basis().name()))
              .toList());
    }
    return new Pattern(
        ppm,
        ancilla,
        mask,
        masking.stream()
            .flatMap(
                map ->
                    convoys(motion).stream()
                        .map(sectors -> Trip.of(map, mask.orElseThrow(), ancilla, sectors, "")))
            .filter(trip -> !trip.homes().isEmpty())
            .toList(),
        parts);
  }

  /**
   * Returns when the GPPM's first block is visited: at {@code earliest}, unless something is late.
   */
  double write(Pattern pattern, int rounds, int factory, List<Integer> hosts, double earliest) {
    Block ancilla = pattern.ancilla();
    Basis basis = pattern.ppm().basis();
    double made =
        Math.max(
            zones.ready(factory) + making(ancilla, rounds),
            pattern
                .mask()
                .map(mask -> zones.ready(factory + 1) + making(mask, rounds))
                .orElse(0.0));
    // After its mask's hop, the ancilla runs a round while the mask is read out.
    double settling =
        pattern.mask().isEmpty() ? 0 : Math.max(zones.round(ancilla).duration(), motion.readout());
    double hopping = pattern.mask().isEmpty() ? 0 : grid.hop();
    List<Route> routes = pattern.hops().stream().map(trip -> trip.hop(grid, factory + 1)).toList();
    List<Visits.Booked> hops = new ArrayList<>();
    List<Visits.Booked> booked = new ArrayList<>();
    double begin =
        visits.book(
            wishes(pattern, factory, hosts),
            Math.max(earliest, hosts.stream().mapToDouble(zones::ready).max().orElseThrow()),
            made + hopping + settling,
            (departure, claims) ->
                fitHops(pattern, routes, factory, made, departure - settling, hops, claims),
            booked);
    double departure = booked.stream().mapToDouble(Visits.Booked::start).min().orElseThrow();
    double done = hops.isEmpty() ? departure : hops.get(0).start();
    make(ancilla, basis, rounds, factory, done);
    pattern
        .mask()
        .ifPresent(
            mask -> {
              make(mask, basis.other(), rounds, factory + 1, done);
              hops.forEach(
                  trip -> zones.run(factory + 1, trip.start(), trip.route().write(0, 0), "mask"));
              zones.busy(factory, zones.ready(factory + 1), 0);
              zones.run(
                  factory + 1,
                  zones.ready(factory + 1),
                  new Routine(motion)
                      .on(Move.Kind.READOUT, motion.readout(), basis.other().name(), mask.data()),
                  "mask");
              finishRounds(ancilla, 1, factory);
            });
    visit(booked, "gppm");
    readAtHome(pattern, factory, begin);
    return begin;
  }

  /** The ancilla's parts leave two at a time, and with one AOD each in two convoys. */
  private List<Visits.Wish> wishes(Pattern pattern, int factory, List<Integer> hosts) {
    double away =
        motion.readout()
            + 2
                * (hosts.stream().allMatch(host -> grid.inOneDistrict(factory, host))
                        ? grid.trip()
                        : grid.crossing())
                    .time();
    List<Visits.Wish> wishes = new ArrayList<>();
    for (int part = 0; part < hosts.size(); part++) {
      List<Trip> convoys = pattern.parts().get(part);
      for (int i = 0; i < convoys.size(); i++) {
        if (!convoys.get(i).homes().isEmpty()) {
          wishes.add(
              new Visits.Wish(
                  convoys.get(i),
                  factory,
                  hosts.get(part),
                  List.of(1 - pattern.ppm().spanning()),
                  Math.floor(part / 2.0) * (away + grid.visit()) + i * (grid.entering() + away)));
        }
      }
    }
    return wishes;
  }

  /** Books the mask's hops, last first, between those times. */
  private boolean fitHops(
      Pattern pattern,
      List<Route> routes,
      int factory,
      double from,
      double until,
      List<Visits.Booked> hops,
      List<Traffic.Claim> claims) {
    hops.clear();
    for (int i = routes.size() - 1; i >= 0; i--) {
      Visits.Wish wish = new Visits.Wish(pattern.hops().get(i), factory + 1, factory, List.of(), 0);
      double end = hops.isEmpty() ? until : hops.get(0).start();
      Optional<Visits.Booked> hop =
          visits.hop(routes.get(i), wish, from, end - grid.hop() / convoys(motion).size(), claims);
      if (hop.isEmpty()) {
        return false;
      }
      hops.add(0, hop.get());
    }
    return true;
  }

  /**
   * Runs booked trips. A host stands still from its first visit to its last, and then owes a round.
   */
  void visit(List<Visits.Booked> trips, String label) {
    Set<Integer> still = new HashSet<>();
    int from = trips.get(0).wish().from();
    zones.idleUntil(from, trips.stream().mapToDouble(Visits.Booked::start).min().orElseThrow());
    zones.hold(from, null, 0);
    for (Visits.Booked trip : trips) {
      if (still.add(trip.wish().to())) {
        zones.idleUntil(trip.wish().to(), trip.arrival());
      }
      zones.run(from, trip.start(), trip.route().write(trip.before(), trip.after()), label);
      zones.busy(trip.wish().to(), trip.arrival() + trip.route().visit(), 1);
    }
  }

  /** The qubits on the lines of the ancilla's added checks have no partner in any block. */
  private void readAtHome(Pattern pattern, int factory, double time) {
    Ppm ppm = pattern.ppm();
    int axis = ppm.spanning();
    int[] places = pattern.ancilla().places(3, axis);
    int[] added =
        IntStream.range(0, places.length)
            .filter(
                check ->
                    ppm.toBlocks().stream()
                        .allMatch(map -> map.factors().get(axis).checks().get(check) < 0))
            .map(check -> places[check])
            .sorted()
            .toArray();
    if (added.length > 0) {
      zones.run(
          factory,
          time,
          new Routine(motion)
              .on(
                  Move.Kind.READOUT,
                  motion.readout(),
                  ppm.basis().name(),
                  List.of(pattern.ancilla().atoms(3).with(axis, added))),
          "gppm");
    }
  }

  double making(Block block, int rounds) {
    return array.load(block.shape()) + rounds * zones.round(block).duration();
  }

  /** Loads a block and runs its rounds, so that it is done at that time. */
  void make(Block block, Basis basis, int rounds, int zone, double done) {
    zones.run(
        zone,
        done - making(block, rounds),
        new Routine(motion)
            .on(Move.Kind.LOAD, array.load(block.shape()), "", block.all())
            .on(Move.Kind.RESET, 0, basis.name(), block.data()),
        "load");
    finishRounds(block, rounds, zone);
  }

  private void finishRounds(Block block, int rounds, int zone) {
    zones.hold(zone, block, rounds);
    zones.idleUntil(zone, zones.ready(zone));
    zones.hold(zone, null, 0);
  }
}
