package org.qweft.estimator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Step;

/** Unrolls a timeline into a timetable, and gives each ancilla and scratch block a zone. */
final class TimetableWriter {
  /** A pooled machine's turn. A scratch block's ends with its readout. */
  private static final class Turn {
    private final double from;
    private double until = Double.POSITIVE_INFINITY;
    private int machine;

    Turn(double from) {
      this.from = from;
    }
  }

  private record Timed(
      Step step,
      Timeline.Span span,
      double offset,
      @Nullable Turn scratch,
      @Nullable Turn ancilla) {}

  /** Times that differ by less than this part of themselves are the same but for rounding. */
  private static final double ROUNDING = 1e-12;

  private final Machinery machinery;
  private final Workload work;
  private final Timeline timeline;
  private final int limit;
  private final List<Timed> timed = new ArrayList<>();
  private final List<Turn> scratchTurns = new ArrayList<>();
  private final List<Turn> ancillaTurns = new ArrayList<>();
  private long visited;
  private boolean whole = true;

  private TimetableWriter(Machinery machinery, int limit) {
    this.machinery = machinery;
    this.limit = limit;
    work = machinery.work();
    timeline = Timeline.tracing(machinery);
  }

  /** With at most {@code limit} entries for each machine. */
  static Timetable of(String name, Machinery machinery, int limit) {
    return new TimetableWriter(machinery, limit).write(name);
  }

  private Timetable write(String name) {
    walk(work.plan.root, timeline.spans(), 0);
    share(scratchTurns, machinery.scratchBlocks());
    share(ancillaTurns, machinery.ancillaFactories());
    return new Timetable(
        name,
        work.code,
        work.storeCode,
        zones(),
        work.ancillaLines,
        machinery.startUp(),
        timeline.once(),
        timed.stream()
            .map(this::entry)
            .sorted(Comparator.comparingDouble(Timetable.Entry::start))
            .toList(),
        whole,
        machinery.feeds().stream()
            .map(
                feed ->
                    new Timetable.Feeder(
                        feed.copies(),
                        of(
                            feed.factory().name() + " " + feed.factory().code(),
                            feed.factory().machinery(),
                            limit)))
            .toList());
  }

  private void walk(Tape tape, List<Timeline.Span> spans, double offset) {
    Iterator<Tape.Region> regions = tape.regions.iterator();
    for (int i = 0; i < spans.size() && whole; i++) {
      Step step = tape.steps.get(i);
      Timeline.Span span = spans.get(i);
      if (step instanceof Step.Instruction || step instanceof Step.Supply) {
        whole = timed.size() < limit;
        if (whole) {
          add(step, span, offset);
        }
      }
      if (Tape.isRegion(step)) {
        Tape.Region region = regions.next();
        Tape arm = timeline.longest(region);
        double passes = Math.floor(timeline.passes(region));
        for (long pass = 0; pass < passes && whole && timeline.duration(arm) > 0; pass++) {
          whole = ++visited < 10L * limit;
          walk(arm, timeline.spans(arm), offset + span.start() + pass * timeline.duration(arm));
        }
      }
    }
  }

  private void add(Step step, Timeline.Span span, double offset) {
    Turn ancilla = null;
    if (step instanceof Step.Gppm || step instanceof Step.Switch) {
      ancilla = new Turn(offset + span.claimed());
      ancilla.until = offset + span.released();
      ancillaTurns.add(ancilla);
    } else if (step instanceof Step.Prepare prepare && isScratch(prepare.block())) {
      scratchTurns.add(new Turn(offset + span.start()));
    }
    Turn scratch = scratchTurns.isEmpty() ? null : scratchTurns.get(scratchTurns.size() - 1);
    if (scratch != null && step instanceof Step.Measure measure && isScratch(measure.block())) {
      scratch.until = offset + span.end();
    }
    timed.add(new Timed(step, span, offset, scratch, ancilla));
  }

  /**
   * The timeline never has more turns at once than there are machines, so the first that is free
   * will do.
   */
  private static void share(List<Turn> turns, int machines) {
    double[] free = new double[Math.max(1, machines)];
    turns.sort(Comparator.comparingDouble(turn -> turn.from));
    for (Turn turn : turns) {
      int machine = 0;
      for (int other = 1;
          other < free.length && free[machine] > turn.from * (1 + ROUNDING);
          other++) {
        machine = free[other] < free[machine] ? other : machine;
      }
      turn.machine = machine;
      free[machine] = turn.until;
    }
  }

  private Timetable.Entry entry(Timed item) {
    int first = work.zonesPerFactory * machinery.ancillaFactories();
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
                            ? work.plan.schedule.blocks().size() + scratch - 1
                            : block))
            .toList(),
        item.ancilla() == null ? -1 : work.zonesPerFactory * item.ancilla().machine);
  }

  private List<String> zones() {
    List<String> zones = new ArrayList<>();
    for (int i = 0; i < machinery.ancillaFactories(); i++) {
      zones.addAll(
          work.zonesPerFactory == 2
              ? List.of("ancilla", "mask")
              : List.of("ancilla", "ancilla", "between", "empty"));
    }
    work.plan.schedule.blocks().forEach(role -> zones.add(role.name().toLowerCase(Locale.ROOT)));
    zones.addAll(Collections.nCopies(Math.max(0, machinery.scratchBlocks() - 1), "scratch"));
    return zones;
  }

  private boolean isScratch(int block) {
    return work.plan.schedule.blocks().get(block) == Role.SCRATCH;
  }
}
