package org.qweft.estimator.beats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;

/** Unrolls beats into a timetable, in which each step has the times of its own phase. */
public final class BeatTimetable implements BeatClock.Listener {
  private final List<Timetable.Entry> entries = new ArrayList<>();
  private final int limit;

  private final List<Timetable.Entry> transfers = new ArrayList<>();

  /** The zones of one port, and what a store's block number lacks of its zone's. */
  private int portZones;

  private int storeOffset;

  private BeatTimetable(int limit) {
    this.limit = limit;
  }

  /** With about {@code limit} entries at most. The clock is made for the schedule, packed anew. */
  public static Timetable of(
      String name,
      PackedBeats packed,
      int loopPasses,
      Function<PackedBeats, BeatClock> clocks,
      PatchCode code,
      double start,
      int limit,
      List<Timetable.Feeder> feeders,
      Optional<Timetable> memory,
      Optional<StoreCode> storeCode,
      int ports) {
    BeatTimetable table = new BeatTimetable(limit);
    int zones = memory.map(own -> own.zones().size()).orElse(0);
    table.portZones = (zones - packed.stores()) / ports;
    table.storeOffset = zones - packed.schedule().blocks().size();
    BeatClock clock =
        clocks.apply(PackedBeats.pack(packed.schedule(), loopPasses, packed.maxAods(), true));
    double duration = clock.once().total();
    boolean whole = clock.trace(table);
    Optional<Timetable> stores =
        memory.map(
            own ->
                new Timetable(
                    own.name(),
                    own.code(),
                    own.code(),
                    own.zones(),
                    own.ancillaLines(),
                    start,
                    duration,
                    table.transfers,
                    whole,
                    List.of()));
    return new Timetable(
        name,
        code.asCode(),
        code.asCode(),
        packed.schedule().blocks().stream()
            .filter(role -> role != Role.STORE)
            .map(role -> role == Role.DATA ? "data" : "berth")
            .toList(),
        0,
        start,
        duration,
        table.entries,
        whole,
        feeders,
        Optional.of(new Timetable.Beats(code.d(), packed.maxAods(), stores, storeCode)));
  }

  @Override
  public void transfer(Step.Transfer transfer, int port, double start, double end) {
    transfers.add(
        new Timetable.Entry(
            transfer, start, end, List.of(transfer.store() + storeOffset), port * portZones));
  }

  @Override
  public boolean beat(List<Step> steps, PatchHardware.Times times, double start) {
    if (entries.size() >= limit) {
      return false;
    }
    double flights = start + times.waiting();
    double landed = flights + times.flights();
    double round = landed + times.reaction();
    double end = start + times.total();
    List<Timetable.Entry> own = new ArrayList<>();
    for (Step step : steps) {
      InstructionKind kind = step.kind();
      if (step instanceof Step.Transfer transfer) {
        own.add(new Timetable.Entry(step, flights, landed, transfer.patches(), -1));
      } else if (kind == InstructionKind.MEASURE && times.reaction() > 0) {
        own.add(new Timetable.Entry(step, landed, round, step.blocks(), -1));
      } else if (kind == InstructionKind.MEASURE
          || kind == InstructionKind.QUARTER_TURN
          || kind == InstructionKind.H_SWAP) {
        own.add(new Timetable.Entry(step, round, end, step.blocks(), -1));
      } else {
        own.add(
            new Timetable.Entry(
                step, flights, kind == InstructionKind.CNOT ? landed : end, step.blocks(), -1));
      }
    }
    own.sort(Comparator.comparingDouble(Timetable.Entry::start));
    entries.addAll(own);
    entries.add(new Timetable.Entry(new Step.Round(1, Site.NONE), round, end, List.of(), -1));
    return true;
  }
}
