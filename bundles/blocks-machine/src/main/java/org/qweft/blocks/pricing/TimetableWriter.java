package org.qweft.blocks.pricing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.code.GppmShape;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;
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
    List<String> zones = zones();
    return new Timetable(
        name,
        work.processor().code(),
        work.memory().code(),
        zones,
        work.ancillas().lines(),
        design.startUp(),
        timeline.once(),
        timed.stream()
            .map(this::entry)
            .sorted(Comparator.comparingDouble(Timetable.Entry::start))
            .toList(),
        whole,
        design.feeds().stream()
            .flatMap(feed -> feed.factory().timetable(feed.copies(), limit).stream())
            .toList(),
        new Timetable.Blocks(
            work.ports()
                .map(ports -> new Timetable.Ports(ports.patch().d(), ports.intake().hostLines()))));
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

  /** Adds the zones of a pool's machines, and gives each of its bookings one of them. */
  private void lay(List<String> zones, int pool, int machines, List<String> each) {
    List<Booking> bookings = machineBookings.getOrDefault(pool, new ArrayList<>());
    share(bookings, machines);
    bookings.forEach(booking -> booking.zone = zones.size() + each.size() * booking.machine);
    IntStream.range(0, machines).forEach(machine -> zones.addAll(each));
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

  private List<String> zones() {
    List<String> zones = new ArrayList<>();
    List<String> factory =
        work.ancillas().zones() == 2
            ? List.of("ancilla", "mask")
            : List.of("ancilla", "ancilla", "between", "empty");
    lay(zones, Turns.ANCILLA, design.ancillaFactories(), factory);
    lay(zones, Turns.NARROW, design.narrowFactories(), factory);
    for (SizedDesign.Feed feed : design.feeds().stream().filter(own -> own.ports() > 0).toList()) {
      MagicState state = feed.factory().state();
      lay(
          zones,
          Turns.portOf(state),
          feed.ports(),
          Collections.nCopies(state.blocks(), List.of("ancilla", "ancilla", "strip", "patches"))
              .stream()
              .flatMap(List::stream)
              .toList());
    }
    work.packed()
        .schedule
        .blocks()
        .forEach(role -> zones.add(role.name().toLowerCase(Locale.ROOT)));
    zones.addAll(Collections.nCopies(Math.max(0, design.scratchBlocks() - 1), "scratch"));
    zones.addAll(Collections.nCopies(design.laneBlocks(), "magic"));
    return zones;
  }

  private boolean isScratch(int block) {
    return work.packed().schedule.blocks().get(block) == Role.SCRATCH;
  }
}
