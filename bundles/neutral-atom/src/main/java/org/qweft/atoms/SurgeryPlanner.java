package org.qweft.atoms;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qweft.api.estimate.Timetable;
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

  SurgeryPlanner(Timetable timetable, StoreCode code, int distance, AtomArray array) {
    super(timetable, lines(timetable, code, distance), array);
    this.code = code;
    this.distance = distance;
    this.array = array;
    patch = code.patch(distance);
    patchRound = CombWriter.round(patch, array);
    storeRound = CombWriter.round(code.round(), array);
    for (int zone = timetable.zones().indexOf("store"); zone < timetable.zones().size(); zone++) {
      zones.run(
          zone,
          0,
          new Routine(motion)
              .on(Move.Kind.LOAD, 0, "", CombWriter.all(code.round()))
              .on(Move.Kind.RESET, 0, "X", CombWriter.data(code.round().data())),
          "prepare");
      zones.repeat(zone, storeRound, code.d());
    }
  }

  /** A lighter operator than the one that was priced may still need a little more room. */
  private static int lines(Timetable timetable, StoreCode code, int distance) {
    return timetable.entries().stream()
        .map(entry -> (Step.Transfer) entry.step())
        .flatMap(
            transfer ->
                transfer.mode() == Step.Transfer.Mode.MOVE
                    ? Stream.of(
                        code.join(transfer.column(), distance), code.release(transfer.column()))
                    : Stream.of(code.join(transfer.column(), distance)))
        .mapToInt(surgery -> CombWriter.lines(surgery.round()))
        .reduce(timetable.ancillaLines(), Math::max);
  }

  @Override
  double ready(int port) {
    return zones.ready(port);
  }

  @Override
  double decoding() {
    return array.costs(code.round()).decoding();
  }

  @Override
  double fetch(Step.Transfer transfer, int port, int store, double start, double due) {
    double done =
        merge(
            code.join(transfer.column(), distance),
            transfer.mode(),
            store,
            Math.max(start, zones.ready(store)));
    hold(port, done);
    if (transfer.mode() == Step.Transfer.Mode.MOVE) {
      done = merge(code.release(transfer.column()), transfer.mode(), store, done);
    }
    return letGo(port, Math.max(done + decoding(), due));
  }

  @Override
  double writeBack(Step.Transfer transfer, int port, int store, double start) {
    hold(port, start);
    double begun = letGo(port, Math.max(start + NANOSECOND, zones.ready(store)));
    zones.busy(
        port,
        merge(code.join(transfer.column(), distance), transfer.mode(), store, begun) + decoding(),
        0);
    return start;
  }

  private void hold(int port, double time) {
    zones.run(
        port,
        time,
        new Routine(motion).on(Move.Kind.LOAD, 0, "", CombWriter.all(patch)),
        "take over");
    zones.repeat(port, patchRound, 0);
  }

  private double letGo(int port, double time) {
    zones.run(port, time, new Routine(motion).on(Move.Kind.LOAD, 0, "", List.of()), "hand over");
    zones.repeat(port, null, 0);
    return time;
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
