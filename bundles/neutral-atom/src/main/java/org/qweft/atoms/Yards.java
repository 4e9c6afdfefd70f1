package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Action;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.MagicState;

/**
 * What lies below a machine on its lot: the factories that its states come from, and its reservoir.
 */
final class Yards {
  /**
   * A feeder that has been planned.
   *
   * @param number among all machines
   * @param orders it is there for a store
   */
  record Feeder(
      Timetable.Feeder source,
      int number,
      Stretch.HandOver handOver,
      Optional<StoreOrders> orders) {}

  private final Script script;
  private final Lot lot;
  private final List<Feeder> feeders;

  /** For each feeder, the states that have been taken from it. */
  private final long[] taken;

  private int supplies;

  Yards(Script script, List<Feeder> feeders) {
    this.script = script;
    this.feeders = feeders;
    lot = script.lot;
    taken = new long[feeders.size()];
  }

  private int of(@Nullable MagicState state) {
    return IntStream.range(0, feeders.size())
        .filter(feeder -> feeders.get(feeder).source().state() == state)
        .findFirst()
        .orElseThrow(
            () ->
                new LimitException(
                    script.line(), "no factory makes the " + state + " states of this schedule"));
  }

  /** The stores, if they are machines of their own. */
  StoreOrders stores() {
    return feeders.get(of(null)).orders().orElseThrow();
  }

  /** The distance of the patches that come from that feeder. */
  int carried(@Nullable MagicState state) {
    Feeder feeder = feeders.get(of(state));
    return feeder.handOver().carried(feeder.source().timetable().code().d());
  }

  /**
   * The parcels of one state about those axes, from the copy whose turn it is, one for each of
   * those goals.
   */
  List<Courier.Parcel> take(MagicState state, List<Basis> axes, List<Terminal> goals) {
    int feeder = of(state);
    int name = supplies++;
    script.add(
        new Action.Supply(
            name,
            feeders.get(feeder).number(),
            state.blocks() == 1 ? "T" : "CCZ",
            IntStream.range(0, state.blocks())
                .mapToObj(part -> axes.isEmpty() ? "Z" : axes.get(part).name())
                .toList()));
    return parcels(
        feeder,
        (int) (taken[feeder]++ % lot.yards.get(feeder).copies()),
        goals,
        part -> List.of(name, part));
  }

  /** The parcels of the patches that a store has ready. */
  List<Courier.Parcel> fetch(int store, List<Terminal> goals) {
    return parcels(of(null), store, goals, part -> List.of());
  }

  private List<Courier.Parcel> parcels(
      int feeder, int copy, List<Terminal> goals, IntFunction<List<Integer>> cargo) {
    Lot.Yard yard = lot.yards.get(feeder);
    long street = yard.top() + copy / yard.inRow() * (lot.street + yard.each().height);
    int left =
        Math.toIntExact(Routine.SITE * (lot.street + copy % yard.inRow() * yard.each().width));
    int top = Math.toIntExact(Routine.SITE * (street + lot.street));
    return IntStream.range(0, goals.size())
        .mapToObj(
            part ->
                new Courier.Parcel(
                    output(feeder, part, goals.get(part).rest().get(0).xs().length)
                        .shifted(left, top)
                        .toStreet(0, street)
                        .toSpine(),
                    goals.get(part),
                    feeders.get(feeder).number(),
                    cargo.apply(part),
                    part))
        .toList();
  }

  /**
   * Where that part of a state lies on its factory's lot, with its way to where it can go straight
   * up.
   */
  private Terminal output(int feeder, int part, int distance) {
    Lot factory = lot.yards.get(feeder).each();
    Timetable stage = feeders.get(feeder).source().timetable();
    int zone = feeders.get(feeder).source().outputs().get(part);
    if (factory.slots.isEmpty()) {
      return Terminal.of(factory.grid, zone, MachineWriter.block(script, stage.code()).halves(), 1);
    }
    SlotFloor slots = factory.slots.get();
    PatchAtoms atoms =
        new PatchAtoms(PatchFloor.of(stage.zones().size()), slots.motion(), slots.motion().pitch());
    return new Terminal(atoms.core(zone, distance), true, List.of())
        .shifted(Routine.SITE * slots.left(), Routine.SITE * slots.top());
  }

  /**
   * The reservoir's atoms, in equal batches for the door of each zone and the left end of each row
   * of slots. Which trap a spare atom then fills is known only when an atom is lost.
   */
  List<Courier.Parcel> spares(boolean withZones) {
    List<int[]> doors = new ArrayList<>();
    IntStream.range(0, withZones ? lot.grid.rooms.size() : 0)
        .forEach(
            zone -> doors.add(new int[] {lot.grid.origin(zone, 1), lot.grid.lane(zone, 0, 0)}));
    lot.slots.ifPresent(
        slots ->
            IntStream.range(0, slots.patches().rows())
                .forEach(
                    row ->
                        doors.add(
                            new int[] {
                              Grid.KERB, Routine.SITE * (slots.top() + row * slots.motion().pitch())
                            })));
    if (lot.reservoirRows == 0 || lot.streetAods() == 0 || doors.isEmpty()) {
      return List.of();
    }
    int most =
        (int) Math.min(Routine.SITE * lot.lane - 2 * Grid.KERB, lot.array.motion().reach() / 4);
    double each =
        (double) lot.plan().spares() / (doors.size() + (withZones ? 0 : lot.grid.rooms.size()));
    int rows = (int) Math.min((double) Math.min(most, lot.reservoirRows), Math.ceil(each));
    int columns =
        (int) Math.min((double) Math.min(most, lot.width - lot.street - 1), Math.ceil(each / rows));
    Routine.Goal batch = new Routine.Goal(0, PatchAtoms.upTo(columns), PatchAtoms.upTo(rows));
    Terminal reservoir =
        new Terminal(
                List.of(new Routine.Goal(0, sites(batch.xs()), sites(batch.ys()))),
                false,
                List.of())
            .shifted(
                Routine.SITE * lot.street + Grid.KERB,
                Math.toIntExact(Routine.SITE * (lot.lowStreet + lot.street) + Grid.KERB))
            .toStreet(0, lot.lowStreet)
            .toSpine();
    int trips = (int) Math.ceil(each / rows / columns);
    return doors.stream()
        .map(
            door ->
                new Courier.Parcel(
                    reservoir,
                    new Terminal(List.of(batch.shifted(door[0], door[1])), false, List.of())
                        .toSpine()))
        .flatMap(parcel -> Collections.nCopies(trips, parcel).stream())
        .toList();
  }

  private static int[] sites(int[] lines) {
    return Arrays.stream(lines).map(line -> Routine.SITE * line).toArray();
  }
}
