package org.qweft.atoms;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.Action;
import org.qweft.api.schedule.Step;

/**
 * Plans what stores of single patches do for the processor. They are copies of one machine, whose
 * bodies it orders.
 */
final class StoreOrders {
  private final Timetable.Store store;
  private final int machine;
  private final BodyPlanner bodies;
  private final Stretch.HandOver handOver;
  private final BitSet patches;
  private final PatchReadings readings;
  private final Map<List<Object>, BodyPlanner.Planned> fetches = new HashMap<>();

  /** An order waits until the check in hand has ended. */
  private double longestCheck;

  private final Script script;

  /** For the machine with that number, whose main body has left those patches. */
  StoreOrders(
      Timetable.Store store,
      int machine,
      Script script,
      BodyPlanner bodies,
      Stretch.HandOver handOver,
      BitSet patches) {
    this.store = store;
    this.machine = machine;
    this.bodies = bodies;
    this.script = script;
    this.handOver = handOver;
    this.patches = patches;
    readings = new PatchReadings(script.lot.slots.orElseThrow().patches().distance());
  }

  private BodyPlanner.Planned plan(Rolled.Source run, Consumer<Stretch> ending) {
    return bodies.write(
        run.roll(0, Integer.MAX_VALUE).main(), patches, BodyPlanner.Place.ALONE, ending);
  }

  /** Has that copy begin the transfer then, and returns when its patches can leave. */
  double order(Script user, int copy, Step.Transfer transfer, double start) {
    if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
      throw new LimitException(
          transfer.site().line(),
          "a store of single patches takes no patch back: write by a copy and a teleport");
    }
    if (script.waiting.isEmpty()) {
      for (Rolled.Source run : store.checks()) {
        BodyPlanner.Planned check = plan(run, stretch -> {});
        script.waiting.add(check.number());
        longestCheck = Math.max(longestCheck, check.duration());
      }
    }
    boolean moves = transfer.mode() == Step.Transfer.Mode.MOVE;
    BodyPlanner.Planned fetch =
        fetches.computeIfAbsent(
            List.of(transfer.column(), moves),
            key -> plan(store.fetch(transfer.column(), moves), stretch -> stretch.give(handOver)));
    user.add(new Action.Order(start, machine, copy, fetch.number()));
    user.firstTakes.merge(machine, 0.0, Math::min);
    return start + longestCheck + fetch.duration();
  }

  void frame(Script user, int copy, Step.Frame frame) {
    store
        .logical(frame.basis(), frame.cell())
        .forEach(
            slot ->
                user.add(
                    new Action.Frame(
                        frame.condition(),
                        frame.basis().name(),
                        slot,
                        readings.logical(frame.basis()),
                        machine,
                        copy)));
  }
}
