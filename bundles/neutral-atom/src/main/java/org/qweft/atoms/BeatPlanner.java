package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/**
 * Plans a machine of single patches, beat by beat. Its last zone is the whole floor, which owns the
 * AODs.
 */
final class BeatPlanner {
  /** Times are sums of rounded numbers. */
  private static final double NANOSECOND = 1;

  final List<MovePlan.Zone> zones = new ArrayList<>();
  final List<List<Move>> routines = new ArrayList<>();
  final List<MovePlan.Event> events = new ArrayList<>();
  final MovePlan.Box area;
  final Optional<MemoryPlanner> ports;
  private final Timetable timetable;
  private final AtomArray array;
  private final PatchAtoms atoms;
  private final PatchRoutines writer;
  private final int maxAods;
  private final Map<List<Move>, Integer> numbers = new HashMap<>();
  private final SortedSet<Integer> live = new TreeSet<>();

  /**
   * How often each slot is still to be prepared. A qubit's atoms stay where they are until then.
   */
  private final Map<Integer, Integer> preparations = new HashMap<>();

  private int aods = BeatShape.LEAST_AODS;
  private double now;
  private int line;

  /** How far the ports' traffic has put the beats behind the timetable. */
  private double late;

  BeatPlanner(Timetable timetable, Timetable.Beats beats, AtomArray array) {
    this.timetable = timetable;
    this.array = array;
    maxAods = beats.aods();
    ports = beats.stores().map(stores -> MemoryPlanner.of(stores, beats, array));
    atoms =
        new PatchAtoms(
            PatchFloor.of(timetable.zones().size()),
            new PatchMotion(array.motion(), beats.distance()));
    writer = new PatchRoutines(atoms, array, maxAods);
    area =
        new MovePlan.Box(
            0, 0, atoms.pitch * atoms.floor.columns(), atoms.pitch * atoms.floor.rows());
  }

  static LimitException unsynthesised(Step rotation) {
    return new LimitException(
        rotation.site().line(),
        "atoms cannot run a rotation: set qweft.synthesis.method=ross-selinger, and give it a constant angle");
  }

  /** Returns when the last round ends. */
  double write() {
    timetable.entries().stream()
        .filter(
            entry ->
                entry.step() instanceof Step.Prepare
                    && timetable.zones().get(entry.zones().get(0)).equals("data"))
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
    for (int slot = 0; slot < timetable.zones().size(); slot++) {
      MovePlan.Box box = atoms.box(slot);
      int x = box.left() + Routine.SITE;
      int y = box.top() + Routine.SITE;
      zones.add(
          new MovePlan.Zone(
              timetable.zones().get(slot),
              x + Routine.SITE,
              y + Routine.SITE,
              new MovePlan.Box(
                  x, y, x + atoms.pitch - Routine.SITE, y + atoms.pitch - Routine.SITE),
              0));
    }
    zones.add(new MovePlan.Zone("floor", Routine.SITE, Routine.SITE, area, aods));
    return now;
  }

  private void write(List<Timetable.Entry> beat, Timetable.Entry round) {
    line =
        beat.stream()
            .mapToInt(entry -> entry.step().site().line())
            .filter(own -> own > 0)
            .findFirst()
            .orElse(0);
    double start = beat.isEmpty() ? round.start() : beat.get(0).start();
    List<Integer> leaving = new ArrayList<>();
    for (Step.Transfer transfer : steps(beat, Step.Transfer.class)) {
      late = Math.max(late, ports.orElseThrow().next(start + late, late) - start);
      if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
        leaving.addAll(transfer.patches());
      }
    }
    idleUntil(start + late);
    arrivals(beat);
    for (Waves.Wave wave : Waves.of(steps(beat, Step.Cnot.class), atoms.floor, maxAods)) {
      run(writer.flights(wave), 1, "cnot");
    }
    List<Step.Measure> readouts = steps(beat, Step.Measure.class);
    Map<Basis, List<Integer>> read =
        readouts.stream()
            .collect(
                Collectors.groupingBy(
                    Step.Measure::basis,
                    TreeMap::new,
                    Collectors.mapping(Step.Measure::block, Collectors.toList())));
    List<Integer> ended =
        readouts.stream()
            .map(Step.Measure::block)
            .filter(slot -> preparations.getOrDefault(slot, 0) == 0)
            .toList();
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
    if (early.isEmpty()) {
      leaving.addAll(ended);
    }
    run(writer.arrivals(leaving, List.of(), Map.of()), 1, "clear");
    leaving.forEach(live::remove);
  }

  private void arrivals(List<Timetable.Entry> beat) {
    List<Integer> supplied =
        Stream.concat(
                steps(beat, Step.Supply.class).stream().map(Step.Supply::blocks),
                steps(beat, Step.Transfer.class).stream()
                    .filter(transfer -> transfer.mode() != Step.Transfer.Mode.WRITE_BACK)
                    .map(Step.Transfer::patches))
            .flatMap(List::stream)
            .toList();
    List<Integer> emptied = supplied.stream().filter(live::contains).toList();
    List<Integer> filled = new ArrayList<>(supplied);
    Map<Basis, List<Integer>> prepared = new TreeMap<>();
    for (Step.Prepare prepare : steps(beat, Step.Prepare.class)) {
      prepared.computeIfAbsent(prepare.basis(), basis -> new ArrayList<>()).add(prepare.block());
      preparations.computeIfPresent(prepare.block(), (slot, left) -> left - 1);
      if (!live.contains(prepare.block())) {
        filled.add(prepare.block());
      }
    }
    live.addAll(filled);
    run(writer.arrivals(emptied, filled, prepared), 1, "arrive");
  }

  /** Patches that wait for magic states run as many rounds as fit. */
  private void idleUntil(double time) {
    long rounds = (long) ((time - now + NANOSECOND) / array.surfaceRound());
    if (rounds > 0 && !live.isEmpty()) {
      run(writer.idleRound(live), rounds, "round");
    }
    now = Math.max(now, time);
  }

  private void run(Routine routine, long repeat, String label) {
    if (!routine.moves.isEmpty()) {
      int number =
          numbers.computeIfAbsent(
              routine.moves,
              moves -> {
                routines.add(moves);
                return routines.size() - 1;
              });
      routine.moves.forEach(
          move -> move.traps().forEach(traps -> aods = Math.max(aods, traps.aod() + 1)));
      events.add(new MovePlan.Event(now, timetable.zones().size(), number, repeat, label, line));
      now += repeat * routine.duration();
    }
  }

  private static <T extends Step> List<T> steps(List<Timetable.Entry> beat, Class<T> kind) {
    return beat.stream()
        .map(Timetable.Entry::step)
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }
}
