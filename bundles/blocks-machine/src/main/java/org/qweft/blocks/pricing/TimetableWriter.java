package org.qweft.blocks.pricing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.GppmShape;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.floor.Room;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.HardwareModel;
import org.qweft.blocks.packed.PackedSteps;
import org.qweft.blocks.packed.Turns;
import org.qweft.blocks.timing.Timeline;

/** Unrolls a timeline into a timetable, and gives each ancilla and scratch block a zone. */
public final class TimetableWriter {
  /** A pooled machine's booking. A scratch block's ends with its readout. */
  private static final class Booking {
    private final double from;
    private double until = Double.POSITIVE_INFINITY;
    private int machine;

    /** Its machine's first zone. */
    int zone;

    Booking(double from) {
      this.from = from;
    }
  }

  private record Timed(
      Step step,
      Timeline.Span span,
      double offset,
      @Nullable Booking scratch,
      @Nullable Booking ancilla) {}

  /** Times that differ by less than this part of themselves are the same but for rounding. */
  private static final double ROUNDING = 1e-12;

  private final SizedDesign design;
  private final Workload work;
  private final Timeline timeline;
  private final int limit;
  private final List<Timed> timed = new ArrayList<>();
  private final List<Booking> scratchBookings = new ArrayList<>();

  /** By their {@link Turns}. */
  private final Map<Integer, List<Booking>> machineBookings = new HashMap<>();

  private long visited;
  private boolean whole = true;

  private TimetableWriter(SizedDesign design, int limit) {
    this.design = design;
    this.limit = limit;
    work = design.work();
    timeline = design.timeline(EnumSet.allOf(Timeline.Wait.class), Timeline.Detail.TRACE);
  }

  /** With at most {@code limit} entries for each machine. */
  public static Timetable of(String name, SizedDesign design, int limit) {
    return new TimetableWriter(design, limit).write(name);
  }

  private Timetable write(String name) {
    walk(work.packed().root, timeline.spans(), 0);
    share(scratchBookings, design.scratchBlocks());
    layPools();
    HardwareModel.Layout layout = design.layout();
    return new Timetable(
        name,
        work.processor().code(),
        work.memory().code(),
        layout.plan().rooms().stream().map(Room::name).toList(),
        layout.plan(),
        work.context().hardware().turns(),
        design.startUp(layout),
        timeline.once(),
        timed.stream()
            .map(this::entry)
            .sorted(Comparator.comparingDouble(Timetable.Entry::start))
            .toList(),
        whole,
        design.feeds().stream()
            .map(feed -> feed.factory().timetable(feed.copies(), limit))
            .toList(),
        new Timetable.Blocks(
            work.ports()
                .map(
                    ports ->
                        new Timetable.Ports(ports.patch().d(), ports.intake().rooms().size()))));
  }

  private void walk(PackedSteps sequence, List<Timeline.Span> spans, double offset) {
    Iterator<PackedSteps.Region> regions = sequence.regions.iterator();
    for (int i = 0; i < spans.size() && whole; i++) {
      Step step = sequence.steps.get(i);
      Timeline.Span span = spans.get(i);
      if (step instanceof Step.Instruction || step instanceof Step.Supply) {
        whole = timed.size() < limit;
        if (whole) {
          add(step, span, offset);
        }
      }
      if (step.kind().has(InstructionKind.Trait.REGION)) {
        PackedSteps.Region region = regions.next();
        PackedSteps arm = timeline.longest(region);
        double passes = Math.floor(timeline.passes(region));
        for (long pass = 0; pass < passes && whole && timeline.duration(arm) > 0; pass++) {
          whole = ++visited < 10L * limit;
          walk(arm, timeline.spans(arm), offset + span.start() + pass * timeline.duration(arm));
        }
      }
    }
  }

  private void add(Step step, Timeline.Span span, double offset) {
    Booking ancilla = null;
    if (step.kind().has(InstructionKind.Trait.NEEDS_ANCILLA) || step instanceof Step.Consume) {
      ancilla = new Booking(offset + span.claimed());
      ancilla.until = offset + span.released();
      machineBookings.computeIfAbsent(pool(step), key -> new ArrayList<>()).add(ancilla);
    } else if (step instanceof Step.Prepare prepare && isScratch(prepare.block())) {
      scratchBookings.add(new Booking(offset + span.start()));
    }
    Booking scratch =
        scratchBookings.isEmpty() ? null : scratchBookings.get(scratchBookings.size() - 1);
    if (scratch != null && step instanceof Step.Measure measure && isScratch(measure.block())) {
      scratch.until = offset + span.end();
    }
    timed.add(new Timed(step, span, offset, scratch, ancilla));
  }

  private int pool(Step step) {
    int side = work.packed().schedule.side();
    if (step instanceof Step.Consume consume) {
      return Turns.portOf(consume.state());
    }
    return design.narrowFactories() > 0
            && step instanceof Step.Gppm gppm
            && GppmShape.of(gppm, side).isNarrow(side)
        ? Turns.NARROW
        : Turns.ANCILLA;
  }

  /** Gives each booking of a pool one of its machines. Returns the zone after theirs. */
  private int lay(int firstZone, int pool, int machines, int zonesEach) {
    List<Booking> bookings = machineBookings.getOrDefault(pool, new ArrayList<>());
    share(bookings, machines);
    bookings.forEach(booking -> booking.zone = firstZone + zonesEach * booking.machine);
    return firstZone + machines * zonesEach;
  }

  /**
   * The timeline never has more bookings at once than there are machines, so the first that is free
   * will do.
   */
  private static void share(List<Booking> bookings, int machines) {
    double[] free = new double[Math.max(1, machines)];
    bookings.sort(Comparator.comparingDouble(booking -> booking.from));
    for (Booking booking : bookings) {
      int machine = 0;
      for (int other = 1;
          other < free.length && free[machine] > booking.from * (1 + ROUNDING);
          other++) {
        machine = free[other] < free[machine] ? other : machine;
      }
      booking.machine = machine;
      free[machine] = booking.until;
    }
  }

  private Timetable.Entry entry(Timed item) {
    int first = design.firstBlockZone();
    int scratch = item.scratch() == null ? 0 : item.scratch().machine;
    return new Timetable.Entry(
        item.step(),
        item.offset() + item.span().start(),
        item.offset() + item.span().end(),
        item.step().blocks().stream()
            .map(
                block ->
                    first
                        + (isScratch(block) && scratch > 0
                            ? work.packed().schedule.blocks().size() + scratch - 1
                            : block))
            .toList(),
        item.ancilla() == null ? -1 : item.ancilla().zone);
  }

  private void layPools() {
    int each = work.ancillas().rooms().size();
    int next = lay(0, Turns.ANCILLA, design.ancillaFactories(), each);
    next = lay(next, Turns.NARROW, design.narrowFactories(), each);
    for (SizedDesign.Feed feed : design.feeds()) {
      MagicState state = feed.factory().state();
      if (feed.ports() > 0) {
        next =
            lay(
                next,
                Turns.portOf(state),
                feed.ports(),
                work.ports().orElseThrow().rooms(state).size());
      }
    }
  }

  private boolean isScratch(int block) {
    return work.packed().schedule.blocks().get(block) == Role.SCRATCH;
  }
}
