package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;

/**
 * Plans how patches come to the slots from factories and stores, and go back to the stores, during
 * one stretch.
 */
final class Deliveries {
  private final Works works;
  private final Script script;
  private final Aprons aprons;
  private final Optional<MemoryPlanner> ports;
  private final Deque<Timetable.Entry> passages = new ArrayDeque<>();

  /** For each store that is a machine of its own, when its latest patches have left it. */
  private final Map<Integer, Double> served = new HashMap<>();

  /**
   * When the aprons for patches that come in, and those for patches that leave, were last emptied.
   */
  double entrancesFree = Double.NEGATIVE_INFINITY;

  double exitsFree = Double.NEGATIVE_INFINITY;

  /** How far traffic and the ports have put the beats behind the timetable. */
  double late;

  Deliveries(Works works, Aprons aprons, Optional<MemoryPlanner> ports) {
    this.works = works;
    this.aprons = aprons;
    this.ports = ports;
    script = works.script();
  }

  /** Takes note of the next transfer, as a port makes it. */
  void expect(Timetable.Entry passage) {
    passages.add(passage);
  }

  /**
   * Brings a beat's states and columns to their spots, and returns its write-backs, for which the
   * ports are then free.
   */
  List<Timetable.Entry> deliver(
      List<Step> beat, List<List<Aprons.Spot>> inward, Map<Integer, Integer> cores, double start) {
    Map<Integer, Aprons.Spot> spots = bySlot(inward);
    Function<Integer, Terminal> entrance =
        slot -> aprons.entrance(requireNonNull(spots.get(slot)), requireNonNull(cores.get(slot)));
    List<Timetable.Entry> backs = new ArrayList<>();
    List<Integer> slots = new ArrayList<>();
    List<Courier.Parcel> parcels = new ArrayList<>();
    List<Integer> ordered = new ArrayList<>();
    double ready = Double.NEGATIVE_INFINITY;
    for (Step step : beat) {
      if (step instanceof Step.Supply supply) {
        slots.addAll(supply.blocks());
        parcels.addAll(
            works
                .yards()
                .take(
                    supply.state(),
                    supply.axes(),
                    supply.blocks().stream().map(entrance).toList()));
      } else if (step instanceof Step.Transfer transfer) {
        Timetable.Entry entry = passages.remove();
        if (ports.isEmpty()) {
          int store = storeNumber(transfer.store());
          double begun = Math.max(entry.start() + late, served.getOrDefault(store, 0.0));
          ready = Math.max(ready, works.yards().stores().order(script, store, transfer, begun));
          ordered.add(store);
          slots.addAll(transfer.patches());
          parcels.addAll(
              works.yards().fetch(store, transfer.patches().stream().map(entrance).toList()));
        } else if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
          backs.add(entry);
          late = Math.max(late, Math.max(ports.get().ready(entry.factory()), exitsFree) - start);
        } else {
          fetch(ports.get(), entry, spots, entrance, start);
        }
      }
    }
    double arrival =
        works
            .courier()
            .send(
                inOrder(slots, spots, false, (index, slot) -> parcels.get(index)),
                ready,
                entrancesFree,
                start + late,
                "supply");
    ordered.forEach(
        store -> served.put(store, works.courier().lastDeparture() + 2 * MemoryPlanner.NANOSECOND));
    late = Math.max(late, arrival - start);
    return backs;
  }

  /** The place among the stores of the one with that block number. */
  int storeNumber(int block) {
    return block - script.schedule.blocks().indexOf(Role.STORE);
  }

  private void fetch(
      MemoryPlanner memory,
      Timetable.Entry entry,
      Map<Integer, Aprons.Spot> spots,
      Function<Integer, Terminal> entrance,
      double start) {
    List<Terminal> sources = memory.fetch(entry, late, start + late);
    List<Courier.Parcel> parcels =
        inOrder(
            ((Step.Transfer) entry.step()).patches(),
            spots,
            false,
            (row, slot) -> new Courier.Parcel(sources.get(row), entrance.apply(slot)));
    double arrival =
        works
            .courier()
            .send(parcels, memory.ready(entry.factory()), entrancesFree, start + late, "fetch");
    memory.hold(entry, arrival);
    late = Math.max(late, arrival - start);
  }

  /**
   * Takes a write-back's patches to its port, from the spots where they wait from then on. The port
   * has begun at {@code start}.
   */
  void writeBack(
      Timetable.Entry entry, List<List<Aprons.Spot>> outward, double start, double waiting) {
    Map<Integer, Aprons.Spot> spots = bySlot(outward);
    MemoryPlanner memory = ports.orElseThrow();
    double begun = Math.max(start, memory.ready(entry.factory()));
    List<Terminal> goals = memory.vacate(entry, begun);
    List<Courier.Parcel> parcels =
        inOrder(
            ((Step.Transfer) entry.step()).patches(),
            spots,
            true,
            (row, slot) ->
                new Courier.Parcel(aprons.exit(requireNonNull(spots.get(slot))), goals.get(row)));
    exitsFree = works.courier().send(parcels, waiting, begun, waiting, "write back");
    memory.writeBack(entry, begun, exitsFree);
  }

  /**
   * A parcel for each slot, given its place in the list. No patch on an apron can pass another, so
   * those in front come first and leave last.
   */
  private static List<Courier.Parcel> inOrder(
      List<Integer> slots,
      Map<Integer, Aprons.Spot> spots,
      boolean leaves,
      BiFunction<Integer, Integer, Courier.Parcel> parcel) {
    Function<Integer, Aprons.Spot> spot = index -> requireNonNull(spots.get(slots.get(index)));
    return IntStream.range(0, slots.size())
        .boxed()
        .sorted(Comparator.comparingInt(index -> (leaves ? -1 : 1) * spot.apply(index).depth()))
        .map(index -> parcel.apply(index, slots.get(index)).inQueue(spot.apply(index).queue()))
        .toList();
  }

  private static Map<Integer, Aprons.Spot> bySlot(List<List<Aprons.Spot>> convoys) {
    return convoys.stream()
        .flatMap(List::stream)
        .collect(Collectors.toMap(Aprons.Spot::slot, spot -> spot));
  }
}
