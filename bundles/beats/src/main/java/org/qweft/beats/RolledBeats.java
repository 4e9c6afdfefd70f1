package org.qweft.beats;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.schedule.Step;

/** Writes timed beats as one body of a rolled run. */
final class RolledBeats implements BeatClock.Listener {
  /** What the writers of all bodies of one run share. */
  private static final class Shared {
    final BeatClock clock;
    final BeatTimetable.Ports ports;
    final double shortest;
    final Map<List<Object>, Rolled.Body> bodies = new HashMap<>();

    /** The instructions that may still be written. */
    long room;

    Shared(BeatClock clock, BeatTimetable.Ports ports, double shortest, int limit) {
      this.clock = clock;
      this.ports = ports;
      this.shortest = shortest;
      room = limit;
    }
  }

  private final Shared shared;
  private final BeatClock clock;
  private final List<Rolled.Item> items = new ArrayList<>();

  private RolledBeats(Shared shared) {
    this.shared = shared;
    clock = shared.clock;
  }

  /** See {@link Rolled.Source#roll}. */
  static Rolled of(
      PackedBeats packed, BeatClock clock, BeatTimetable.Ports ports, double shortest, int limit) {
    RolledBeats main = new RolledBeats(new Shared(clock, ports, shortest, limit));
    clock.trace(main);
    main.classical(packed.root().trailing);
    return new Rolled(packed.schedule(), new Rolled.Body(main.items, 0), main.shared.room >= 0);
  }

  @Override
  public boolean beat(List<Step> steps, PatchHardware.Times times, double start) {
    List<Timetable.Entry> entries = BeatTimetable.timed(steps, times, start);
    items.addAll(entries);
    shared.room -= entries.stream().filter(entry -> entry.step().kind().isInstruction()).count();
    return shared.room >= 0;
  }

  @Override
  public void transfer(Step.Transfer transfer, int port, double start, double end) {
    items.add(new Rolled.Passage(shared.ports.entry(transfer, port, start, end)));
  }

  @Override
  public boolean region(List<Step> steps, BeatList.Region region, double start, double end) {
    Step step = steps.get(steps.size() - 1);
    classical(steps.subList(0, steps.size() - 1));
    if (region.decides()) {
      List<Rolled.Body> arms =
          region.arms().stream().map(arm -> body(arm, 1, step instanceof Step.Branch)).toList();
      items.add(new Rolled.Region(step, start, end, Quantities.whole(region.passes()), arms));
      return shared.room >= 0;
    }
    BeatList arm = region.arms().get(0);
    Rolled.Split split = Rolled.Split.of(step, clock.steady(arm), shared.shortest);
    boolean isRolled = split.calls().signum() > 0;
    double rest = isRolled ? end - split.rest() * clock.steady(arm) : start;
    if (isRolled) {
      Rolled.Body body = body(arm, split.group(), split.calls().equals(BigInteger.ONE));
      items.add(new Rolled.Region(step, start, rest, split.calls(), List.of(body)));
    }
    unroll(arm, split.rest(), !isRolled, rest);
    return shared.room >= 0;
  }

  /** Returns when the last pass ends. */
  private double unroll(BeatList arm, long passes, boolean fromFirst, double start) {
    double time = start;
    for (long pass = 0; pass < passes && shared.room >= 0; pass++) {
      time += clock.pass(arm, fromFirst && pass == 0, time, this);
      classical(arm.trailing);
    }
    return time;
  }

  private Rolled.Body body(BeatList arm, int passes, boolean fromFirst) {
    List<Object> key = List.of(arm, passes, fromFirst);
    Rolled.Body body = shared.bodies.get(key);
    if (body == null) {
      RolledBeats inner = new RolledBeats(shared);
      double duration = inner.unroll(arm, passes, fromFirst, 0);
      body = new Rolled.Body(inner.items, duration);
      shared.bodies.put(key, body);
    }
    return body;
  }

  private void classical(List<Step> steps) {
    steps.forEach(step -> items.add(new Timetable.Entry(step, 0, 0, List.of(), -1)));
  }
}
