package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.Pattern;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductMap;
import org.qweft.gadgets.Ppm;
import org.qweft.gadgets.PpmLines;

/** Makes a GPPM's ancilla and mask just in time, and sends the ancilla's parts to the blocks. */
final class GppmWriter {
  private final AtomArray array;
  private final Motion motion;
  private final Grid grid;
  private final Zones zones;
  private final Visits visits;
  private final Script script;
  private double read;

  GppmWriter(Works works, Zones zones) {
    array = works.array();
    grid = works.lot().grid;
    this.zones = zones;
    script = works.script();
    visits = new Visits(grid, works.traffic());
    motion = array.motion();
  }

  /** The quarters of the data that travel together. */
  static List<List<Integer>> convoys(Motion motion) {
    return motion.aods() == 2 ? List.of(Block.DATA) : Block.DATA.stream().map(List::of).toList();
  }

  /** A GPPM's blocks and trips, which do not depend on its place or its time. */
  record Shape(
      Ppm ppm, Block ancilla, Optional<Block> mask, List<Trip> hops, List<List<Trip>> parts) {
    /** The ancilla's atoms whose results give each product. */
    Pattern outcomes() {
      return new BlockReadings(ancilla).at(0, 0, outcomes(0), outcomes(1));
    }

    private List<List<Integer>> outcomes(int axis) {
      return ppm.edges().get(axis).edges().stream().map(new PpmLines(ppm, axis)::outcome).toList();
    }
  }

  /** The conditions of a GPPM, as {@link Step.Gppm} has them. */
  record Guards(int guard, List<Integer> selectors) {
    static final Guards NONE = new Guards(Step.ALWAYS, List.of());
  }

  Shape shape(Ppm ppm) {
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
    return new Shape(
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
  double write(
      Shape shape, int rounds, int factory, List<Integer> hosts, double earliest, Guards guards) {
    Block ancilla = shape.ancilla();
    Basis basis = shape.ppm().basis();
    double made =
        Math.max(
            zones.ready(factory) + making(ancilla, rounds),
            shape.mask().map(mask -> zones.ready(factory + 1) + making(mask, rounds)).orElse(0.0));
    // After its mask's hop, the ancilla runs a round while the mask is read out.
    double settling =
        shape.mask().isEmpty() ? 0 : Math.max(zones.round(ancilla).duration(), motion.readout());
    double hopping = shape.mask().isEmpty() ? 0 : grid.hop();
    List<Route> routes = shape.hops().stream().map(trip -> trip.hop(grid, factory + 1)).toList();
    List<Visits.Booked> hops = new ArrayList<>();
    List<Visits.Booked> booked = new ArrayList<>();
    double begin =
        visits.book(
            wishes(shape, factory, hosts),
            Math.max(earliest, hosts.stream().mapToDouble(zones::ready).max().orElseThrow()),
            made + hopping + settling,
            (departure, claims) ->
                fitHops(shape, routes, factory, made, departure - settling, hops, claims),
            booked);
    double departure = booked.stream().mapToDouble(Visits.Booked::start).min().orElseThrow();
    double done = hops.isEmpty() ? departure : hops.get(0).start();
    List<Integer> unselected = new ArrayList<>();
    for (int selector : guards.selectors()) {
      unselected.add(script.newSlots(1));
      script.add(
          new Action.Assign(script.slots - 1, Expr.of(Operator.NOT, new Expr.Slot(selector))));
    }
    make(ancilla, basis, rounds, factory, done, shape.ppm(), unselected);
    zones.release(factory);
    shape
        .mask()
        .ifPresent(
            mask -> {
              make(mask, basis.other(), rounds, factory + 1, done, shape.ppm(), unselected);
              zones.release(factory + 1);
              hops.forEach(
                  trip ->
                      zones.run(
                          factory + 1, trip.start(), trip.route().write(0, 0, false), "mask"));
              zones.busy(factory, zones.ready(factory + 1), 0);
              zones.run(
                  factory + 1,
                  zones.ready(factory + 1),
                  new Routine(motion)
                      .on(Move.Kind.READOUT, motion.readout(), basis.other().name(), mask.data()),
                  "mask");
              zones.hold(factory, ancilla, 1);
              zones.idleUntil(factory, zones.ready(factory));
            });
    visit(booked, "gppm", guards.guard());
    read =
        booked.stream()
            .mapToDouble(trip -> trip.arrival() + Route.duration(trip.route().inside))
            .max()
            .orElseThrow();
    read = Math.max(read, readAtHome(shape, factory, begin));
    shape.mask().ifPresent(mask -> correct(shape, mask, factory + 1, hosts, guards.guard()));
    return begin;
  }

  /** When the ancilla of the latest GPPM has been read out. */
  double read() {
    return read;
  }

  /** The mask's readout says which of the blocks' cells need a Pauli of the measured basis. */
  private void correct(Shape shape, Block mask, int zone, List<Integer> hosts, int guard) {
    Ppm ppm = shape.ppm();
    int axis = ppm.spanning();
    BlockReadings own = new BlockReadings(mask);
    BiFunction<Integer, Integer, List<Integer>> bits =
        (factor, line) -> new PpmLines(ppm, factor).correction(ppm.masks().get(0), line);
    script.decode(
        zones.number(zone),
        own.readout(ppm.basis().other(), List.of()),
        Step.ALWAYS,
        zones.number(zone),
        0);
    for (int part = 0; part < hosts.size(); part++) {
      BlockReadings host = new BlockReadings(zones.block(hosts.get(part)));
      int first = part * ppm.toBlocks().get(0).to().factors().get(axis).code().dimension();
      List<Integer> along =
          host.lines(axis).stream()
              .filter(line -> !bits.apply(axis, first + line).isEmpty())
              .toList();
      List<Integer> across = host.lines(1 - axis);
      Pattern results =
          own.at(
              0,
              axis,
              along.stream().map(line -> bits.apply(axis, first + line)).toList(),
              across.stream().map(line -> bits.apply(1 - axis, line)).toList());
      Pattern cells =
          host.logicals(ppm.basis(), axis == 0 ? along : across, axis == 0 ? across : along);
      script.decode(
          zones.number(zone),
          List.of(Clause.flips(results, ppm.basis().name(), cells)),
          guard,
          zones.number(hosts.get(part)),
          0);
    }
  }

  /**
   * Stores the outcomes of the GPPM that was written last. With its guard off, the ancilla has met
   * no block, and they are 0.
   */
  void store(Shape shape, int factory, int firstSlot) {
    decode(shape, factory, Clause.observables(shape.outcomes()), factory, firstSlot);
  }

  /**
   * Each outcome of the GPPM that was written last gives a Pauli to the same member of that
   * pattern.
   */
  void flip(Shape shape, int factory, int target, Basis pauli, Pattern on) {
    decode(shape, factory, Clause.flips(shape.outcomes(), pauli.name(), on), target, 0);
  }

  private void decode(Shape shape, int factory, Clause meaning, int target, int slot) {
    script.decode(
        zones.number(factory),
        new BlockReadings(shape.ancilla()).readout(shape.ppm().basis(), List.of(meaning)),
        Step.ALWAYS,
        zones.number(target),
        slot);
  }

  /** The ancilla's parts leave two at a time, and with one AOD each in two convoys. */
  private List<Visits.Wish> wishes(Shape shape, int factory, List<Integer> hosts) {
    double away =
        motion.readout()
            + 2
                * (hosts.stream().allMatch(host -> grid.inOneDistrict(factory, host))
                        ? grid.trip()
                        : grid.crossing())
                    .time();
    List<Visits.Wish> wishes = new ArrayList<>();
    for (int part = 0; part < hosts.size(); part++) {
      List<Trip> convoys = shape.parts().get(part);
      for (int i = 0; i < convoys.size(); i++) {
        if (!convoys.get(i).homes().isEmpty()) {
          wishes.add(
              new Visits.Wish(
                  convoys.get(i),
                  factory,
                  hosts.get(part),
                  List.of(1 - shape.ppm().spanning()),
                  Math.floor(part / 2.0) * (away + grid.visit()) + i * (grid.entering() + away)));
        }
      }
    }
    return wishes;
  }

  /** Books the mask's hops, last first, between those times. */
  private boolean fitHops(
      Shape shape,
      List<Route> routes,
      int factory,
      double from,
      double until,
      List<Visits.Booked> hops,
      List<Traffic.Claim> claims) {
    hops.clear();
    for (int i = routes.size() - 1; i >= 0; i--) {
      Visits.Wish wish = new Visits.Wish(shape.hops().get(i), factory + 1, factory, List.of(), 0);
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
  void visit(List<Visits.Booked> trips, String label, int guard) {
    Set<Integer> still = new HashSet<>();
    int from = trips.get(0).wish().from();
    zones.idleUntil(from, trips.stream().mapToDouble(Visits.Booked::start).min().orElseThrow());
    zones.release(from);
    for (Visits.Booked trip : trips) {
      if (still.add(trip.wish().to())) {
        zones.idleUntil(trip.wish().to(), trip.arrival());
      }
      zones.run(
          from,
          trip.start(),
          trip.route().write(trip.before(), trip.after(), guard != Step.ALWAYS),
          guard == Step.ALWAYS ? List.of() : List.of(guard),
          label);
      zones.busy(trip.wish().to(), trip.arrival() + trip.route().visit(), 1);
    }
  }

  /**
   * The qubits on the lines of the ancilla's added checks have no partner in any block. Returns
   * when they have been read.
   */
  private double readAtHome(Shape shape, int factory, double time) {
    Ppm ppm = shape.ppm();
    int axis = ppm.spanning();
    int[] places = shape.ancilla().places(3, axis);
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
      return zones.run(
          factory,
          time,
          new Routine(motion)
              .on(
                  Move.Kind.READOUT,
                  motion.readout(),
                  ppm.basis().name(),
                  List.of(shape.ancilla().atoms(3).with(axis, added))),
          "gppm");
    }
    return time;
  }

  double making(Block block, int rounds) {
    return array.load(block.shape()) + rounds * zones.round(block).duration();
  }

  /** Loads a block and runs its rounds, so that it is done at that time. The zone then holds it. */
  void make(Block block, Basis basis, int rounds, int zone, double done) {
    make(block, basis, rounds, zone, done, null, List.of());
  }

  /**
   * For each spanning edge of the PPM whose slot is on, the lines that only that edge needs are
   * hidden. So the moves never change.
   */
  private void make(
      Block block,
      Basis basis,
      int rounds,
      int zone,
      double done,
      @Nullable Ppm ppm,
      List<Integer> unselected) {
    Routine load =
        new Routine(motion)
            .on(Move.Kind.LOAD, array.load(block.shape()), "", block.all())
            .on(Move.Kind.RESET, 0, basis.name(), block.data());
    for (int edge = 0; ppm != null && edge < unselected.size(); edge++) {
      int axis = ppm.spanning();
      List<Integer> lines = ppm.edges().get(axis).edges().get(edge);
      List<Routine.Goal> hidden = new ArrayList<>();
      for (int sector = 0; sector < 4; sector++) {
        int[] places = block.places(sector, axis);
        List<Integer> own =
            Block.holdsChecks(sector, axis)
                ? new PpmLines(ppm, axis).chain(lines)
                : new PpmLines(ppm, axis).bits(lines);
        hidden.add(
            block
                .atoms(sector)
                .with(axis, own.stream().mapToInt(line -> places[line]).sorted().toArray()));
      }
      load.when(edge).on(Move.Kind.HIDE, 0, "", hidden);
    }
    zones.run(zone, done - making(block, rounds), load, unselected, "load");
    zones.hold(zone, block, rounds, List.of(basis));
    zones.idleUntil(zone, zones.ready(zone));
  }
}
