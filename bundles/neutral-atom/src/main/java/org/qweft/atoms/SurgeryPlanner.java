package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Move;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.StoreCode;
import org.qweft.api.stores.Surgery;

/**
 * Plans the stores of a {@link StoreCode}. For a surgery the port's atoms are set down below the
 * store, whose combs take them along. A port's own zone is where its patch waits.
 */
final class SurgeryPlanner extends MemoryPlanner {
  private final StoreCode code;
  private final int distance;
  private final AtomArray array;
  private final CombRound patch;
  private final Courier courier;

  SurgeryPlanner(Timetable timetable, StoreCode code, int distance, Works works) {
    super(timetable, works);
    this.code = code;
    this.distance = distance;
    array = works.array();
    courier = works.courier();
    patch = code.patch(distance);
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      if (isFirst) {
        zones.run(
            zone,
            -timetable.start(),
            new Routine(motion)
                .on(Move.Kind.LOAD, 0, "", CombWriter.all(code.round()))
                .on(Move.Kind.RESET, 0, "X", CombWriter.data(code.round().data())),
            "prepare");
      }
      hold(zone, code.round(), isFirst ? List.of(Basis.X) : Zones.BOTH, isFirst ? code.d() : 0);
    }
  }

  /** From now on the zone runs that round. Its first knows only the checks of those bases. */
  private void hold(int zone, CombRound round, List<Basis> known, int owed) {
    Function<List<Basis>, Integer> reading =
        bases ->
            script.kept(
                List.of("reading", round, bases),
                () -> script.reading(new CombReadings(round).round(bases)));
    zones.repeat(
        zone,
        new Zones.Round(
            moves(round),
            List.of(zones.number(zone)),
            reading.apply(known),
            reading.apply(Zones.BOTH)),
        owed);
  }

  private Routine moves(CombRound round) {
    return script.kept(List.of("round", round), () -> CombWriter.round(round, array));
  }

  @Override
  boolean mirrors() {
    return true;
  }

  /**
   * The machine's floor. A lighter operator than the one that was priced may need a little more
   * room in a store.
   */
  static FloorPlan widened(Timetable machine, Rolled.Body run) {
    Optional<Timetable> stores = machine.beats().flatMap(Timetable.Beats::stores);
    if (stores.isEmpty() || !(stores.get().code() instanceof StoreCode code)) {
      return machine.floor();
    }
    List<CombRound> rounds =
        transfers(run, new HashSet<>())
            .collect(
                Collectors.toMap(
                    own -> List.of(own.column(), own.mode()), own -> own, (own, other) -> own))
            .values()
            .stream()
            .flatMap(
                transfer ->
                    Stream.concat(
                        Stream.of(code.join(transfer.column(), machine.code().d())),
                        Stream.of(transfer.column())
                            .filter(any -> transfer.mode() == Step.Transfer.Mode.MOVE)
                            .map(code::release)))
            .map(Surgery::round)
            .toList();
    BiFunction<Room, Integer, Span> span =
        (room, axis) ->
            rounds.stream()
                .map(round -> CombWriter.span(round, axis))
                .reduce(room.along(axis), Span::max);
    return machine
        .floor()
        .withRooms(
            machine.floor().rooms().stream()
                .map(
                    room ->
                        room.name().equals("store")
                            ? new Room(
                                room.name(),
                                room.kind(),
                                room.shape(),
                                span.apply(room, 0),
                                span.apply(room, 1),
                                0)
                            : room)
                .toList());
  }

  private static Stream<Step.Transfer> transfers(Rolled.Body body, Set<Rolled.Body> seen) {
    List<Step.Transfer> all = new ArrayList<>();
    for (Rolled.Item item : seen.add(body) ? body.items() : List.<Rolled.Item>of()) {
      if (item instanceof Rolled.Passage passage) {
        all.add((Step.Transfer) passage.entry().step());
      } else if (item instanceof Rolled.Region region) {
        region.arms().forEach(arm -> transfers(arm, seen).forEach(all::add));
      }
    }
    return all.stream();
  }

  @Override
  double ready(int port) {
    return zones.ready(port);
  }

  private double decoding() {
    return array.costs(code.round()).decoding();
  }

  /** The long and the short ones of a patch's rows. */
  private static List<Routine.Goal> halves(List<CombRound.Row> patch) {
    List<Routine.Goal> rows = CombWriter.data(patch);
    return IntStream.range(0, 2)
        .mapToObj(
            half ->
                new Routine.Goal(
                    half,
                    rows.get(half).xs(),
                    IntStream.iterate(half, row -> row < rows.size(), row -> row + 2)
                        .map(row -> rows.get(row).ys()[0])
                        .toArray()))
        .toList();
  }

  private List<Terminal> spot(int port) {
    return List.of(Terminal.of(grid, port, halves(patch.data()), 0).toSpine());
  }

  /**
   * The patch below its store. It comes and goes sideways, since the store's checks lie in the
   * lanes above it.
   */
  private Terminal below(int store, Surgery join) {
    int first = code.round().data().size();
    return Terminal.of(
            grid, store, halves(join.round().data().subList(first, first + patch.data().size())), 1)
        .then(0, grid.lane(store, 0, 0))
        .toSpine();
  }

  private List<Routine.Goal> patchChecks() {
    return Stream.of(Basis.X, Basis.Z)
        .flatMap(basis -> CombWriter.checks(patch, basis, 0).stream())
        .toList();
  }

  @Override
  List<Terminal> fetch(Timetable.Entry entry, double late, double due) {
    Step.Transfer transfer = (Step.Transfer) entry.step();
    int port = entry.factory();
    int store = entry.zones().get(0);
    double start = Math.max(entry.start() + late, Math.max(zones.ready(port), zones.ready(store)));
    int cell = transfer.column();
    Surgery join = code.join(cell, distance);
    zones.empty(port, start);
    double done = merge(join, cell, false, store, start);
    double arrival =
        courier.send(
            List.of(new Courier.Parcel(below(store, join), spot(port).get(0))),
            done,
            done,
            done,
            "hop");
    zones.busy(store, arrival, 0);
    zones.run(
        port, arrival, new Routine(motion).on(Move.Kind.FILL, 0, "", patchChecks()), "take over");
    hold(port, patch, Zones.BOTH, 0);
    done = arrival;
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      done = merge(code.release(cell), cell, false, store, done);
      script.frame(
          new Expr.Slot(script.slots - 1),
          Basis.Z,
          zones.number(port),
          new CombReadings(patch).data(patchZ()));
    }
    zones.run(
        port,
        Math.max(done + decoding(), due - journey),
        new Routine(motion).clearRows(patchChecks()),
        "hand over");
    zones.release(port);
    return spot(port);
  }

  private List<Integer> patchZ() {
    return IntStream.range(0, distance).mapToObj(row -> row * (2 * distance - 1)).toList();
  }

  @Override
  void hold(Timetable.Entry transfer, double until) {
    zones.busy(transfer.factory(), until, 0);
  }

  @Override
  List<Terminal> vacate(Timetable.Entry transfer, double time) {
    zones.empty(transfer.factory(), time);
    return spot(transfer.factory());
  }

  @Override
  void writeBack(Timetable.Entry entry, double start, double arrival) {
    Step.Transfer transfer = (Step.Transfer) entry.step();
    int port = entry.factory();
    int store = entry.zones().get(0);
    zones.run(
        port, arrival, new Routine(motion).on(Move.Kind.FILL, 0, "", patchChecks()), "take over");
    hold(port, patch, Zones.BOTH, 0);
    double leaving = Math.max(arrival + NANOSECOND, zones.ready(store));
    zones.run(port, leaving, new Routine(motion).clearRows(patchChecks()), "hand over");
    zones.release(port);
    zones.idleUntil(store, leaving);
    Surgery join = code.join(transfer.column(), distance);
    double begun =
        courier.send(
            List.of(new Courier.Parcel(spot(port).get(0), below(store, join))),
            leaving,
            leaving,
            leaving,
            "hop");
    zones.busy(store, begun, 0);
    zones.busy(port, merge(join, transfer.column(), true, store, begun) + decoding(), 0);
  }

  /**
   * Returns when the edges have been read, with the patch if it is written back. The first round's
   * random checks are put right by Paulis that change nothing before it: on the fresh qubits, and
   * on a cell that is in the other basis. A release leaves its outcome in a new slot.
   */
  private double merge(Surgery surgery, int cell, boolean back, int store, double start) {
    CombRound round = surgery.round();
    CombRound own = code.round();
    Basis other = surgery.basis().other();
    List<CombRound.Row> added = round.data().subList(own.data().size(), round.data().size());
    List<CombRound.Row> edges = added.subList(added.size() - surgery.edges().size(), added.size());
    boolean isRelease = added.size() == edges.size();
    Function<List<CombRound.Row>, List<Routine.Goal>> withChecks =
        rows ->
            Stream.concat(
                    CombWriter.data(rows).stream(),
                    Arrays.stream(Basis.values())
                        .flatMap(
                            kind ->
                                CombWriter.checks(round, kind, own.checks(kind).size()).stream()))
                .toList();
    List<CombRound.Row> fresh = back ? edges : added;
    List<CombRound.Row> read = back ? added : edges;
    zones.run(
        store,
        start,
        new Routine(motion)
            .on(Move.Kind.FILL, array.load(CombWriter.height(round)), "", withChecks.apply(fresh))
            .on(Move.Kind.RESET, 0, other.name(), CombWriter.data(fresh)),
        "merge");
    CombReadings readings = new CombReadings(round);
    int qubits = CombRound.size(round.data());
    List<List<Integer>> free =
        new ArrayList<>(back || isRelease ? List.of(code.logical(other, cell)) : List.of());
    IntStream.range(qubits - CombRound.size(fresh), qubits)
        .forEach(qubit -> free.add(List.of(qubit)));
    int first =
        script.kept(
            List.of("merge", surgery, back),
            () ->
                script.reading(
                    Stream.concat(
                            readings.detectors(List.of(other)).stream(),
                            readings.flips(surgery.basis(), free).stream())
                        .toList()));
    Zones.Round merged =
        new Zones.Round(
            moves(round),
            List.of(zones.number(store)),
            first,
            script.reading(readings.detectors(Zones.BOTH)));
    zones.repeat(store, merged, code.d());
    zones.idleUntil(store, zones.ready(store) - (code.d() - 1) * merged.routine().duration());
    if (isRelease) {
      List<Integer> vertices =
          IntStream.range(
                  CombRound.size(own.checks(surgery.basis())),
                  CombRound.size(round.checks(surgery.basis())))
              .boxed()
              .toList();
      script.decode(
          zones.number(store),
          List.of(Clause.observables(readings.checks(surgery.basis(), vertices))),
          Step.ALWAYS,
          zones.number(store),
          script.newSlots(1));
    }
    double done =
        zones.run(
            store,
            zones.ready(store),
            new Routine(motion)
                .on(Move.Kind.READOUT, motion.readout(), other.name(), CombWriter.data(read)),
            "split");
    int n = (int) code.n();
    // The patch's logical X has just this one vertex, which as the tree's root gets no Pauli.
    List<Clause> split =
        new ArrayList<>(
            readings.split(
                surgery,
                qubits - CombRound.size(read),
                isRelease ? 0 : surgery.vertices().indexOf(n)));
    if (back) {
      split.add(
          Clause.flips(
              readings.data(IntStream.range(n, n + distance).boxed().toList()),
              "Z",
              readings.data(code.logical(Basis.Z, cell))));
    }
    script.decode(zones.number(store), split, Step.ALWAYS, zones.number(store), 0);
    zones.run(store, done, new Routine(motion).clearRows(withChecks.apply(read)), "split");
    hold(store, own, Zones.BOTH, 0);
    return done;
  }
}
