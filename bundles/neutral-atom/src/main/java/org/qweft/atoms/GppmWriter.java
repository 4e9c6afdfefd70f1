package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductMap;
import org.qweft.codes.Sweep;
import org.qweft.gadgets.Ppm;

/** Makes a GPPM's ancilla and mask just in time, and sends the ancilla's parts to the blocks. */
final class GppmWriter {
  private final AtomArray array;
  private final Motion motion;
  private final Grid grid;
  private final Zones zones;
  private final Visits visits;

  GppmWriter(AtomArray array, Grid grid, Zones zones, Visits visits) {
    this.array = array;
    this.grid = grid;
    this.zones = zones;
    this.visits = visits;
    motion = array.motion();
  }

  /** The quarters of the data that travel together. */
  static List<List<Integer>> convoys(Motion motion) {
    return motion.aods() == 2 ? List.of(Block.DATA) : Block.DATA.stream().map(List::of).toList();
  }

  /**
   * Returns when the GPPM's first block is visited: at {@code earliest}, unless something is late.
   */
  double write(Ppm ppm, int rounds, int factory, List<Integer> hosts, double earliest) {
    Block ancilla = Block.of(ppm.ancilla());
    Optional<ProductMap> masking = ppm.masks().stream().map(Ppm.Mask::map).findFirst();
    Optional<Block> mask = masking.map(map -> Block.of(map.from()));
    double approach = grid.approach(Grid.ANYWHERE, Grid.ANYWHERE);
    double masked =
        -approach
            - (mask.isEmpty() ? 0 : Math.max(zones.round(ancilla).duration(), motion.readout()));
    double made = masked - (mask.isEmpty() ? 0 : grid.hop());
    double begin = Math.max(earliest, zones.ready(factory) + making(ancilla, rounds) - made);
    List<Visits.Wish> wishes = new ArrayList<>();
    List<List<Integer>> convoys = convoys(motion);
    for (int i = 0; mask.isPresent() && i < convoys.size(); i++) {
      begin = Math.max(begin, zones.ready(factory + 1) + making(mask.get(), rounds) - made);
      wishes.add(
          new Visits.Wish(
              Trip.of(masking.orElseThrow(), mask.get(), ancilla, convoys.get(i), 0, ""),
              factory + 1,
              factory,
              List.of(),
              made + i * grid.hop() / 2));
    }
    for (int part = 0; part < hosts.size(); part++) {
      begin = Math.max(begin, zones.ready(hosts.get(part)));
      for (int i = 0; i < convoys.size(); i++) {
        wishes.add(
            new Visits.Wish(
                Trip.of(
                    ppm.toBlocks().get(part),
                    ancilla,
                    zones.block(hosts.get(part)),
                    convoys.get(i),
                    part % 2 * motion.aods(),
                    ppm.basis().name()),
                factory,
                hosts.get(part),
                List.of(1 - ppm.spanning()),
                Math.floor(part / 2.0) * (motion.readout() + 2 * approach + grid.visit())
                    + i * (grid.entry() + motion.readout() + 2 * approach)));
      }
    }
    wishes.removeIf(wish -> wish.trip().homes().isEmpty());
    List<Visits.Booked> booked = new ArrayList<>();
    begin = visits.book(wishes, begin, booked);

    make(ancilla, ppm.basis(), rounds, factory, begin + made);
    if (mask.isPresent()) {
      make(mask.get(), ppm.basis().other(), rounds, factory + 1, begin + made);
      booked.stream()
          .filter(trip -> trip.wish().axes().isEmpty())
          .forEach(trip -> zones.run(factory + 1, trip.start(), trip.route().routine(), "mask"));
      zones.run(
          factory + 1,
          begin + masked,
          new Routine(motion)
              .on(
                  Move.Kind.READOUT,
                  motion.readout(),
                  ppm.basis().other().name(),
                  mask.get().data()),
          "mask");
      zones.busy(factory, begin + masked, 0);
      finishRounds(ancilla, 1, factory);
    }
    visit(booked.stream().filter(trip -> !trip.wish().axes().isEmpty()).toList(), "gppm");
    readAtHome(ppm, ancilla, factory, begin);
    return begin;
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
      zones.run(from, trip.start(), trip.route().routine(), label);
      zones.busy(trip.wish().to(), trip.arrival() + trip.route().visit(), 1);
    }
  }

  /** The qubits on the lines of the ancilla's added checks have no partner in any block. */
  private void readAtHome(Ppm ppm, Block ancilla, int factory, double time) {
    Routine.Goal quarter = ancilla.atoms(3);
    Sweep sweep = ancilla.lines().get(ppm.spanning()).sweep();
    int[] added =
        Arrays.stream(quarter.along(ppm.spanning()))
            .filter(place -> sweep.isSpare(place / Routine.SITE))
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
                  List.of(quarter.with(ppm.spanning(), added))),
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
