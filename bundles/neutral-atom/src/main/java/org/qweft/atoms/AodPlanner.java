package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MovePlanner;

/**
 * Plans the moves of a processor and of the factories that feed it, and lays them out one below the
 * other.
 */
@Component
public final class AodPlanner implements MovePlanner {
  /**
   * Partners come within 1.42 sixths of a site of each other in a pulse, and all other atoms stay 2
   * apart.
   */
  private static final double RADIUS = 1.5;

  @Override
  public String name() {
    return "neutral-atom";
  }

  @Override
  public MovePlan plan(Timetable timetable, Settings settings) {
    if (!timetable.entries().isEmpty() && settings.get(NeutralAtoms.ROUND) > 0) {
      throw new InputException(
          NeutralAtoms.ROUND.key(), "a stated round has no moves: set this to 0");
    }
    AtomArray array = new AtomArray(settings);
    Motion motion = array.motion();
    double unit = motion.spacing() / Routine.SITE;
    double least = settings.get(NeutralAtoms.MIN_SPACING);
    if (!timetable.entries().isEmpty() && unit < least * (1 - 1e-9)) {
      throw new InputException(
          NeutralAtoms.MIN_SPACING.key(),
          "atoms pass each other a sixth of a site apart, so this must be at most "
              + (float) unit
              + ", or "
              + NeutralAtoms.SPACING.key()
              + " larger");
    }
    if (!timetable.entries().isEmpty()
        && motion.turns() > 1
        && timetable.beats().map(beats -> beats.stores().isPresent()).orElse(true)) {
      throw new InputException(
          NeutralAtoms.BLOCKS_PER_AOD.key(),
          "moves are planned only for blocks with AODs of their own");
    }
    List<MovePlan.Machine> machines = new ArrayList<>();
    add(timetable, 1, array, machines);
    return new MovePlan(
        new MovePlan.Rules(
            unit,
            least,
            RADIUS * unit,
            motion.acceleration(),
            motion.transfer(),
            motion.gate(),
            motion.readout()),
        placed(machines));
  }

  /** Returns when the machine has finished its first run. */
  private static double add(
      Timetable timetable, long copies, AtomArray array, List<MovePlan.Machine> machines) {
    Planned own =
        timetable
            .beats()
            .map(beats -> patches(timetable, beats, array))
            .orElseGet(() -> blocks(timetable, array));
    int number = machines.size();
    List<Integer> feeders = new ArrayList<>();
    // Copies of patch factories share their AODs, so they lie in one row.
    int inRow =
        timetable.beats().isPresent()
            ? (int) Math.min(Integer.MAX_VALUE, copies)
            : (int) Math.ceil(Math.sqrt((double) copies));
    DoubleFunction<MovePlan.Machine> startingAt =
        start ->
            new MovePlan.Machine(
                timetable.name(),
                own.area(),
                copies,
                inRow,
                start,
                List.copyOf(feeders),
                own.decoding(),
                own.zones(),
                own.routines(),
                own.events());
    double start = timetable.start();
    machines.add(startingAt.apply(start));
    int memory = machines.size();
    own.memory().ifPresent(stores -> machines.add(startingAt.apply(0)));
    for (Timetable.Feeder feeder : timetable.feeders()) {
      feeders.add(machines.size());
      start = Math.max(start, add(feeder.timetable(), copies * feeder.copies(), array, machines));
    }
    machines.set(number, startingAt.apply(start));
    double behind = start - timetable.start();
    own.memory()
        .ifPresent(
            stores ->
                machines.set(
                    memory,
                    new MovePlan.Machine(
                        "memory",
                        stores.area(),
                        1,
                        1,
                        behind,
                        List.of(),
                        stores.decoding(),
                        stores.zones(),
                        stores.routines(),
                        stores.events())));
    return start + own.duration();
  }

  private record Planned(
      MovePlan.Box area,
      double duration,
      double decoding,
      List<MovePlan.Zone> zones,
      List<List<Move>> routines,
      List<MovePlan.Event> events,
      Optional<Planned> memory) {}

  private static Planned planned(Grid grid, Zones zones, double duration, double decoding) {
    MovePlan.Box area =
        new MovePlan.Box(
            0,
            0,
            Routine.SITE * (grid.columns() * grid.pitch() + grid.corridor()),
            Routine.SITE * (grid.rows() * grid.pitch() + grid.corridor()));
    return new Planned(
        area, duration, decoding, zones.all, zones.routines, zones.events, Optional.empty());
  }

  private static Planned blocks(Timetable timetable, AtomArray array) {
    MachineWriter writer = new MachineWriter(timetable, array);
    return planned(writer.grid, writer.zones, writer.write(), array.decoding(writer.code.shape()));
  }

  private static Planned patches(Timetable timetable, Timetable.Beats beats, AtomArray array) {
    BeatPlanner planner = new BeatPlanner(timetable, beats, array);
    double duration = planner.write();
    boolean reads =
        timetable.entries().stream().anyMatch(entry -> entry.step() instanceof Step.Measure);
    return new Planned(
        planner.area,
        duration + (reads ? array.surfaceDecoding() : 0),
        array.surfaceDecoding(),
        planner.zones,
        planner.routines,
        planner.events,
        planner.ports.map(ports -> planned(ports.grid, ports.zones, duration, ports.decoding())));
  }

  private static List<MovePlan.Machine> placed(List<MovePlan.Machine> machines) {
    List<MovePlan.Machine> placed = new ArrayList<>();
    long top = 0;
    for (MovePlan.Machine machine : machines) {
      int height = machine.area().bottom();
      long bottom =
          top + height * ((machine.copies() + machine.copiesInRow() - 1) / machine.copiesInRow());
      if (bottom > Integer.MAX_VALUE) {
        throw new LimitException(0, "the floor is too large to lay out");
      }
      placed.add(
          new MovePlan.Machine(
              machine.name(),
              new MovePlan.Box(0, (int) top, machine.area().right(), (int) top + height),
              machine.copies(),
              machine.copiesInRow(),
              machine.start(),
              machine.feeders(),
              machine.decodingTime(),
              machine.zones(),
              machine.routines(),
              machine.events()));
      top = bottom;
    }
    return placed;
  }
}
