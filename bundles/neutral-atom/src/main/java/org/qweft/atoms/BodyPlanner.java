package org.qweft.atoms;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.internal.calls.Doubling;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Step;

/**
 * Plans the bodies of one machine's rolled run. A body is planned once for each set of live zones
 * that it is called with. Nothing overlaps its ends, so it fits wherever it is called.
 */
final class BodyPlanner {
  /**
   * A planned body.
   *
   * @param duration with those of the bodies that it calls
   * @param live the zones that hold qubits at its end
   */
  record Planned(int number, double duration, BitSet live) {}

  /** What a body's place in the run asks of it. */
  enum Place {
    /** It begins the machine's run, so it may begin before time 0. */
    FIRST,
    /** It has the whole machine. */
    ALONE,
    /** It leaves a memory's stores and ports to its caller. */
    BESIDE
  }

  /**
   * In nanoseconds. The ports wait for a longer call, which costs little, and get their spare atoms
   * during it.
   */
  private static final double LONGEST_BESIDE = 2e10;

  private record Key(Rolled.Body body, BitSet entry, BitSet exit, Place place) {}

  private final Timetable timetable;
  private final Script script;
  private final Yards yards;
  private final Function<Works, Stretch> stretches;
  private final Map<Key, Planned> planned = new HashMap<>();
  private final Map<Rolled.Body, Boolean> plain = new HashMap<>();

  /** How long before the time 0 of its timetable the main body begins. */
  double lead;

  /** {@code feeders} has the planner of each of the timetable's. */
  BodyPlanner(Timetable timetable, Script script, List<Yards.Feeder> feeders) {
    this.timetable = timetable;
    this.script = script;
    yards = new Yards(script, feeders);
    if (timetable.beats().isPresent()) {
      PatchRoutines patches = new PatchRoutines(script, script.lot.slots.orElseThrow().motion());
      script.decoding = script.lot.array.surfaceDecoding();
      script.overhang = script.decoding;
      stretches = works -> new BeatPlanner(timetable, works, patches);
    } else {
      script.decoding = script.lot.array.decoding(MachineWriter.product(timetable.code()).shape());
      stretches = works -> new MachineWriter(timetable, works);
    }
  }

  Planned plan(Rolled.Body body, BitSet entry, Place place) {
    return plan(body, entry, new BitSet(), place);
  }

  private Planned plan(Rolled.Body body, BitSet entry, BitSet exit, Place place) {
    Key key = new Key(body, entry, exit, place);
    Planned known = planned.get(key);
    if (known == null) {
      known = write(body, entry, place, stretch -> stretch.fill(exit));
      planned.put(key, known);
    }
    return known;
  }

  /** Plans a body, whose last stretch then gets that ending. */
  Planned write(Rolled.Body body, BitSet entry, Place place, Consumer<Stretch> ending) {
    Open open = new Open(entry, place);
    List<Rolled.Item> items = new ArrayList<>();
    double origin = 0;
    for (Rolled.Item item : body.items()) {
      if (item instanceof Rolled.Region region && isAlone(region, place)) {
        open.stretch(items, stretch -> {});
        open.region(region);
        items.clear();
        origin = region.end();
      } else {
        items.add(earlier(item, origin));
      }
    }
    open.stretch(items, ending);
    script.bodies.add(new MovePlan.Body(open.steps, open.now));
    return new Planned(script.bodies.size() - 1, open.before + open.now, open.live);
  }

  /** A memory's ports fetch ahead while the processor runs a body that does not need them. */
  private boolean isAlone(Rolled.Region region, Place place) {
    return place != Place.BESIDE
        && (timetable.beats().flatMap(Timetable.Beats::stores).isEmpty()
            || !isPlain(region)
            || region.end() - region.start() > LONGEST_BESIDE);
  }

  /** Whether it takes a fixed time, and no transfer. */
  private boolean isPlain(Rolled.Region region) {
    if (region.step() instanceof Step.Branch || region.step() instanceof Step.While) {
      return false;
    }
    Rolled.Body body = region.arms().get(0);
    Boolean known = plain.get(body);
    if (known == null) {
      known =
          body.items().stream()
              .allMatch(
                  item ->
                      item instanceof Rolled.Region inner
                          ? isPlain(inner)
                          : !(item instanceof Rolled.Passage));
      plain.put(body, known);
    }
    return known;
  }

  static Rolled.Item earlier(Rolled.Item item, double time) {
    if (item instanceof Rolled.Region own) {
      return new Rolled.Region(
          own.step(), own.start() - time, own.end() - time, own.passes(), own.arms());
    } else if (item instanceof Rolled.Passage own) {
      return new Rolled.Passage((Timetable.Entry) earlier(own.entry(), time));
    }
    Timetable.Entry own = (Timetable.Entry) item;
    return time == 0
        ? own
        : new Timetable.Entry(
            own.step(), own.start() - time, own.end() - time, own.zones(), own.factory());
  }

  /** It is infinite for a step that has no time. */
  static double start(Action step) {
    if (step instanceof Action.Event event) {
      return event.start();
    } else if (step instanceof Action.Order order) {
      return order.start();
    } else if (step instanceof Action.Call call) {
      return call.start();
    } else if (step instanceof Action.Branch branch) {
      return branch.start();
    }
    return step instanceof Action.While loop ? loop.start() : Double.POSITIVE_INFINITY;
  }

  private static Action later(Action step, double time) {
    if (step instanceof Action.Event event) {
      return event.at(event.start() + time, event.repeat());
    } else if (step instanceof Action.Order order) {
      return new Action.Order(order.start() + time, order.machine(), order.copy(), order.body());
    }
    return step instanceof Action.Call call
        ? new Action.Call(call.start() + time, call.body(), call.passes(), call.within())
        : step;
  }

  private static BitSet union(BitSet some, BitSet others) {
    BitSet all = (BitSet) some.clone();
    all.or(others);
    return all;
  }

  /** The body that is being written. */
  private final class Open {
    final List<Action> steps = new ArrayList<>();
    BitSet live;
    Place place;

    /** The time up to the end of the last region that had the whole machine, and the time since. */
    double before;

    double now;

    Open(BitSet live, Place place) {
      this.live = live;
      this.place = place;
    }

    void stretch(List<Rolled.Item> items, Consumer<Stretch> ending) {
      Traffic traffic = new Traffic();
      Courier courier = new Courier(script, traffic, place == Place.FIRST);
      Works works =
          new Works(
              script,
              traffic,
              courier,
              yards,
              new Outcomes(script.overhang),
              BodyPlanner.this,
              place,
              live);
      double[] end = new double[1];
      List<Action> own =
          script.aside(
              () -> {
                Stretch stretch = stretches.apply(works);
                stretch.write(doubled(items));
                ending.accept(stretch);
                end[0] = stretch.finish();
                live = stretch.live();
                script.atPlace(Integer.MAX_VALUE);
                script.atLine(0);
                courier.reload(
                    items.isEmpty() ? List.of() : yards.spares(place != Place.BESIDE), end[0]);
              });
      if (place == Place.FIRST) {
        lead = Math.max(0, -own.stream().mapToDouble(BodyPlanner::start).min().orElse(0));
        now = lead;
        place = Place.ALONE;
      }
      double shift = now;
      own.forEach(step -> steps.add(shift == 0 ? step : later(step, shift)));
      now += end[0];
    }

    private List<Rolled.Item> doubled(List<Rolled.Item> items) {
      Doubling doubling =
          new Doubling(script.schedule, new Expr.Slot(script.testSlot()), () -> script.newSlots(1));
      List<Rolled.Item> all = new ArrayList<>();
      for (Rolled.Item item : items) {
        if (item instanceof Timetable.Entry entry) {
          doubling
              .of(entry.step())
              .forEach(
                  step ->
                      all.add(
                          new Timetable.Entry(
                              step, entry.start(), entry.end(), entry.zones(), entry.factory())));
        } else {
          all.add(item);
        }
      }
      return all;
    }

    void region(Rolled.Region region) {
      Rolled.Body arm = region.arms().get(0);
      Planned first = plan(arm, live, Place.ALONE);
      double passes = region.passes().doubleValue();
      double time;
      if (region.step() instanceof Step.Branch branch) {
        Planned second = plan(region.arms().get(1), live, Place.ALONE);
        if (!first.live().equals(second.live())) {
          BitSet all = union(first.live(), second.live());
          first = plan(arm, live, all, Place.ALONE);
          second = plan(region.arms().get(1), live, all, Place.ALONE);
        }
        steps.add(new Action.Branch(now, branch.condition(), first.number(), second.number()));
        time = script.overhang + Math.max(first.duration(), second.duration());
      } else {
        boolean loops = region.step() instanceof Step.While || passes > 1;
        if (loops && !first.live().equals(live)) {
          BitSet all = union(live, first.live());
          stretch(List.of(), stretch -> stretch.fill(all));
          first = plan(arm, all, all, Place.ALONE);
        }
        if (region.step() instanceof Step.While loop) {
          steps.add(new Action.While(now, loop.condition(), first.number(), region.passes()));
          time = script.overhang + passes * (script.overhang + first.duration());
        } else {
          steps.add(new Action.Call(now, first.number(), region.passes(), List.of()));
          time = passes * first.duration();
        }
      }
      live = first.live();
      before += now + time;
      now = 0;
    }
  }
}
