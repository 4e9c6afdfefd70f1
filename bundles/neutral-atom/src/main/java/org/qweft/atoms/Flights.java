package org.qweft.atoms;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.moves.Action;
import org.qweft.api.schedule.Step;

/** Writes a wave of transversal CNOTs between the slots of a floor. */
record Flights(PatchAtoms atoms) {
  /** The guards of the wave's gates. The routine's conditions are these, in this order. */
  static List<Integer> guards(Waves.Wave wave) {
    return wave.flights().stream()
        .map(flight -> flight.gate().guard())
        .filter(guard -> guard != Step.ALWAYS)
        .toList();
  }

  Routine of(Waves.Wave wave) {
    Motion motion = atoms.motion.motion();
    Routine out = new Routine(motion, atoms.motion.stride());
    Collection<List<Waves.Flight>> convoys =
        wave.flights().stream()
            .sorted(Comparator.comparingInt(Waves.Flight::from))
            .collect(Collectors.groupingBy(Waves.Flight::aod, TreeMap::new, Collectors.toList()))
            .values();
    double[] legs = atoms.motion.legs(wave.reach());
    IntFunction<List<Routine.Goal>> places =
        done -> convoys.stream().map(convoy -> after(convoy, done)).toList();
    out.pick(places.apply(0));
    for (int leg = 0; leg < legs.length; leg++) {
      out.move(places.apply(leg + 1), legs[leg]);
    }
    if (guards(wave).isEmpty()) {
      out.cnot(
          wave.flights().stream()
              .filter(Waves.Flight::carriesControl)
              .map(Waves.Flight::aod)
              .distinct()
              .toList());
    } else {
      // A patch whose guard is off makes the flight too, and its partner's slot stays dark.
      for (int i = 0, guarded = 0; i < wave.flights().size(); i++) {
        Waves.Flight flight = wave.flights().get(i);
        out.when(flight.gate().guard() == Step.ALWAYS ? Action.NONE : guarded++)
            .cnot(
                flight.carriesControl() ? List.of(flight.aod()) : List.of(),
                atoms.box(flight.to()),
                i + 1 < wave.flights().size() ? 0 : motion.gate());
      }
    }
    for (int leg = legs.length - 1; leg >= 0; leg--) {
      out.move(places.apply(leg), legs[leg]);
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
}
