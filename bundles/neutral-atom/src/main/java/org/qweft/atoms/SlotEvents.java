package org.qweft.atoms;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Action;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Step;

/**
 * The events of a floor's slots, one after the other, with the atoms that they hold. The zone of a
 * slot has its number.
 */
final class SlotEvents {
  /** The slots that hold atoms, and those of them that hold a qubit. */
  final NavigableSet<Integer> present = new TreeSet<>();

  final BitSet live;

  double now;

  private final Script script;
  private final PatchRoutines patches;
  private final PatchFloor floor;
  private final Timetable.Beats beats;

  /** The zone that is all slots, and owns their AODs. */
  private final int zone;

  SlotEvents(Script script, PatchRoutines patches, Timetable timetable, BitSet live) {
    this.script = script;
    this.patches = patches;
    this.live = (BitSet) live.clone();
    live.stream().forEach(present::add);
    zone = timetable.zones().size();
    floor = PatchFloor.of(zone);
    beats = timetable.beats().orElseThrow();
  }

  /** Runs a routine of the whole floor. */
  void run(Routine routine, List<Integer> conditions, String label) {
    script.add(
        now, zone, List.of(script.part(routine, List.of(zone), conditions, Action.NONE)), 1, label);
    now += routine.duration();
  }

  /** Runs a routine in each of those slots at once, by the slot's kind. */
  <K> void each(
      Collection<Integer> slots,
      Function<Integer, K> kind,
      Function<K, Routine> routine,
      ToIntFunction<K> reading,
      long repeat,
      String label) {
    List<Action.Part> parts = new ArrayList<>();
    slots.stream()
        .collect(Collectors.groupingBy(kind, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (own, zones) ->
                parts.add(
                    script.part(routine.apply(own), zones, List.of(), reading.applyAsInt(own))));
    script.add(now, zone, parts, repeat, label);
    now += parts.isEmpty() ? 0 : repeat * script.usages.get(parts.get(0).routine()).duration();
  }

  void each(Collection<Integer> slots, Routine routine, int reading, String label) {
    each(slots, slot -> routine, own -> own, own -> reading, 1, label);
  }

  void clear(Collection<Integer> slots) {
    each(slots, patches.clearing(), Action.NONE, "clear");
    List.copyOf(slots).forEach(present::remove);
  }

  /** Lets go of the atoms that hold no qubit. */
  void clearResting() {
    clear(present.stream().filter(slot -> !live.get(slot)).toList());
  }

  void read(List<Step.Measure> measures, String label) {
    patches.read(measures, zone, now, label);
    now += script.lot.array.readout();
  }

  /**
   * A round of all slots. Those that the map lacks run a plain one. The folds lie in its middle,
   * where some patches may also be mirrored.
   */
  void round(
      Map<Integer, PatchRoutines.Turn> turns,
      List<Step.QuarterTurn> quarterTurns,
      List<Integer> hadamards,
      List<Integer> mirrored) {
    Function<Integer, PatchRoutines.Turn> turn = slot -> turns.getOrDefault(slot, plain(slot));
    PatchRoutines.Piece last = PatchRoutines.Piece.WHOLE;
    if (quarterTurns.size() + hadamards.size() + mirrored.size() > 0) {
      last = PatchRoutines.Piece.SECOND;
      each(
          present,
          turn,
          own -> patches.round(own, PatchRoutines.Piece.FIRST),
          own -> Action.NONE,
          1,
          "round");
      fold(
          quarterTurns.stream()
              .map(
                  own ->
                      script.part(
                          patches.quarterTurn(own.basis(), own.guard() != Step.ALWAYS),
                          own.blocks(),
                          own.guard() == Step.ALWAYS ? List.of() : List.of(own.guard()),
                          Action.NONE)),
          "s");
      fold(
          Stream.concat(hadamards.stream(), mirrored.stream())
              .map(
                  slot ->
                      script.part(
                          patches.hadamard(hadamards.contains(slot)),
                          List.of(slot),
                          List.of(),
                          Action.NONE)),
          "h");
    }
    PatchRoutines.Piece piece = last;
    boolean reads = turns.values().stream().anyMatch(own -> own.kind() == PatchRoutines.Kind.LAST);
    each(
        present,
        turn,
        own -> patches.round(own, piece),
        patches::reading,
        1,
        reads ? "round, last" : "round");
  }

  private PatchRoutines.Turn plain(int slot) {
    return live.get(slot)
        ? PatchRoutines.Turn.PLAIN
        : PatchRoutines.Turn.of(PatchRoutines.Kind.RESTING);
  }

  /** The patches of a row share four AODs, and as many rows fold at once as there are AODs. */
  private void fold(Stream<Action.Part> parts, String label) {
    List<List<Action.Part>> rows =
        List.copyOf(
            parts
                .collect(
                    Collectors.groupingBy(
                        part -> floor.row(part.zones().get(0)), TreeMap::new, Collectors.toList()))
                .values());
    for (List<List<Action.Part>> turn :
        Sharing.banks(rows, any -> 0, beats.aods() / BeatShape.LEAST_AODS)) {
      turn.forEach(row -> script.add(now, zone, row, 1, label));
      now += script.usages.get(turn.get(0).get(0).routine()).duration();
    }
  }

  /**
   * Patches that wait run a round at the interval that suits them, and one more for a long rest.
   */
  void idleUntil(double time) {
    for (double interval :
        List.of(
            beats.idleInterval(),
            Math.max(script.lot.array.surfaceRound(), beats.idleInterval() / 2))) {
      long rounds = (long) ((time - now + MemoryPlanner.NANOSECOND / 2) / interval);
      if (rounds > 0) {
        each(
            present,
            this::plain,
            own -> patches.idleRound(interval),
            patches::reading,
            rounds,
            "round");
      }
    }
    now = Math.max(now, time);
  }
}
