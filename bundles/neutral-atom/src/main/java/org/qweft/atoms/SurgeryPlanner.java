package org.qweft.atoms;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.moves.Move;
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
  private final Routine patchRound;
  private final Routine storeRound;
  private final Map<Surgery, Routine> mergedRounds = new HashMap<>();

  SurgeryPlanner(Timetable timetable, StoreCode code, int distance, Works works) {
    super(timetable, works);
    this.code = code;
    this.distance = distance;
    array = works.array();
    patch = code.patch(distance);
    patchRound = CombWriter.round(patch, array);
    storeRound = CombWriter.round(code.round(), array);
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      zones.run(
          zone,
          -timetable.start(),
          new Routine(motion)
              .on(Move.Kind.LOAD, 0, "", CombWriter.all(code.round()))
              .on(Move.Kind.RESET, 0, "X", CombWriter.data(code.round().data())),
          "prepare");
      zones.repeat(zone, storeRound, code.d());
    }
  }

  /**
   * The machine's floor. A lighter operator than the one that was priced may need a little more
   * room in a store.
   */
  static FloorPlan widened(Timetable machine) {
    Optional<Timetable> stores = machine.beats().flatMap(Timetable.Beats::stores);
    if (stores.isEmpty() || !(stores.get().code() instanceof StoreCode code)) {
      return machine.floor();
    }
    List<CombRound> rounds =
        stores.get().entries().stream()
            .map(entry -> (Step.Transfer) entry.step())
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

  @Override
  double ready(int port) {
    return zones.ready(port);
  }

  private double decoding() {
    return array.costs(code.round()).decoding();
  }

  /** The patch's long rows and its short ones, in the port's zone. */
  private List<Terminal> spot(int port) {
    List<Routine.Goal> rows = CombWriter.data(patch.data());
    return List.of(
        Terminal.of(
                grid,
                port,
                IntStream.range(0, 2)
                    .mapToObj(
                        half ->
                            new Routine.Goal(
                                half,
                                rows.get(half).xs(),
                                IntStream.iterate(half, row -> row < rows.size(), row -> row + 2)
                                    .map(row -> rows.get(row).ys()[0])
                                    .toArray()))
                    .toList(),
                0)
            .toSpine());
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
    double done = merge(code.join(transfer.column(), distance), transfer.mode(), store, start);
    zones.run(
        port,
        done,
        new Routine(motion).on(Move.Kind.LOAD, 0, "", CombWriter.all(patch)),
        "take over");
    zones.repeat(port, patchRound, 0);
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      done = merge(code.release(transfer.column()), transfer.mode(), store, done);
    }
    zones.run(
        port,
        Math.max(done + decoding(), due - journey),
        new Routine(motion).clearRows(patchChecks()),
        "hand over");
    zones.repeat(port, null, 0);
    return spot(port);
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
    zones.repeat(port, patchRound, 0);
    double begun = Math.max(arrival + NANOSECOND, zones.ready(store));
    zones.empty(port, begun);
    zones.busy(
        port,
        merge(code.join(transfer.column(), distance), transfer.mode(), store, begun) + decoding(),
        0);
  }

  /** Returns when the edges have been read, with the patch if it is written back. */
  private double merge(Surgery surgery, Step.Transfer.Mode mode, int store, double start) {
    CombRound round = surgery.round();
    CombRound own = code.round();
    String basis = surgery.basis().other().name();
    List<CombRound.Row> added = round.data().subList(own.data().size(), round.data().size());
    List<CombRound.Row> edges = added.subList(added.size() - surgery.edges().size(), added.size());
    boolean back = mode == Step.Transfer.Mode.WRITE_BACK;
    List<Routine.Goal> atoms =
        Stream.concat(
                CombWriter.data(added).stream(),
                Arrays.stream(Basis.values())
                    .flatMap(
                        kind -> CombWriter.checks(round, kind, own.checks(kind).size()).stream()))
            .toList();
    zones.run(
        store,
        start,
        new Routine(motion)
            .on(Move.Kind.FILL, array.load(CombWriter.height(round)), "", atoms)
            .on(Move.Kind.RESET, 0, basis, CombWriter.data(back ? edges : added)),
        "merge");
    zones.repeat(
        store,
        mergedRounds.computeIfAbsent(surgery, key -> CombWriter.round(round, array)),
        code.d());
    double done =
        zones.run(
            store,
            zones.ready(store),
            new Routine(motion)
                .on(
                    Move.Kind.READOUT,
                    motion.readout(),
                    basis,
                    CombWriter.data(back ? added : edges))
                .on(Move.Kind.CLEAR, 0, "", atoms),
            "split");
    zones.repeat(store, storeRound, 0);
    return done;
  }
}
