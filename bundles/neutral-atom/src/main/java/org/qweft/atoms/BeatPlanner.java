package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/**
 * Plans a machine of single patches, beat by beat. One zone is all its slots, and owns their AODs.
 */
final class BeatPlanner {
  private final Timetable timetable;
  private final Timetable.Beats beats;
  private final Works works;
  private final Script script;
  private final AtomArray array;
  private final Optional<MemoryPlanner> ports;
  private final PatchAtoms atoms;
  private final PatchRoutines writer;
  private final Aprons aprons;
  private final NavigableSet<Integer> live = new TreeSet<>();

  /**
   * How often each slot is still to be prepared. A qubit's atoms stay where they are until then.
   */
  private final Map<Integer, Integer> preparations = new HashMap<>();

  private double now;

  /**
   * When the aprons for patches that come in, and those for patches that leave, were last emptied.
   */
  private double entrancesFree = Double.NEGATIVE_INFINITY;

  private double exitsFree = Double.NEGATIVE_INFINITY;

  /** How far traffic has put the beats behind the timetable. */
  private double late;

  BeatPlanner(Timetable timetable, Timetable.Beats beats, Works works) {
    this.timetable = timetable;
    this.beats = beats;
    this.works = works;
    script = works.script();
    array = works.array();
    ports = beats.stores().map(stores -> MemoryPlanner.of(stores, beats.distance(), works));
    PatchMotion motion = works.lot().slots.orElseThrow().motion();
    atoms = new PatchAtoms(PatchFloor.of(timetable.zones().size()), motion, motion.pitch());
    writer = new PatchRoutines(atoms, array, beats.aods());
    aprons = new Aprons(atoms, works.lot());
    script.decoding = array.surfaceDecoding();
  }

  static LimitException unsynthesised(Step rotation) {
    return new LimitException(
        rotation.site().line(),
        "atoms cannot run a rotation: set qweft.synthesis.method=ross-selinger, and give it a constant angle");
  }

  /** Returns when the last outcome is known. */
  double write() {
    timetable.entries().stream()
        .filter(entry -> entry.step() instanceof Step.Prepare && isData(entry.zones().get(0)))
        .forEach(entry -> preparations.merge(entry.zones().get(0), 1, Integer::sum));
    List<Timetable.Entry> beat = new ArrayList<>();
    for (Timetable.Entry entry : timetable.entries()) {
      Cancellation.check();
      if (entry.step() instanceof Step.Rotate) {
        throw unsynthesised(entry.step());
      } else if (entry.step() instanceof Step.Round) {
        write(beat, entry);
        beat.clear();
      } else {
        beat.add(entry);
      }
    }
    ports.ifPresent(memory -> memory.finish(now));
    return now
        + (timetable.entries().stream().anyMatch(entry -> entry.step() instanceof Step.Measure)
            ? script.decoding
            : 0);
  }

  private boolean isData(int slot) {
    return timetable.zones().get(slot).equals("data");
  }

  private void write(List<Timetable.Entry> whole, Timetable.Entry round) {
    script.atLine(
        whole.stream()
            .mapToInt(entry -> entry.step().site().line())
            .filter(own -> own > 0)
            .findFirst()
            .orElse(0));
    Map<Boolean, List<Timetable.Entry>> parts =
        whole.stream()
            .collect(
                Collectors.partitioningBy(
                    entry -> entry.step() instanceof Step.Measure measure && measure.isDecision()));
    decide(requireNonNull(parts.get(true)));
    List<Timetable.Entry> beat = requireNonNull(parts.get(false));
    fly(beat, beat.isEmpty() ? round.start() : beat.get(0).start());
    Map<Basis, List<Integer>> read = byBasis(beat);
    List<Integer> ended = ended(beat);
    Optional<Timetable.Entry> early =
        beat.stream()
            .filter(entry -> entry.step() instanceof Step.Measure && entry.start() < round.start())
            .findFirst();
    if (early.isPresent()) {
      now = Math.max(now, early.get().start() + late);
      run(writer.readout(read, ended), 1, "measure");
      ended.forEach(live::remove);
      read = Map.of();
    }
    now = Math.max(now, round.start() + late);
    if (!live.isEmpty()) {
      run(
          writer.round(
              live,
              steps(beat, Step.QuarterTurn.class),
              steps(beat, Step.HSwap.class).stream().map(Step.HSwap::block).toList(),
              read,
              round.end() - round.start()),
          1,
          read.isEmpty() ? "round" : "round and measure");
    }
    clear(early.isEmpty() ? ended : List.of());
  }

  /** The readouts at the start of a beat, each after the decoding that gives its basis. */
  private void decide(List<Timetable.Entry> decisions) {
    decisions.stream()
        .collect(Collectors.groupingBy(Timetable.Entry::start, TreeMap::new, Collectors.toList()))
        .forEach(
            (start, together) -> {
              idleUntil(start + late);
              now += script.decoding;
              List<Integer> ended = ended(together);
              run(writer.readout(byBasis(together), ended), 1, "decide");
              ended.forEach(live::remove);
            });
  }

  private static Map<Basis, List<Integer>> byBasis(List<Timetable.Entry> entries) {
    return steps(entries, Step.Measure.class).stream()
        .collect(
            Collectors.groupingBy(
                Step.Measure::basis,
                TreeMap::new,
                Collectors.mapping(Step.Measure::block, Collectors.toList())));
  }

  /** The slots that are read out, and whose atoms no later patch needs. */
  private List<Integer> ended(List<Timetable.Entry> entries) {
    return steps(entries, Step.Measure.class).stream()
        .map(Step.Measure::block)
        .filter(slot -> preparations.getOrDefault(slot, 0) == 0)
        .toList();
  }

  /** The first part of a beat that is due then: its CNOTs, and the patches that come and go. */
  private void fly(List<Timetable.Entry> beat, double start) {
    List<Step.Transfer> transfers = steps(beat, Step.Transfer.class);
    List<Step.Prepare> prepares = steps(beat, Step.Prepare.class);
    // The distance of the core that has come for each slot. The rest of its patch is fresh.
    Map<Integer, Integer> cores = new TreeMap<>();
    prepares.stream()
        .map(Step.Prepare::block)
        .filter(slot -> !isData(slot))
        .forEach(slot -> cores.put(slot, 0));
    for (Step.Supply supply : steps(beat, Step.Supply.class)) {
      int carried =
          works.yards().has(supply.state())
              ? works.yards().carried(supply.state(), beats.distance())
              : 0;
      supply.blocks().forEach(slot -> cores.put(slot, carried));
    }
    transfers.stream()
        .filter(transfer -> !isBack(transfer))
        .forEach(
            transfer ->
                transfer
                    .patches()
                    .forEach(
                        slot ->
                            cores.put(
                                slot,
                                ports.isPresent()
                                    ? beats.distance()
                                    : works.yards().carried(null, beats.distance()))));
    List<List<Aprons.Spot>> inward = aprons.inward(cores.keySet());
    Map<Integer, Aprons.Spot> spots = bySlot(inward);
    List<Timetable.Entry> backs = deliver(beat, spots, cores, start);
    idleUntil(start + late);

    clear(cores.keySet().stream().filter(live::contains).toList());
    List<Integer> filled =
        prepares.stream()
            .map(Step.Prepare::block)
            .filter(slot -> isData(slot) && !live.contains(slot))
            .toList();
    run(writer.arrivals(List.of(), filled, Map.of()), 1, "arrive");
    live.addAll(filled);
    if (!inward.isEmpty()) {
      script.add(
          now,
          script.streets,
          aprons.complete(inward, slot -> cores.getOrDefault(slot, 0)),
          1,
          "arrive");
    }
    List<Step.Cnot> cnots = steps(beat, Step.Cnot.class);
    List<Waves.Wave> waves = Waves.of(cnots, atoms.floor, beats.aods());
    int flying = waves.stream().mapToInt(Waves.Wave::aods).max().orElse(0);
    double begun = now;
    waves.forEach(wave -> run(writer.flights(wave), 1, "cnot"));
    double landed = now;
    now =
        flying + inward.size() <= beats.aods() && !Waves.block(cnots, cores.keySet(), atoms.floor)
            ? begun
            : landed;
    inTurns(inward, aprons::flyIn, "arrive");
    entrancesFree = inward.isEmpty() ? entrancesFree : now;
    now = Math.max(now, landed);
    live.addAll(cores.keySet());
    backs.forEach(this::writeBack);

    Map<Basis, List<Integer>> prepared = new TreeMap<>();
    for (Step.Prepare prepare : prepares) {
      prepared.computeIfAbsent(prepare.basis(), basis -> new ArrayList<>()).add(prepare.block());
      preparations.computeIfPresent(prepare.block(), (slot, left) -> left - 1);
    }
    run(writer.arrivals(List.of(), List.of(), prepared), 1, "prepare");
  }

  /**
   * Brings the beat's states and columns to their spots, and returns its write-backs, for which the
   * ports are then free.
   */
  private List<Timetable.Entry> deliver(
      List<Timetable.Entry> beat,
      Map<Integer, Aprons.Spot> spots,
      Map<Integer, Integer> cores,
      double start) {
    Function<Integer, Terminal> entrance =
        slot -> aprons.entrance(requireNonNull(spots.get(slot)), requireNonNull(cores.get(slot)));

    List<Timetable.Entry> backs = new ArrayList<>();
    List<Integer> slots = new ArrayList<>();
    List<Courier.Parcel> states = new ArrayList<>();
    for (Step.Transfer transfer : steps(beat, Step.Transfer.class)) {
      if (ports.isEmpty()) {
        if (isBack(transfer)) {
          throw new LimitException(
              transfer.site().line(),
              "a store of single patches takes no patch back: write by a copy and a teleport");
        }
        slots.addAll(transfer.patches());
        states.addAll(works.yards().take(null, transfer.patches().stream().map(entrance).toList()));
        continue;
      }
      MemoryPlanner memory = ports.orElseThrow();
      Timetable.Entry entry = memory.next();
      if (isBack(transfer)) {
        backs.add(entry);
        late = Math.max(late, Math.max(memory.ready(entry.factory()), exitsFree) - start);
      } else {
        List<Terminal> sources = memory.fetch(entry, late, start + late);
        List<Courier.Parcel> parcels =
            inOrder(
                transfer.patches(),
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
    }
    for (Step.Supply supply : steps(beat, Step.Supply.class)) {
      if (works.yards().has(supply.state())) {
        slots.addAll(supply.blocks());
        states.addAll(
            works.yards().take(supply.state(), supply.blocks().stream().map(entrance).toList()));
      }
    }
    List<Courier.Parcel> parcels = inOrder(slots, spots, false, (index, slot) -> states.get(index));
    late =
        Math.max(
            late,
            works
                    .courier()
                    .send(parcels, Double.NEGATIVE_INFINITY, entrancesFree, start + late, "supply")
                - start);
    return backs;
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

  private void writeBack(Timetable.Entry entry) {
    List<Integer> slots = ((Step.Transfer) entry.step()).patches();
    List<List<Aprons.Spot>> outward = aprons.outward(slots);
    Map<Integer, Aprons.Spot> spots = bySlot(outward);
    MemoryPlanner memory = ports.orElseThrow();
    double start = now;
    now = Math.max(now, exitsFree);
    inTurns(outward, aprons::flyOut, "leave");
    clear(slots);
    List<Terminal> goals = memory.vacate(entry, start);
    exitsFree =
        works
            .courier()
            .send(
                inOrder(
                    slots,
                    spots,
                    true,
                    (row, slot) ->
                        new Courier.Parcel(
                            aprons.exit(requireNonNull(spots.get(slot))), goals.get(row))),
                now,
                start,
                now,
                "write back");
    memory.writeBack(entry, start, exitsFree);
  }

  private static boolean isBack(Step.Transfer transfer) {
    return transfer.mode() == Step.Transfer.Mode.WRITE_BACK;
  }

  private static Map<Integer, Aprons.Spot> bySlot(List<List<Aprons.Spot>> convoys) {
    return convoys.stream()
        .flatMap(List::stream)
        .collect(Collectors.toMap(Aprons.Spot::slot, spot -> spot));
  }

  /** As many convoys at a time as there are AODs. */
  private void inTurns(
      List<List<Aprons.Spot>> convoys,
      Function<List<List<Aprons.Spot>>, Routine> flight,
      String label) {
    Sharing.banks(convoys, any -> 0, beats.aods())
        .forEach(turn -> run(flight.apply(turn), 1, label));
  }

  private void clear(List<Integer> slots) {
    run(writer.arrivals(slots, List.of(), Map.of()), 1, "clear");
    slots.forEach(live::remove);
  }

  /**
   * Patches that wait run a round at the interval that suits them, and one more for a long rest.
   */
  private void idleUntil(double time) {
    for (double interval :
        List.of(beats.idleInterval(), Math.max(array.surfaceRound(), beats.idleInterval() / 2))) {
      long rounds = (long) ((time - now + MemoryPlanner.NANOSECOND / 2) / interval);
      if (rounds > 0 && !live.isEmpty()) {
        run(writer.idleRound(live, interval), rounds, "round");
      }
    }
    now = Math.max(now, time);
  }

  private void run(Routine routine, long repeat, String label) {
    script.add(now, timetable.zones().size(), routine, repeat, label);
    now += repeat * routine.duration();
  }

  private static <T extends Step> List<T> steps(List<Timetable.Entry> beat, Class<T> kind) {
    return beat.stream()
        .map(Timetable.Entry::step)
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }
}
