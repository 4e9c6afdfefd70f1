package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.patches.Waves;
import org.qweft.api.moves.Action;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;

/** Plans a stretch of a machine of single patches, beat by beat. */
final class BeatPlanner implements Stretch {
  private final Timetable timetable;
  private final Timetable.Beats beats;
  private final Works works;
  private final Script script;
  private final Outcomes outcomes;
  private final Optional<MemoryPlanner> ports;
  private final PatchAtoms atoms;
  private final PatchRoutines patches;
  private final Aprons aprons;
  private final SlotEvents slots;
  private final Deliveries deliveries;

  /**
   * How often each slot is still to be prepared. A qubit's atoms stay where they are until then.
   */
  private final Map<Integer, Integer> preparations = new HashMap<>();

  BeatPlanner(Timetable timetable, Works works, PatchRoutines patches) {
    this.timetable = timetable;
    this.works = works;
    this.patches = patches;
    beats = timetable.beats().orElseThrow();
    script = works.script();
    outcomes = works.outcomes();
    ports =
        beats
            .stores()
            .filter(any -> works.place() != BodyPlanner.Place.BESIDE)
            .map(stores -> MemoryPlanner.of(stores, beats.distance(), works));
    PatchMotion motion = works.lot().slots.orElseThrow().motion();
    atoms = new PatchAtoms(PatchFloor.of(timetable.zones().size()), motion, motion.pitch());
    aprons = script.kept(List.of("aprons"), () -> new Aprons(atoms, works.lot()));
    slots = new SlotEvents(script, patches, timetable, works.live());
    deliveries = new Deliveries(works, aprons, ports);
  }

  static LimitException unsynthesised(Step rotation) {
    return new LimitException(
        rotation.site().line(),
        "atoms cannot run a rotation that is only priced: compile the program with qweft.synthesis.method=ross-selinger");
  }

  @Override
  public void write(List<Rolled.Item> items) {
    for (Rolled.Item item : items) {
      if (item instanceof Timetable.Entry entry
          && entry.step() instanceof Step.Prepare prepare
          && isData(prepare.block())) {
        preparations.merge(prepare.block(), 1, Integer::sum);
      }
    }
    List<Timetable.Entry> beat = new ArrayList<>();
    for (Rolled.Item item : items) {
      Cancellation.check();
      if (item instanceof Rolled.Passage passage) {
        deliveries.expect(passage.entry());
      } else if (item instanceof Rolled.Region region) {
        classical(beat.stream().map(Timetable.Entry::step).toList());
        beat.clear();
        call(region);
      } else if (item instanceof Timetable.Entry entry && entry.step() instanceof Step.Round) {
        write(beat, entry);
        beat.clear();
      } else if (item instanceof Timetable.Entry entry) {
        if (entry.step() instanceof Step.Rotate) {
          throw unsynthesised(entry.step());
        }
        beat.add(entry);
      }
    }
    classical(beat.stream().map(Timetable.Entry::step).toList());
  }

  /** The body has the slots and the streets below the stores, whose ports work on. */
  private void call(Rolled.Region region) {
    slots.clearResting();
    slots.idleUntil(Math.max(region.start() + deliveries.late, works.courier().lastArrival()));
    BodyPlanner.Planned body =
        works.bodies().plan(region.arms().get(0), live(), BodyPlanner.Place.BESIDE);
    if (!region.passes().equals(BigInteger.ONE)) {
      fill(body.live());
    }
    Lot lot = works.lot();
    double start = slots.now;
    script.add(
        new Action.Call(
            start,
            body.number(),
            region.passes(),
            List.of(Script.box(0, lot.grid.height, lot.width, lot.height - lot.grid.height))));
    slots.now += region.passes().doubleValue() * body.duration();
    works.courier().close(start, slots.now);
    outcomes.forget(slots.now + script.overhang);
    deliveries.late = Math.max(deliveries.late, slots.now - region.end());
    slots.live.clear();
    slots.live.or(body.live());
    slots.present.clear();
    body.live().stream().forEach(slots.present::add);
  }

  @Override
  public void fill(BitSet zones) {
    if (zones.stream().anyMatch(slot -> !slots.live.get(slot))) {
      throw new LimitException(
          script.line(),
          "the passes of a loop, and the arms of a branch, must leave the same patches");
    }
  }

  @Override
  public void give(HandOver handOver) {
    int d = beats.distance();
    int carried = handOver.carried(d);
    List<Integer> outputs = handOver.outputs();
    List<Integer> unrotated = outputs.subList(0, handOver.unrotated());
    if (carried < d) {
      slots.each(
          outputs,
          patches.shrinking(carried),
          script.reading(patches.readings.shrunk(carried)),
          "shrink");
    } else if (!unrotated.isEmpty()) {
      slots.round(turns(unrotated, PatchRoutines.Kind.LEAVING), List.of(), List.of(), List.of());
    }
    for (int slot : handOver.state() == null ? List.<Integer>of() : outputs) {
      Script.Zone zone = script.zones.get(slot);
      script.gives.add(
          new PatchReadings(carried).encoding(unrotated.contains(slot), zone.x(), zone.y()));
    }
    List<Integer> given = handOver.state() == null ? outputs : List.copyOf(slots.present);
    slots.idleUntil(handOver.accepted() instanceof Expr.Constant ? 0 : outcomes.latest());
    script.give(slots.now, handOver.accepted(), given);
    given.forEach(slots.present::remove);
    given.forEach(slots.live::clear);
  }

  @Override
  public double finish() {
    slots.clearResting();
    double end =
        Math.max(
            slots.now,
            Math.max(works.courier().lastArrival(), outcomes.latest() - script.overhang));
    slots.idleUntil(ports.map(memory -> memory.zones.allReady(end)).orElse(end));
    ports.ifPresent(memory -> memory.zones.finish(slots.now));
    return slots.now;
  }

  @Override
  public BitSet live() {
    return (BitSet) slots.live.clone();
  }

  private boolean isData(int slot) {
    return timetable.zones().get(slot).equals("data");
  }

  private void classical(List<Step> steps) {
    for (Step step : steps) {
      if (step instanceof Step.Assign assign) {
        outcomes.assign(assign);
        script.add(new Action.Assign(assign.slot(), assign.value()));
      } else if (step instanceof Step.Frame frame && frame.block() < timetable.zones().size()) {
        script.frame(
            frame.condition(),
            frame.basis(),
            frame.block(),
            patches.readings.logical(frame.basis()));
      } else if (step instanceof Step.Frame frame && beats.stores().isEmpty()) {
        works.yards().stores().frame(script, deliveries.storeNumber(frame.block()), frame);
      } else if (step instanceof Step.Frame frame) {
        Timetable stores = beats.stores().orElseThrow();
        int zone =
            script.firstRoom
                + stores.zones().indexOf("store")
                + deliveries.storeNumber(frame.block());
        script.frame(
            frame.condition(),
            frame.basis(),
            zone,
            MemoryPlanner.logical(script, stores.code(), frame));
      }
    }
  }

  private void write(List<Timetable.Entry> entries, Timetable.Entry round) {
    List<Step> beat = entries.stream().map(Timetable.Entry::step).toList();
    script.atLine(
        beat.stream()
            .filter(step -> !step.blocks().isEmpty())
            .mapToInt(step -> step.site().line())
            .filter(own -> own > 0)
            .findFirst()
            .orElse(0));
    List<Step.Measure> measures =
        steps(beat, Step.Measure.class).stream().filter(own -> !own.isDecision()).toList();
    double early = start(entries, measures::contains, round.start());
    BeatLogic logic =
        new BeatLogic(
            script, beat, early < round.start() ? BeatLogic.EARLY_READOUT : BeatLogic.ROUND);
    classical(logic.after(BeatLogic.START));
    double decided =
        start(entries, step -> step instanceof Step.Measure own && own.isDecision(), 0);
    logic.decisions.forEach(
        (phase, together) -> {
          slots.idleUntil(decided + deliveries.late);
          slots.now =
              Math.max(
                  slots.now + script.decoding,
                  known(together.stream().map(Step.Measure::selector)));
          slots.read(together, "decide");
          end(together);
          classical(logic.after(phase));
        });
    Map<Integer, PatchRoutines.Turn> turns = new HashMap<>();
    double flights =
        start(
            entries,
            step ->
                step instanceof Step.Cnot
                    || step instanceof Step.Prepare
                    || step instanceof Step.Supply
                    || step instanceof Step.Transfer,
            -1);
    List<Timetable.Entry> backs = flights < 0 ? List.of() : fly(beat, flights, turns);
    classical(logic.after(BeatLogic.FLIGHTS));
    if (early < round.start()) {
      slots.idleUntil(early + deliveries.late);
      slots.read(measures, "measure");
      end(measures);
      classical(logic.after(BeatLogic.EARLY_READOUT));
      measures = List.of();
    }
    List<Step.QuarterTurn> quarterTurns = steps(beat, Step.QuarterTurn.class);
    // Patches that leave fly after the round, of which they need the first half.
    double due = backs.isEmpty() ? round.start() : flights;
    if (flights < 0 && logic.decisions.isEmpty() && early >= round.start()) {
      slots.idleUntil(due + deliveries.late);
    }
    slots.now =
        Math.max(
            slots.now,
            Math.max(due + deliveries.late, known(quarterTurns.stream().map(Step::guard))));
    double begun = slots.now;
    measures.forEach(
        measure ->
            turns.put(
                measure.block(),
                new PatchRoutines.Turn(PatchRoutines.Kind.LAST, measure.basis(), 0)));
    boolean mirrors = ports.filter(MemoryPlanner::mirrors).isPresent();
    slots.round(
        turns,
        quarterTurns,
        steps(beat, Step.HSwap.class).stream().map(Step.HSwap::block).toList(),
        steps(beat, Step.Transfer.class).stream()
            .filter(any -> mirrors)
            .flatMap(transfer -> transfer.patches().stream())
            .toList());
    measures.forEach(patches::store);
    end(measures);
    slots.now = Math.max(slots.now, begun + round.end() - round.start());
    backs.forEach(back -> writeBack(back, begun));
    classical(logic.after(BeatLogic.ROUND));
  }

  /** When the first of those steps is due, or else that time. */
  private static double start(
      List<Timetable.Entry> entries, Predicate<Step> wanted, double otherwise) {
    return entries.stream()
        .filter(entry -> wanted.test(entry.step()))
        .mapToDouble(Timetable.Entry::start)
        .min()
        .orElse(otherwise);
  }

  private double known(Stream<Integer> conditions) {
    return outcomes.of(conditions.toList()).time();
  }

  /**
   * The patches have just been read out. Their atoms are let go, unless a later patch needs them.
   */
  private void end(List<Step.Measure> measures) {
    for (Step.Measure measure : measures) {
      outcomes.know(
          outcomes.write(measure.firstOutcome(), measure.cells().size()),
          slots.now + script.decoding);
      slots.live.clear(measure.block());
    }
    slots.clear(
        measures.stream()
            .map(Step.Measure::block)
            .filter(slot -> preparations.getOrDefault(slot, 0) == 0)
            .toList());
  }

  /**
   * The first part of a beat that is due then: its CNOTs, and the patches that come. Returns its
   * write-backs, and notes the round that each new patch needs.
   */
  private List<Timetable.Entry> fly(
      List<Step> beat, double start, Map<Integer, PatchRoutines.Turn> turns) {
    Map<Integer, Integer> cores = arrivals(beat, turns);
    List<List<Aprons.Spot>> inward = aprons.inward(cores.keySet());
    List<Timetable.Entry> backs = deliveries.deliver(beat, inward, cores, start);
    List<Step.Cnot> cnots = steps(beat, Step.Cnot.class);
    slots.idleUntil(Math.max(start + deliveries.late, known(cnots.stream().map(Step::guard))));
    slots.clear(cores.keySet().stream().filter(slots.present::contains).toList());
    List<Integer> own =
        steps(beat, Step.Prepare.class).stream()
            .map(Step.Prepare::block)
            .filter(this::isData)
            .toList();
    slots.each(
        own.stream().filter(slot -> !slots.present.contains(slot)).toList(),
        patches.filling(),
        Action.NONE,
        "arrive");
    own.forEach(slot -> preparations.merge(slot, -1, Integer::sum));
    if (!inward.isEmpty()) {
      script.add(
          slots.now,
          script.streets,
          aprons.complete(inward, slot -> cores.getOrDefault(slot, 0)),
          "arrive");
    }
    List<Waves.Wave> waves = Waves.of(cnots, atoms.floor, beats.aods());
    int flying = waves.stream().mapToInt(Waves.Wave::aods).max().orElse(0);
    double begun = slots.now;
    waves.forEach(wave -> slots.run(new Flights(atoms).of(wave), Flights.guards(wave), "cnot"));
    double landed = slots.now;
    slots.now =
        flying + inward.size() <= beats.aods() && !Waves.block(cnots, cores.keySet(), atoms.floor)
            ? begun
            : landed;
    inTurns(inward, aprons::flyIn, "arrive");
    deliveries.entrancesFree = inward.isEmpty() ? deliveries.entrancesFree : slots.now;
    slots.now = Math.max(slots.now, landed);
    Stream.concat(own.stream(), cores.keySet().stream())
        .forEach(
            slot -> {
              slots.present.add(slot);
              slots.live.set(slot);
            });
    List<Integer> reset =
        turns.keySet().stream()
            .filter(
                slot ->
                    Set.of(PatchRoutines.Kind.FRESH, PatchRoutines.Kind.GROWN)
                        .contains(requireNonNull(turns.get(slot)).kind()))
            .sorted()
            .toList();
    slots.each(
        reset,
        slot -> requireNonNull(turns.get(slot)),
        patches::preparation,
        any -> Action.NONE,
        1,
        "prepare");
    return backs;
  }

  /**
   * For each slot whose patch flies in, the distance of the core that has come for it. The rest of
   * its patch is fresh.
   */
  private Map<Integer, Integer> arrivals(List<Step> beat, Map<Integer, PatchRoutines.Turn> turns) {
    Map<Integer, Integer> cores = new TreeMap<>();
    BiConsumer<List<Integer>, Integer> grow =
        (arriving, core) ->
            arriving.forEach(
                slot -> {
                  cores.put(slot, core);
                  turns.put(
                      slot,
                      core < beats.distance()
                          ? new PatchRoutines.Turn(PatchRoutines.Kind.GROWN, Basis.Z, core)
                          : PatchRoutines.Turn.PLAIN);
                });
    for (Step step : beat) {
      if (step instanceof Step.Prepare prepare) {
        turns.put(
            prepare.block(), new PatchRoutines.Turn(PatchRoutines.Kind.FRESH, prepare.basis(), 0));
        if (!isData(prepare.block())) {
          cores.put(prepare.block(), 0);
        }
      } else if (step instanceof Step.Supply supply) {
        grow.accept(supply.blocks(), works.yards().carried(supply.state()));
      } else if (step instanceof Step.Transfer transfer
          && transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
        turns.putAll(turns(transfer.patches(), PatchRoutines.Kind.LEAVING));
      } else if (step instanceof Step.Transfer transfer && beats.stores().isEmpty()) {
        grow.accept(transfer.patches(), works.yards().carried(null));
      } else if (step instanceof Step.Transfer transfer) {
        transfer.patches().forEach(slot -> cores.put(slot, beats.distance()));
        turns.putAll(turns(transfer.patches(), PatchRoutines.Kind.ARRIVING));
      }
    }
    return cores;
  }

  private static Map<Integer, PatchRoutines.Turn> turns(
      List<Integer> slots, PatchRoutines.Kind kind) {
    return slots.stream()
        .collect(Collectors.toMap(slot -> slot, slot -> PatchRoutines.Turn.of(kind)));
  }

  private void writeBack(Timetable.Entry entry, double start) {
    List<Integer> leaving = ((Step.Transfer) entry.step()).patches();
    List<List<Aprons.Spot>> outward = aprons.outward(leaving);
    slots.now = Math.max(slots.now, deliveries.exitsFree);
    inTurns(outward, aprons::flyOut, "leave");
    slots.clear(leaving);
    leaving.forEach(slots.live::clear);
    deliveries.writeBack(entry, outward, start, slots.now);
  }

  /** As many convoys at a time as there are AODs. */
  private void inTurns(
      List<List<Aprons.Spot>> convoys,
      Function<List<List<Aprons.Spot>>, Routine> flight,
      String label) {
    Sharing.banks(convoys, any -> 0, beats.aods())
        .forEach(turn -> slots.run(flight.apply(turn), List.of(), label));
  }

  private static <T extends Step> List<T> steps(List<Step> beat, Class<T> kind) {
    return beat.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
