package org.qweft.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks an event whose routines run in several zones at once, and ride in the same AODs. */
final class InStep {
  /** Such a routine has its zone to itself. */
  private static final EventRun.Needs ALONE =
      new EventRun.Needs() {
        @Override
        public void room(MoveFile.Box start, MoveFile.Box end, double from, double until) {}

        @Override
        public void aod(double from, double until) {}

        @Override
        public Yards.Source take(String feeder, long[] places, double time) {
          throw new Illegal("a routine that runs in step takes no atoms");
        }
      };

  private final MachineRun machine;

  /** By routine. */
  private final Map<Integer, List<List<Object>>> moves = new HashMap<>();

  InStep(MachineRun machine) {
    this.machine = machine;
  }

  /**
   * Runs one pass, and returns what it did as a whole, with places that count from the machine's
   * corner.
   */
  MachineRun.Known run(MoveFile.Event event) {
    List<MachineRun.Known> all = new ArrayList<>();
    Set<Long> origins = new HashSet<>();
    MoveFile.Box room = null;
    for (MoveFile.Part part : event.parts()) {
      Illegal.unless(
          moves(part).equals(moves(event.parts().get(0))), "its parts make different moves");
      for (int number : part.zones()) {
        MoveFile.Zone zone = machine.machine.zones().get(number);
        Illegal.unless(
            origins.add(StillAtoms.key(zone.x(), zone.y())),
            "collision: it runs twice in one zone");
        MachineRun.Known known = run(part.routine(), zone);
        Illegal.unless(
            known.change().isEmpty() || (event.repeat() == 1 && event.when() == MoveFile.NONE),
            StretchRun.UNSTEADY);
        machine.note(part, known.trace());
        all.add(known);
        MoveFile.Box own = known.room().shifted(zone.x(), zone.y());
        room = room == null ? own : room.with(own);
      }
    }
    machine.countAtoms();
    MachineRun.Known first = all.get(0);
    return new MachineRun.Known(
        requireNonNull(room),
        first.change(),
        all.stream().mapToDouble(MachineRun.Known::duration).max().orElseThrow(),
        first.aods() == 0 ? 0 : Math.toIntExact(first.aods() * fields(first, origins)),
        first.firstPick(),
        first.lastDrop(),
        first.sway(),
        first.extent(),
        all.stream().mapToLong(MachineRun.Known::pulses).max().orElseThrow(),
        all.stream().mapToLong(MachineRun.Known::pairs).sum(),
        null);
  }

  private MachineRun.Known run(int routine, MoveFile.Zone zone) {
    MachineRun.Situation situation = machine.situation(routine, zone);
    MachineRun.Known known = machine.known.get(situation);
    if (known != null) {
      machine.still.apply(known.change(), zone.x(), zone.y());
      return known;
    }
    long[] before = machine.still.places(zone.area());
    EventRun run = new EventRun(machine, ALONE, routine, zone, Integer.MAX_VALUE, 0);
    while (!run.isDone()) {
      run.step();
    }
    Illegal.unless(
        run.room == null || zone.area().holds(run.room),
        "a routine that runs in step must stay in its zone");
    known =
        MachineRun.Known.of(
            run,
            StillAtoms.Change.between(
                before, machine.still.places(zone.area()), zone.x(), zone.y()));
    machine.known.put(situation, known);
    return known;
  }

  /** What the part's routine has its AODs do, and when. */
  private List<List<Object>> moves(MoveFile.Part part) {
    return moves.computeIfAbsent(
        part.routine(),
        routine -> {
          List<List<Object>> own = new ArrayList<>();
          double time = 0;
          for (MoveFile.Operation operation : machine.machine.routines().get(routine)) {
            if (List.of("pick", "move", "drop").contains(operation.kind())) {
              own.add(
                  List.of(
                      operation.kind(),
                      Math.round(time),
                      operation.traps().stream()
                          .map(
                              traps ->
                                  traps.aod()
                                      + Arrays.toString(traps.xs())
                                      + Arrays.toString(traps.ys()))
                          .collect(Collectors.joining())));
            }
            time += operation.duration();
          }
          return own;
        });
  }

  /**
   * The fields that the lines of all zones need. Those lines cross in other zones too, which must
   * be empty there.
   */
  private long fields(MachineRun.Known pass, Set<Long> origins) {
    int[] xs = origins.stream().mapToInt(StillAtoms::x).distinct().sorted().toArray();
    int[] ys = origins.stream().mapToInt(StillAtoms::y).distinct().sorted().toArray();
    for (int y : ys) {
      for (int x : xs) {
        Illegal.unless(
            origins.contains(StillAtoms.key(x, y))
                || machine.still.layout(pass.room().shifted(x, y)) == 0,
            "stray pick-up: its lines also cross at atoms of a zone that it does not name");
      }
    }
    double field = machine.rules.aodReach() / machine.rules.unit();
    long fields = 1;
    for (int[] lines : field == 0 ? List.<int[]>of() : List.of(xs, ys)) {
      fields *=
          (long)
              Math.max(
                  1,
                  Math.ceil(
                      (lines[lines.length - 1] - lines[0] + pass.extent() - pass.sway())
                              / Math.max(1, field - pass.sway())
                          - 1e-9));
    }
    return Math.min(fields, origins.size());
  }
}
