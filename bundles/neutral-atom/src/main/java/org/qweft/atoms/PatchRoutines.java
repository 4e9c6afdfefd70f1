package org.qweft.atoms;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.moves.Move;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/** The routines of a beat. Each acts on the whole floor, whose patches all share its AODs. */
final class PatchRoutines {
  /** A check meets a data qubit from this far, in each direction, off its own place. */
  private static final int REACH = 2;

  private final PatchAtoms atoms;
  private final AtomArray array;
  private final Motion motion;
  private final int aods;

  PatchRoutines(PatchAtoms atoms, AtomArray array, int aods) {
    this.atoms = atoms;
    this.array = array;
    this.aods = aods;
    motion = atoms.motion.motion();
  }

  /** Empties some slots, fills some, and resets the data of those that are prepared. */
  Routine arrivals(
      Collection<Integer> emptied, Collection<Integer> filled, Map<Basis, List<Integer>> prepared) {
    Routine out = new Routine(motion);
    clear(out, emptied);
    if (!filled.isEmpty()) {
      out.on(
          Move.Kind.FILL,
          0,
          "",
          atoms.byRow(filled).stream().flatMap(row -> atoms.all(row).stream()).toList());
    }
    prepared.forEach(
        (basis, slots) ->
            slots.forEach(slot -> out.on(Move.Kind.RESET, 0, basis.name(), data(List.of(slot)))));
    return out;
  }

  Routine flights(Waves.Wave wave) {
    Routine out = new Routine(motion, atoms.motion.stride());
    Collection<List<Waves.Flight>> convoys =
        wave.flights().stream()
            .sorted(Comparator.comparingInt(Waves.Flight::from))
            .collect(Collectors.groupingBy(Waves.Flight::aod, TreeMap::new, Collectors.toList()))
            .values();
    double[] legs = atoms.motion.legs(wave.reach());
    out.pick(convoys.stream().map(convoy -> after(convoy, 0)).toList());
    for (int leg = 0; leg < legs.length; leg++) {
      int done = leg + 1;
      out.move(convoys.stream().map(convoy -> after(convoy, done)).toList(), legs[leg]);
    }
    out.cnot(
        wave.flights().stream()
            .filter(Waves.Flight::carriesControl)
            .map(Waves.Flight::aod)
            .distinct()
            .toList());
    for (int leg = legs.length - 1; leg >= 0; leg--) {
      int done = leg;
      out.move(convoys.stream().map(convoy -> after(convoy, done)).toList(), legs[leg]);
    }
    out.drop();
    return out;
  }

  /** Where one AOD's lines are after so many legs. */
  private Routine.Goal after(List<Waves.Flight> convoy, int legs) {
    Waves.Flight first = convoy.get(0);
    int columnLane = Waves.LANES.get(first.columnLane());
    Routine.Goal across =
        atoms.data(
            first.aod(),
            convoy.stream().map(flight -> legs < 2 ? flight.from() : flight.to()).toList());
    Routine.Goal down = atoms.data(first.aod(), List.of(legs < 3 ? first.from() : first.to()));
    return new Routine.Goal(first.aod(), across.xs(), down.ys())
        .shifted(
            legs < 2 ? 0 : legs < 4 ? columnLane : Integer.signum(columnLane),
            legs == 1 || legs == 2 ? Waves.LANES.get(first.rowLane()) : 0);
  }

  /** Reads patches out by themselves, ahead of the round. */
  Routine readout(Map<Basis, List<Integer>> read, Collection<Integer> emptied) {
    Routine out = new Routine(motion);
    read.forEach((basis, slots) -> out.on(Move.Kind.READOUT, 0, basis.name(), data(slots)));
    out.on(Move.Kind.READOUT, motion.readout(), "Z", List.of());
    clear(out, emptied);
    return out;
  }

  /** A round of all patches, with the folds in its middle. Patches that end are in its image. */
  Routine round(
      Collection<Integer> live,
      List<Step.QuarterTurn> turns,
      List<Integer> hadamards,
      Map<Basis, List<Integer>> read,
      double duration) {
    return round(
        new Routine(motion, atoms.motion.foldStride()), live, turns, hadamards, read, duration);
  }

  private Routine round(
      Routine out,
      Collection<Integer> live,
      List<Step.QuarterTurn> turns,
      List<Integer> hadamards,
      Map<Basis, List<Integer>> read,
      double duration) {
    List<Routine.Goal> homes =
        IntStream.range(0, PatchAtoms.GROUPS).mapToObj(group -> atoms.checks(group, live)).toList();
    onChecks(out, Move.Kind.RESET, live, Basis.X, 0);
    onChecks(out, Move.Kind.RESET, live, Basis.Z, 0);
    pick(out, homes, live);
    for (int layer = 0; layer < RotatedCode.LAYERS; layer++) {
      if (layer == RotatedCode.LAYERS / 2 && turns.size() + hadamards.size() > 0) {
        fold(out, homes, live, turns, hadamards);
      }
      int now = layer;
      out.move(
          homes.stream()
              .map(
                  home ->
                      home.shifted(
                          REACH * (2 * RotatedCode.right(PatchAtoms.basis(home.aod()), now) - 1),
                          REACH * (2 * RotatedCode.down(PatchAtoms.basis(home.aod()), now) - 1)))
              .toList());
      out.cnot(List.of(0, 1));
    }
    out.move(homes);
    out.drop();
    out.pause(duration - out.duration() - motion.readout());
    read.forEach((basis, slots) -> out.on(Move.Kind.READOUT, 0, basis.name(), data(slots)));
    onChecks(out, Move.Kind.READOUT, live, Basis.X, 0);
    onChecks(out, Move.Kind.READOUT, live, Basis.Z, motion.readout());
    return out;
  }

  /** A plain round, after a wait that makes it last that long, if it is shorter. */
  Routine idleRound(Collection<Integer> live, double interval) {
    Routine out = new Routine(motion);
    out.pause(interval - array.surfaceRound(motion));
    return round(
        out, live, List.of(), List.of(), Map.of(), out.duration() + array.surfaceRound(motion));
  }

  private void fold(
      Routine out,
      List<Routine.Goal> homes,
      Collection<Integer> live,
      List<Step.QuarterTurn> turns,
      List<Integer> hadamards) {
    List<Routine.Goal> parked =
        homes.stream()
            .map(home -> new Routine.Goal(home.aod(), parked(home.xs()), parked(home.ys())))
            .toList();
    out.move(parked);
    out.drop();
    PatchFolds folds = new PatchFolds(atoms, out, aods);
    folds.quarterTurns(
        turns.stream().map(Step.QuarterTurn::block).toList(),
        turns.stream()
            .filter(turn -> turn.basis() == Basis.X)
            .map(Step.QuarterTurn::block)
            .collect(Collectors.toSet()));
    folds.hadamards(hadamards);
    pick(out, parked, live);
  }

  /** The last outer checks would lie in a transposition's way, so they go beyond its box. */
  private int[] parked(int[] lines) {
    int last = Routine.SITE * (atoms.code.d - 1) + PatchAtoms.HALF;
    return Arrays.stream(lines)
        .map(
            line ->
                Math.floorMod(line, atoms.pitch) == last
                    ? line + Routine.SITE * (atoms.motion.box() - atoms.code.d + 1)
                    : line)
        .toArray();
  }

  private void pick(Routine out, List<Routine.Goal> groups, Collection<Integer> live) {
    out.pick(groups, goal -> atoms.crossings(goal, live));
  }

  private void onChecks(
      Routine out, Move.Kind kind, Collection<Integer> live, Basis basis, double time) {
    out.on(
        kind,
        time,
        basis.name(),
        atoms.byRow(live).stream()
            .flatMap(
                row ->
                    IntStream.range(0, PatchAtoms.GROUPS)
                        .filter(group -> PatchAtoms.basis(group) == basis)
                        .mapToObj(group -> atoms.checks(group, row)))
            .toList());
  }

  private List<Routine.Goal> data(Collection<Integer> slots) {
    return atoms.byRow(slots).stream().map(row -> atoms.data(-1, row)).toList();
  }

  private void clear(Routine out, Collection<Integer> slots) {
    if (!slots.isEmpty()) {
      out.on(
          Move.Kind.CLEAR,
          0,
          "",
          slots.stream()
              .map(atoms::box)
              .map(
                  box ->
                      new Routine.Goal(
                          -1,
                          new int[] {box.left(), box.right()},
                          new int[] {box.top(), box.bottom()}))
              .toList());
    }
  }
}
