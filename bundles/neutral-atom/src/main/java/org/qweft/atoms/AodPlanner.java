package org.qweft.atoms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.service.MovePlanner;

/**
 * Plans the moves of a processor and of the factories that feed it, and gives each zone its AODs.
 */
@Component
public final class AodPlanner implements MovePlanner {
  /**
   * Partners come within 1.42 sixths of a site of each other in a pulse, and all other atoms stay 2
   * apart.
   */
  private static final double RADIUS = 1.5;

  /** One machine's zones that take turns, and the AODs that they need for all its copies. */
  private record Part(int machine, List<Integer> zones, long aods) {}

  @Override
  public String name() {
    return "neutral-atom";
  }

  @Override
  public MovePlan plan(Timetable timetable, Settings settings, int limit) {
    AtomArray array = new AtomArray(settings).sharing(timetable.turns());
    Planning planning = new Planning(array, limit);
    Rolled run = planning.roll(timetable);
    boolean hasMoves = !run.main().items().isEmpty();
    if (hasMoves && settings.get(NeutralAtoms.ROUND) > 0) {
      throw new InputException(
          NeutralAtoms.ROUND.key(), "a stated round has no moves: set this to 0");
    }
    Motion motion = Motion.of(settings);
    double unit = motion.spacing() / Routine.SITE;
    double least = settings.get(NeutralAtoms.MIN_SPACING);
    if (hasMoves && unit < least * (1 - 1e-9)) {
      throw new InputException(
          NeutralAtoms.MIN_SPACING.key(),
          "atoms pass each other a sixth of a site apart, so this must be at most "
              + (float) unit
              + ", or "
              + NeutralAtoms.SPACING.key()
              + " larger");
    }
    planning.processor(timetable, run);
    List<Script> scripts = planning.scripts;
    boolean isShared = hasMoves && array.motion().turns() > 1;
    List<long[]> aods = scripts.stream().map(script -> aods(script, isShared)).toList();
    int[][] banks =
        scripts.stream()
            .map(script -> IntStream.generate(() -> -1).limit(script.zones.size()).toArray())
            .toArray(int[][]::new);
    List<Long> sizes = new ArrayList<>();
    for (List<Part> bank : Sharing.banks(parts(scripts, aods, array), Part::aods, array.turns())) {
      bank.forEach(
          part -> part.zones().forEach(zone -> banks[part.machine()][zone] = sizes.size()));
      sizes.add(bank.get(0).aods());
    }
    if (isShared) {
      new Sharing(scripts, banks, sizes).fit(array.turns() > 1);
    }
    List<MovePlan.Machine> machines = new ArrayList<>();
    for (int number = 0; number < scripts.size(); number++) {
      machines.add(machine(scripts, number, aods.get(number), banks[number], isShared));
    }
    return new MovePlan(
        new MovePlan.Rules(
            unit,
            least,
            RADIUS * unit,
            motion.acceleration(),
            settings.get(NeutralAtoms.TOP_SPEED),
            1000 * settings.get(NeutralAtoms.REACH),
            motion.transfer(),
            motion.gate(),
            motion.readout()),
        sizes,
        machines,
        planning.isWhole());
  }

  /** Each zone's AODs: those of the estimate, unless its events need more at once. */
  private static long[] aods(Script script, boolean isShared) {
    long[] most = script.zones.stream().mapToLong(Script.Zone::aods).toArray();
    Map<Integer, NavigableMap<Double, Long>> changes = new HashMap<>();
    for (MovePlan.Body body : script.bodies) {
      for (Action step : body.steps()) {
        if (step instanceof Action.Event event && script.usage(event).aods() > 0) {
          Usage usage = script.usage(event);
          long aods = script.aods(event);
          most[event.zone()] = Math.max(most[event.zone()], aods);
          if (!isShared) {
            NavigableMap<Double, Long> own =
                changes.computeIfAbsent(event.zone(), zone -> new TreeMap<>());
            own.merge(event.start() + usage.firstPick(), aods, Long::sum);
            own.merge(
                event.start()
                    + (event.repeat() - 1) * usage.duration()
                    + usage.lastDrop()
                    - MemoryPlanner.NANOSECOND / 2,
                -aods,
                Long::sum);
          }
        } else if (step instanceof Action.Branch
            || step instanceof Action.While
            || (step instanceof Action.Call call && call.within().isEmpty())) {
          addPeaks(changes, most);
        }
      }
      addPeaks(changes, most);
    }
    return most;
  }

  /** Takes the changes of each zone's AODs in use, up to a point at which the clock begins anew. */
  private static void addPeaks(Map<Integer, NavigableMap<Double, Long>> changes, long[] most) {
    changes.forEach(
        (zone, own) -> {
          long used = 0;
          for (long change : own.values()) {
            used += change;
            most[zone] = Math.max(most[zone], used);
          }
        });
    changes.clear();
  }

  private static List<Part> parts(List<Script> scripts, List<long[]> aods, AtomArray array) {
    List<Part> parts = new ArrayList<>();
    for (int number = 0; number < scripts.size(); number++) {
      Script script = scripts.get(number);
      long[] own = aods.get(number);
      for (boolean blocks : List.of(true, false)) {
        List<Integer> zones =
            IntStream.range(0, own.length)
                .filter(zone -> own[zone] > 0 && script.zones.get(zone).holdsBlock() == blocks)
                .boxed()
                .toList();
        for (List<Integer> bank :
            Sharing.banks(zones, zone -> own[zone], blocks ? array.blocksPerAod() : 1)) {
          parts.add(new Part(number, bank, script.sets * own[bank.get(0)]));
        }
      }
    }
    return parts;
  }

  private static MovePlan.Machine machine(
      List<Script> scripts, int number, long[] aods, int[] banks, boolean isShared) {
    Script script = scripts.get(number);
    Optional<Script> user =
        scripts.stream().filter(other -> other.feeders.contains(number)).findFirst();
    Lot.Yard yard =
        user.map(own -> own.lot.yards.get(own.feeders.indexOf(number)))
            .orElse(new Lot.Yard(script.lot, 1, 1, 0));
    int street = user.map(own -> own.lot.street).orElse(0);

    return new MovePlan.Machine(
        script.name,
        Script.box(street, yard.top() + street, script.lot.width, script.lot.height),
        yard.copies(),
        yard.inRow(),
        Routine.SITE * street,
        script.start,
        script.feeders,
        script.decoding,
        script.overhang,
        IntStream.range(0, aods.length)
            .mapToObj(
                index -> {
                  Script.Zone zone = script.zones.get(index);
                  return new MovePlan.Zone(
                      zone.name(),
                      zone.x(),
                      zone.y(),
                      zone.area(),
                      Math.toIntExact(aods[index]),
                      banks[index]);
                })
            .toList(),
        isShared ? script.routines.stream().map(Sharing::atFullSpeed).toList() : script.moves,
        List.copyOf(script.readings.keySet()),
        new MovePlan.Logic(
            script.slots,
            script.schedule.variables(),
            script.testSlot(),
            number == 0 ? script.schedule.outputs() : List.of(),
            script.bodies.stream().map(new Deadlines(script)::of).toList(),
            script.main,
            script.waiting,
            script.gives));
  }
}
