package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Comparator;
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
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Move;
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
  public MovePlan plan(Timetable timetable, Settings settings) {
    boolean hasMoves = !timetable.entries().isEmpty();
    if (hasMoves && settings.get(NeutralAtoms.ROUND) > 0) {
      throw new InputException(
          NeutralAtoms.ROUND.key(), "a stated round has no moves: set this to 0");
    }
    AtomArray array = new AtomArray(settings).sharing(timetable.turns());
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
    List<Script> scripts = new ArrayList<>();
    add(timetable, new Lot(array, SurgeryPlanner.widened(timetable)), 1, scripts);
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
    List<List<MovePlan.Event>> events =
        isShared
            ? new Sharing(scripts, banks, sizes).fit(array.turns() > 1)
            : scripts.stream().map(script -> later(script.events, script.origin)).toList();
    List<MovePlan.Machine> machines = new ArrayList<>();
    for (int number = 0; number < scripts.size(); number++) {
      machines.add(
          machine(scripts, number, events.get(number), aods.get(number), banks[number], isShared));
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
        machines);
  }

  /** Adds the machine and then its feeders. It begins once it can take their first states. */
  private static void add(Timetable timetable, Lot lot, long sets, List<Script> scripts) {
    Script script = new Script(timetable.name(), lot, sets, timetable.zones());
    boolean isFactory = !scripts.isEmpty();
    scripts.add(script);
    for (int feeder = 0; feeder < timetable.feeders().size(); feeder++) {
      Lot.Yard yard = lot.yards.get(feeder);
      script.feeders.add(scripts.size());
      add(timetable.feeders().get(feeder).timetable(), yard.each(), sets * lot.sets(yard), scripts);
    }
    Traffic traffic = new Traffic();
    Works works =
        new Works(
            script,
            traffic,
            new Courier(script, lot, traffic),
            new Yards(lot, timetable.feeders(), script.feeders));
    script.end =
        timetable
            .beats()
            .map(beats -> new BeatPlanner(timetable, beats, works).write())
            .orElseGet(() -> new MachineWriter(timetable, works).write());
    script.atLine(0);
    works
        .courier()
        .reload(
            timetable.entries().isEmpty() ? List.of() : works.yards().spares(),
            script.end - script.decoding);
    if (isFactory) {
      script.add(
          script.end,
          script.streets,
          new Routine(lot.array.motion()).on(Move.Kind.GIVE, 0, "", List.of()),
          1,
          "give");
    }
    script.events.sort(Comparator.comparingDouble(event -> Math.rint(event.start())));
    script.origin = Math.max(timetable.start(), script.lead());
    script.firstTakes.forEach(
        (feeder, time) ->
            script.origin =
                Math.max(
                    script.origin, scripts.get(feeder).origin + scripts.get(feeder).end - time));
  }

  /** Each zone's AODs: those of the estimate, unless its events need more at once. */
  private static long[] aods(Script script, boolean isShared) {
    List<Usage> usages =
        script.routines.stream().map(routine -> Usage.of(routine.moves())).toList();
    long[] most = script.zones.stream().mapToLong(Script.Zone::aods).toArray();
    Map<Integer, NavigableMap<Double, Long>> changes = new HashMap<>();
    for (MovePlan.Event event : script.events) {
      Usage usage = usages.get(event.routine());
      most[event.zone()] = Math.max(most[event.zone()], usage.aods());
      if (!isShared && usage.aods() > 0) {
        NavigableMap<Double, Long> own =
            changes.computeIfAbsent(event.zone(), zone -> new TreeMap<>());
        own.merge(event.start() + usage.firstPick(), (long) usage.aods(), Long::sum);
        own.merge(
            event.start()
                + (event.repeat() - 1) * usage.duration()
                + usage.lastDrop()
                - MemoryPlanner.NANOSECOND / 2,
            (long) -usage.aods(),
            Long::sum);
      }
    }
    changes.forEach(
        (zone, own) -> {
          long used = 0;
          for (long change : own.values()) {
            used += change;
            most[zone] = Math.max(most[zone], used);
          }
        });
    return most;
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

  private static List<MovePlan.Event> later(List<MovePlan.Event> events, double time) {
    return events.stream()
        .map(
            event ->
                new MovePlan.Event(
                    event.start() + time,
                    event.zone(),
                    event.routine(),
                    event.repeat(),
                    event.label(),
                    event.line()))
        .toList();
  }

  /** The events come on the floor's clock. */
  private static MovePlan.Machine machine(
      List<Script> scripts,
      int number,
      List<MovePlan.Event> events,
      long[] aods,
      int[] banks,
      boolean isShared) {
    Script script = scripts.get(number);
    Optional<Script> user =
        scripts.stream().filter(other -> other.feeders.contains(number)).findFirst();
    Lot.Yard yard =
        user.map(own -> own.lot.yards.get(own.feeders.indexOf(number)))
            .orElse(new Lot.Yard(script.lot, 1, 1, 0));
    int street = user.map(own -> own.lot.street).orElse(0);
    double start = script.origin - script.lead();
    return new MovePlan.Machine(
        script.name,
        Script.box(street, yard.top() + street, script.lot.width, script.lot.height),
        yard.copies(),
        yard.inRow(),
        Routine.SITE * street,
        start,
        script.feeders,
        script.decoding,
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
        script.routines.stream()
            .map(routine -> isShared ? Sharing.atFullSpeed(routine) : routine.moves())
            .toList(),
        later(events, -start));
  }
}
