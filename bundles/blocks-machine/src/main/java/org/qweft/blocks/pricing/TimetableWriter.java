package org.qweft.blocks.pricing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Quantities;
import org.qweft.api.code.GppmShape;
import org.qweft.api.estimate.Rolled;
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

/**
 * Writes a timeline out as a timetable or as one body of a rolled run, and gives each ancilla and
 * scratch block a zone.
 */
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
  private final Shared shared;

  /** Each gives an item, once the bookings have their zones. */
  private final List<Supplier<Rolled.Item>> items = new ArrayList<>();

  private final List<Booking> scratchBookings = new ArrayList<>();

  /** By their {@link Turns}. */
  private final Map<Integer, List<Booking>> machineBookings = new HashMap<>();

  /** What the writers of all bodies of one run share. */
  private static final class Shared {
    final int limit;

    /** As {@link Rolled.Source#roll} has it. It is empty for a plain timetable. */
    final OptionalDouble shortest;

    final Map<List<Object>, Rolled.Body> bodies = new HashMap<>();
    long instructions;
    long passes;
    boolean whole = true;

    Shared(int limit, OptionalDouble shortest) {
      this.limit = limit;
      this.shortest = shortest;
    }
  }

  private TimetableWriter(SizedDesign design, Timeline timeline, Shared shared) {
    this.design = design;
    this.timeline = timeline;
    this.shared = shared;
    work = design.work();
  }

  /** With at most {@code limit} entries for each machine. */
  public static Timetable of(String name, SizedDesign design, int limit) {
    Timeline timeline = design.timeline(EnumSet.allOf(Timeline.Wait.class), Timeline.Detail.TRACE);
    return new TimetableWriter(design, timeline, new Shared(limit, OptionalDouble.empty()))
        .write(name);
  }

  private Timetable write(String name) {
    walk(work.packed().root, timeline.spans(), 0);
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
        laidOut().stream()
            .map(Timetable.Entry.class::cast)
            .sorted(Comparator.comparingDouble(Timetable.Entry::start))
            .toList(),
        shared.whole,
        design.feeds().stream()
            .map(feed -> feed.factory().timetable(feed.copies(), shared.limit))
            .toList(),
        new Timetable.Blocks(
            work.ports()
                .map(
                    ports ->
                        new Timetable.Ports(ports.patch().d(), ports.intake().rooms().size()))),
        this::roll);
  }

  private Rolled roll(double shortest, int limit) {
    TimetableWriter main =
        new TimetableWriter(design, timeline, new Shared(limit, OptionalDouble.of(shortest)));
    main.walk(work.packed().root, timeline.spans(), 0);
    return new Rolled(
        work.packed().schedule,
        new Rolled.Body(main.laidOut(), timeline.once()),
        main.shared.whole);
  }

  private List<Rolled.Item> laidOut() {
    share(scratchBookings, design.scratchBlocks());
    layPools();
    return items.stream().map(Supplier::get).toList();
  }

  private void walk(PackedSteps sequence, List<Timeline.Span> spans, double offset) {
    Iterator<PackedSteps.Region> regions = sequence.regions.iterator();
    for (int i = 0; i < spans.size() && shared.whole; i++) {
      Step step = sequence.steps.get(i);
      Timeline.Span span = spans.get(i);
      if (step instanceof Step.Instruction || step instanceof Step.Supply) {
        shared.whole = shared.instructions++ < shared.limit;
        if (shared.whole) {
          add(step, span, offset);
        }
      } else if (step.kind().has(InstructionKind.Trait.REGION)) {
        region(step, regions.next(), offset + span.start(), offset + span.end());
      } else if (shared.shortest.isPresent()) {
        add(step, span, offset);
      }
    }
  }

  private void region(Step step, PackedSteps.Region region, double start, double end) {
    PackedSteps arm = timeline.longest(region);
    double each = timeline.duration(arm);
    if (shared.shortest.isEmpty()) {
      unroll(arm, each > 0 ? (long) timeline.passes(region) : 0, start);
    } else if (step instanceof Step.Branch || step instanceof Step.While) {
      List<Rolled.Body> arms = region.arms().stream().map(own -> body(own, 1)).toList();
      items.add(
          () ->
              new Rolled.Region(
                  step, start, end, Quantities.whole(Math.floor(timeline.passes(region))), arms));
    } else {
      Rolled.Split split = Rolled.Split.of(step, each, shared.shortest.getAsDouble());
      double rest = split.calls().signum() == 0 ? start : end - split.rest() * each;
      if (split.calls().signum() > 0) {
        List<Rolled.Body> arms = List.of(body(arm, split.group()));
        items.add(() -> new Rolled.Region(step, start, rest, split.calls(), arms));
      }
      unroll(arm, split.rest(), rest);
    }
  }

  private void unroll(PackedSteps arm, long passes, double start) {
    for (long pass = 0; pass < passes && shared.whole; pass++) {
      shared.whole = ++shared.passes < 10L * shared.limit;
      walk(arm, timeline.spans(arm), start + pass * timeline.duration(arm));
    }
  }

  /** So many passes of the arm, with zones that no other body's bookings affect. */
  private Rolled.Body body(PackedSteps arm, int passes) {
    Rolled.Body body = shared.bodies.get(List.of(arm, passes));
    if (body == null) {
      TimetableWriter inner = new TimetableWriter(design, timeline, shared);
      inner.unroll(arm, passes, 0);
      body = new Rolled.Body(inner.laidOut(), passes * timeline.duration(arm));
      shared.bodies.put(List.of(arm, passes), body);
    }
    return body;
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
    Timed timed = new Timed(step, span, offset, scratch, ancilla);
    items.add(() -> entry(timed));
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
    Arrays.fill(free, Double.NEGATIVE_INFINITY);
    bookings.sort(Comparator.comparingDouble(booking -> booking.from));
    for (Booking booking : bookings) {
      int machine = 0;
      for (int other = 1;
          other < free.length && free[machine] > booking.from + Math.abs(booking.from) * ROUNDING;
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
        (item.step() instanceof Step.Frame frame ? List.of(frame.block()) : item.step().blocks())
            .stream()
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
