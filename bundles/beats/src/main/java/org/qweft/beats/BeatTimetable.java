package org.qweft.beats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;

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

  /**
   * What a timetable must know of a memory.
   *
   * @param portZones what each zone of one port is for
   * @param lines the longest side of a block at a port
   */
  public record Stores(BlockCode code, List<String> portZones, int ports, int lines) {}

  /** With about {@code limit} entries at most. The beats must have been packed with their steps. */
  public static Timetable of(
      String name,
      PackedBeats packed,
      BeatClock clock,
      PatchCode code,
      double start,
      int limit,
      List<Timetable.Feeder> feeders,
      Optional<Stores> memory) {
    BeatTimetable table = new BeatTimetable(limit);
    List<String> zones = new ArrayList<>();
    memory.ifPresent(
        own -> Collections.nCopies(own.ports(), own.portZones()).forEach(zones::addAll));
    zones.addAll(Collections.nCopies(packed.stores(), "store"));
    table.portZones = memory.map(own -> own.portZones().size()).orElse(0);
    table.storeOffset = zones.size() - packed.schedule().blocks().size();
    double duration = clock.once().total();
    boolean whole = clock.trace(table);
    Optional<Timetable> stores =
        memory.map(
            own ->
                new Timetable(
                    "memory",
                    own.code(),
                    own.code(),
                    zones,
                    own.lines(),
                    start,
                    duration,
                    table.transfers,
                    whole,
                    List.of(),
                    Timetable.Blocks.PLAIN));
    return new Timetable(
        name,
        code,
        code,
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
        new Timetable.Beats(code.d(), packed.maxAods(), stores));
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
