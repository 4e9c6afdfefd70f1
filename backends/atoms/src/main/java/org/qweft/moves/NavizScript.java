package org.qweft.moves;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/**
 * Follows each atom through a plan. NAViz cannot add or remove atoms, so those not in use wait
 * above the floor.
 */
final class NavizScript {
  private record Place(int x, int y) {}

  private record Carried(int atom, int column, int row) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Grip(int[] xs, int[] ys, List<Carried> atoms) {}

  private record Timed(double time, Playback.Pass event, Move move) {}

  private static final int WAITING_PITCH = 3;
  private static final Map<String, String> GATES =
      Map.of("h", "ry 1.5708", "s", "rz 1.5708", "s_dag", "rz -1.5708", "t", "rz 0.7854");

  private final MovePlan plan;
  private final MovePlan.Machine machine;
  private final Map<Place, Integer> still = new HashMap<>();
  private final Map<List<Object>, Grip> grips = new HashMap<>();
  private final Map<MovePlan.Box, Integer> beams = new LinkedHashMap<>();
  private final List<Place> origins = new ArrayList<>();
  private final Deque<Integer> waiting = new ArrayDeque<>();
  private final List<String> lines = new ArrayList<>();

  /**
   * Where atoms are sent at the instant {@code goalsAt}. NAViz keeps one position for an atom and a
   * time, so an atom that is cleared away and loaded again at once gets only its last goal.
   */
  private final Map<Integer, Place> goals = new LinkedHashMap<>();

  private String goalsAt = "";

  /** The event that is being played, within which its AODs are numbered. */
  private @Nullable Object event;

  NavizScript(MovePlan plan) {
    this.plan = plan;
    machine = plan.machines().get(0);
  }

  /** Returns whether all the moves fit. */
  boolean play(int limit) {
    List<Timed> moves = new ArrayList<>();
    List<Playback.Pass> passes = Playback.of(machine, limit);
    for (Playback.Pass pass : passes) {
      double time = pass.start();
      for (Move move : pass.routine()) {
        moves.add(new Timed(time, pass, move));
        time += move.duration();
      }
    }
    // Whole nanoseconds, so that rounding cannot put a move before the one that it follows.
    moves.sort(Comparator.comparingLong(timed -> Math.round(timed.time())));
    for (Timed timed : moves) {
      String at = "@" + number(timed.time() / 1e3) + " ";
      if (!at.equals(goalsAt)) {
        writeGoals();
        goalsAt = at;
      }
      if (lines.size() >= limit) {
        return false;
      }
      event =
          List.of(
              timed.event().start(),
              System.identityHashCode(timed.event().routine()),
              timed.event().zone());
      play(timed.move(), timed.event().zone(), at, timed.time() == 0);
    }
    writeGoals();
    return passes.size() < limit;
  }

  private void writeGoals() {
    group(
        goalsAt + "move",
        goals.entrySet().stream()
            .map(goal -> place(goal.getValue().x(), goal.getValue().y()) + " a" + goal.getKey()));
    goals.clear();
  }

  private void play(Move move, MovePlan.Zone zone, String at, boolean first) {
    switch (move.kind()) {
      case LOAD -> load(places(move, zone), List.of(zone.area()), first);
      case FILL, TAKE -> load(places(move, zone), List.of(), first);
      case CLEAR ->
          load(
              new HashSet<>(),
              move.traps().stream().map(traps -> corners(traps, zone)).toList(),
              first);
      case PICK -> move.traps().forEach(traps -> pick(traps, zone, at));
      case MOVE ->
          move.traps()
              .forEach(
                  traps -> {
                    Grip grip =
                        requireNonNull(grips.get(List.of(requireNonNull(event), traps.aod())));
                    Arrays.setAll(
                        grip.xs(), i -> grip.xs()[i] + traps.xs().get(i % traps.xs().size()));
                    Arrays.setAll(
                        grip.ys(), i -> grip.ys()[i] + traps.ys().get(i % traps.ys().size()));
                    for (Carried atom : grip.atoms()) {
                      goals.put(
                          atom.atom(), new Place(grip.xs()[atom.column()], grip.ys()[atom.row()]));
                    }
                  });
      case DROP ->
          move.traps()
              .forEach(
                  traps -> {
                    Grip grip =
                        requireNonNull(grips.remove(List.of(requireNonNull(event), traps.aod())));
                    grip.atoms()
                        .forEach(
                            atom ->
                                still.put(
                                    new Place(grip.xs()[atom.column()], grip.ys()[atom.row()]),
                                    atom.atom()));
                    group(at + "store", grip.atoms().stream().map(atom -> "a" + atom.atom()));
                  });
      case PULSE -> {
        MovePlan.Box box = corners(move.traps().get(0), zone);
        beams.putIfAbsent(box, beams.size());
        lines.add(at + "cz beam" + beams.get(box));
      }
      case GATE ->
          group(
              at.strip(),
              places(move, zone).stream()
                  .map(place -> GATES.get(move.detail()) + " a" + still.get(place)));
      default -> {}
    }
  }

  private void load(Set<Place> wanted, List<MovePlan.Box> emptied, boolean first) {
    for (Place place : List.copyOf(still.keySet())) {
      if (emptied.stream()
              .anyMatch(
                  area ->
                      place.x() >= area.left()
                          && place.x() <= area.right()
                          && place.y() >= area.top()
                          && place.y() <= area.bottom())
          && !wanted.remove(place)) {
        int atom = requireNonNull(still.remove(place));
        waiting.add(atom);
        goals.put(atom, waitingPlace(atom));
      }
    }
    for (Place place : wanted) {
      boolean startsHere = first && waiting.isEmpty();
      if (waiting.isEmpty()) {
        waiting.add(origins.size());
        origins.add(startsHere ? place : waitingPlace(origins.size()));
      }
      int atom = waiting.remove();
      still.put(place, atom);
      if (!startsHere) {
        goals.put(atom, place);
      }
    }
  }

  private void pick(Move.Traps traps, MovePlan.Zone zone, String at) {
    Grip grip =
        new Grip(
            traps.xs().stream().mapToInt(x -> x + zone.x()).toArray(),
            traps.ys().stream().mapToInt(y -> y + zone.y()).toArray(),
            new ArrayList<>());
    for (int row = 0; row < grip.ys().length; row++) {
      for (int column = 0; column < grip.xs().length; column++) {
        Integer atom = still.remove(new Place(grip.xs()[column], grip.ys()[row]));
        if (atom != null) {
          grip.atoms().add(new Carried(atom, column, row));
        }
      }
    }
    grips.put(List.of(requireNonNull(event), traps.aod()), grip);
    group(at + "load", grip.atoms().stream().map(atom -> "a" + atom.atom()));
  }

  private static Set<Place> places(Move move, MovePlan.Zone zone) {
    Set<Place> places = new LinkedHashSet<>();
    move.traps()
        .forEach(
            traps ->
                traps
                    .ys()
                    .forEach(
                        y ->
                            traps
                                .xs()
                                .forEach(x -> places.add(new Place(zone.x() + x, zone.y() + y)))));
    return places;
  }

  private Place waitingPlace(int atom) {
    int inRow = machine.area().right() / WAITING_PITCH;
    return new Place(atom % inRow * WAITING_PITCH, -WAITING_PITCH * (1 + atom / inRow));
  }

  private void group(String head, Stream<String> members) {
    List<String> all = members.map(member -> "\t" + member).toList();
    if (!all.isEmpty()) {
      lines.add(head + " [");
      lines.addAll(all);
      lines.add("]");
    }
  }

  void writeMoves(Writer out) throws IOException {
    for (int atom = 0; atom < origins.size(); atom++) {
      out.write("atom " + place(origins.get(atom).x(), origins.get(atom).y()) + " a" + atom + "\n");
    }
    for (String line : lines) {
      out.write(line + "\n");
    }
  }

  /**
   * NAViz has a top speed and no acceleration. Where the plan has none, this one lets it finish
   * even a move across the floor in time.
   */
  void writeMachine(Writer out) throws IOException {
    MovePlan.Rules rules = plan.rules();
    String transfer = number(rules.transferTime() / 1e3);
    String gate = number(rules.gateTime() / 1e3);
    out.write(
        "// qweft-namachine, version 1\nname: \"qweft\"\n"
            + "movement {\n\tmax_speed: "
            + number(
                rules.topSpeed() > 0
                    ? rules.topSpeed()
                    : Math.sqrt(
                        rules.acceleration()
                            * 1e-6
                            * rules.unit()
                            * Math.max(machine.area().right(), machine.area().bottom())))
            + "\n}\n"
            + "time {\n\tload: "
            + transfer
            + "\n\tstore: "
            + transfer
            + "\n\try: "
            + gate
            + "\n\trz: "
            + gate
            + "\n\tcz: "
            + gate
            + "\n\tunit: \"us\"\n}\n"
            + "distance {\n\tinteraction: "
            + number(rules.interactionRadius())
            + "\n\tunit: \"um\"\n}\n");
    for (Map.Entry<MovePlan.Box, Integer> beam : beams.entrySet()) {
      MovePlan.Box box = beam.getKey();
      out.write(
          "zone beam"
              + beam.getValue()
              + " {\n\tfrom: "
              + place(box.left(), box.top())
              + "\n\tto: "
              + place(box.right(), box.bottom())
              + "\n}\n");
    }
    // NAViz wants at least one zone and one trap, even where nothing happens.
    out.write(
        "zone floor {\n\tfrom: (0, 0)\n\tto: "
            + place(machine.area().right(), machine.area().bottom() - machine.area().top())
            + "\n}\n");
    int number = 0;
    for (Place trap : origins.isEmpty() ? List.of(new Place(0, 0)) : origins) {
      out.write("trap trap" + number++ + " {\n\tposition: " + place(trap.x(), trap.y()) + "\n}\n");
    }
  }

  private String place(int x, int y) {
    return "(" + number(x * plan.rules().unit()) + ", " + number(y * plan.rules().unit()) + ")";
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e3), 3).stripTrailingZeros().toPlainString();
  }

  private static MovePlan.Box corners(Move.Traps area, MovePlan.Zone zone) {
    return new MovePlan.Box(
        zone.x() + area.xs().get(0),
        zone.y() + area.ys().get(0),
        zone.x() + area.xs().get(1),
        zone.y() + area.ys().get(1));
  }
}
