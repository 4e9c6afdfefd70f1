package org.qweft.beats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.qweft.api.code.BlockCode;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Room;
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
  private final BeatClock clock;
  private boolean whole = true;

  private final List<Timetable.Entry> transfers = new ArrayList<>();

  private final Ports ports;

  private BeatTimetable(BeatClock clock, Ports ports, int limit) {
    this.clock = clock;
    this.ports = ports;
    this.limit = limit;
  }

  /** The zones of one port, and what a store's block number lacks of its zone's. */
  record Ports(int zones, int storeOffset) {
    Timetable.Entry entry(Step.Transfer transfer, int port, double start, double end) {
      return new Timetable.Entry(
          transfer, start, end, List.of(transfer.store() + storeOffset), port * zones);
    }
  }

  /** The code of a memory's stores, and the number of its ports. */
  public record Stores(BlockCode code, int ports) {}

  /** What a timetable says of its machine, as {@link Timetable} describes it. */
  public record Setting(
      String name, PatchCode code, FloorPlan floor, int turns, double idleInterval, double start) {}

  /** With about {@code limit} entries at most. The beats must have been packed with their steps. */
  public static Timetable of(
      PackedBeats packed,
      Supplier<BeatClock> clocks,
      Setting setting,
      int limit,
      List<Timetable.Feeder> feeders,
      Optional<Stores> memory) {

    List<String> rooms = setting.floor().rooms().stream().map(Room::name).toList();
    Ports ports =
        new Ports(
            memory.map(own -> (rooms.size() - packed.stores()) / own.ports()).orElse(0),
            rooms.size() - packed.schedule().blocks().size());
    BeatTimetable table = new BeatTimetable(clocks.get(), ports, limit);
    double duration = table.clock.once().total();
    table.clock.trace(table);
    boolean whole = table.whole;
    Rolled.Source run =
        (shortest, most) -> RolledBeats.of(packed, clocks.get(), ports, shortest, most);
    Optional<Timetable> stores =
        memory.map(
            own ->
                new Timetable(
                    "memory",
                    own.code(),
                    own.code(),
                    rooms,
                    setting.floor(),
                    setting.turns(),
                    setting.start(),
                    duration,
                    table.transfers,
                    whole,
                    List.of(),
                    Timetable.Blocks.PLAIN,
                    run));
    return new Timetable(
        setting.name(),
        setting.code(),
        setting.code(),
        packed.schedule().blocks().stream()
            .filter(role -> role != Role.STORE)
            .map(role -> role == Role.DATA ? "data" : "berth")
            .toList(),
        setting.floor(),
        setting.turns(),
        setting.start(),
        duration,
        table.entries,
        whole,
        feeders,
        new Timetable.Beats(setting.code().d(), packed.maxAods(), setting.idleInterval(), stores),
        run);
  }

  @Override
  public void transfer(Step.Transfer transfer, int port, double start, double end) {
    transfers.add(ports.entry(transfer, port, start, end));
  }

  @Override
  public boolean region(List<Step> steps, BeatList.Region region, double start, double end) {
    BeatList arm = clock.longest(region);
    double time = start;
    for (long pass = 0; whole && pass < region.passes() && clock.steady(arm) > 0; pass++) {
      time += clock.deciding(region);
      time += clock.pass(arm, pass == 0, time, this);
    }
    return whole;
  }

  @Override
  public boolean beat(List<Step> steps, PatchHardware.Times times, double start) {
    whole = entries.size() < limit;
    if (whole) {
      timed(steps, times, start).stream()
          .filter(
              entry -> entry.step().kind().isInstruction() || entry.step() instanceof Step.Supply)
          .sorted(Comparator.comparingDouble(Timetable.Entry::start))
          .forEach(entries::add);
    }
    return whole;
  }

  /** A beat's steps in their order, and then its round. */
  static List<Timetable.Entry> timed(List<Step> steps, PatchHardware.Times times, double start) {
    double flights = start + times.decisions() + times.waiting();
    double landed = flights + times.flights();
    double round = landed + times.reaction();
    double end = start + times.total();
    List<Timetable.Entry> own = new ArrayList<>();
    DecisionChain chain = new DecisionChain();
    for (Step step : steps) {
      InstructionKind kind = step.kind();
      if (step instanceof Step.Assign assign) {
        chain.assign(assign);
        own.add(new Timetable.Entry(step, start, start, List.of(), -1));
      } else if (step instanceof Step.Measure decision && decision.isDecision()) {
        // Each decision is the decoding that it waits for, and then its readout.
        double decided = start + chain.decide(decision) * times.decision();
        own.add(new Timetable.Entry(step, decided - times.decision(), decided, step.blocks(), -1));
      } else if (step instanceof Step.Transfer transfer) {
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
    own.add(new Timetable.Entry(new Step.Round(1, Site.NONE), round, end, List.of(), -1));
    return own;
  }
}
