package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.MagicState;

/**
 * What lies below a machine on its lot: the factories that its states come from, and its reservoir.
 */
final class Yards {
  private final Lot lot;
  private final List<Timetable.Feeder> feeders;
  private final List<Integer> numbers;

  /** For each feeder, the states that have been taken from it. */
  private final long[] taken;

  /** The feeders are the machines with those numbers. */
  Yards(Lot lot, List<Timetable.Feeder> feeders, List<Integer> numbers) {
    this.lot = lot;
    this.feeders = feeders;
    this.numbers = numbers;
    taken = new long[feeders.size()];
  }

  /** Whether a factory makes such states. If none does, they are taken to be at hand. */
  boolean has(@Nullable MagicState state) {
    return feeders.stream().anyMatch(feeder -> feeder.state() == state);
  }

  private int of(@Nullable MagicState state) {
    return IntStream.range(0, feeders.size())
        .filter(feeder -> feeders.get(feeder).state() == state)
        .findFirst()
        .orElseThrow();
  }

  /**
   * The distance of the patches that travel to patches of that distance. A larger one leaves its
   * rim behind.
   */
  int carried(@Nullable MagicState state, int distance) {
    return Math.min(distance, feeders.get(of(state)).timetable().code().d());
  }

  /** The parcels of one state, from the copy whose turn it is, one for each of those goals. */
  List<Courier.Parcel> take(@Nullable MagicState state, List<Terminal> goals) {
    int feeder = of(state);
    Lot.Yard yard = lot.yards.get(feeder);
    int copy = (int) (taken[feeder]++ % yard.copies());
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
                    numbers.get(feeder),
                    part))
        .toList();
  }

  /**
   * Where that part of a state lies on its factory's lot, with its way to where it can go straight
   * up.
   */
  private Terminal output(int feeder, int part, int distance) {
    Lot factory = lot.yards.get(feeder).each();
    Timetable stage = feeders.get(feeder).timetable();
    int zone = feeders.get(feeder).outputs().get(part);
    if (factory.slots.isEmpty()) {
      return Terminal.of(factory.grid, zone, MachineWriter.block(stage.code()).halves(), 1);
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
  List<Courier.Parcel> spares() {
    List<int[]> doors = new ArrayList<>();
    IntStream.range(0, lot.grid.rooms.size())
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
    double each = (double) lot.plan().spares() / doors.size();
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
