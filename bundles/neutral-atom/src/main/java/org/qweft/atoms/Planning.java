package org.qweft.atoms;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Step;

/** Plans a processor and all that feeds it, each on a script of its own. */
final class Planning {
  /**
   * A rolled body fills and drains its pipeline by itself. So it lasts at least this many times as
   * long as that takes.
   */
  private static final int PIPELINES = 80;

  /**
   * About the rounds that a magic state travels, and that a block's ancilla is made and travels
   * beyond its distance.
   */
  private static final int JOURNEY_ROUNDS = 3;

  /** The processor, and after each machine its feeders. */
  final List<Script> scripts = new ArrayList<>();

  private final AtomArray array;
  private final int limit;
  private final boolean isShared;
  private boolean isWhole = true;

  /** With about {@code limit} instructions for each machine at most. */
  Planning(AtomArray array, int limit) {
    this.array = array;
    this.limit = limit;
    isShared = array.motion().turns() > 1;
  }

  boolean isWhole() {
    return isWhole;
  }

  /** Parts that share AODs take their turns at fixed times, so nothing of them can stay rolled. */
  Rolled roll(Timetable timetable) {
    double pipeline =
        timetable.beats().isPresent()
            ? JOURNEY_ROUNDS * array.surfaceRound()
            : (timetable.code().d() + JOURNEY_ROUNDS)
                * array.round(MachineWriter.product(timetable.code()).shape());
    Rolled run =
        timetable.run().roll(isShared ? Double.POSITIVE_INFINITY : PIPELINES * pipeline, limit);
    isWhole &= run.whole();
    return run;
  }

  void processor(Timetable timetable, Rolled run) {
    for (Rolled.Item item : isShared ? run.main().items() : List.<Rolled.Item>of()) {
      if (item instanceof Rolled.Region region) {
        throw new LimitException(
            region.step().site().line(),
            "shared AODs take their turns at fixed times, so their plan can have no branch and no while loop: allow more AODs");
      } else if (item instanceof Rolled.Passage
          && timetable.beats().flatMap(Timetable.Beats::stores).isEmpty()) {
        throw new LimitException(
            0,
            "shared AODs take their turns at fixed times, and yoked stores work to order: allow more AODs");
      }
    }
    Script script =
        script(timetable, run, new Lot(array, SurgeryPlanner.widened(timetable, run.main())), 1);
    main(timetable, script, planner(timetable, script), run.main(), stretch -> {});
  }

  private Script script(Timetable timetable, Rolled run, Lot lot, long sets) {
    Script script = new Script(timetable.name(), lot, sets, timetable.zones(), run.schedule());
    scripts.add(script);
    return script;
  }

  /** Plans the machine's feeders, on which its own plan depends. */
  private BodyPlanner planner(Timetable timetable, Script script) {
    List<Yards.Feeder> feeders = new ArrayList<>();
    for (Timetable.Feeder feeder : timetable.feeders()) {
      Lot.Yard yard = script.lot.yards.get(feeders.size());
      script.feeders.add(scripts.size());
      feeders.add(feeder(feeder, timetable, yard.each(), script.sets * script.lot.sets(yard)));
    }
    return new BodyPlanner(timetable, script, feeders);
  }

  private Yards.Feeder feeder(Timetable.Feeder feeder, Timetable user, Lot lot, long sets) {
    Timetable timetable = feeder.timetable();
    Rolled run = roll(timetable);
    int number = scripts.size();
    Script script = script(timetable, run, lot, sets);
    BodyPlanner bodies = planner(timetable, script);
    List<Expr> rejections = new ArrayList<>();
    run.schedule().outputs().stream()
        .filter(any -> feeder.store().isEmpty())
        .forEach(checks -> rejections.addAll(checks.bits()));
    Rolled.Body body = isShared ? new Rolled.Body(onePass(run.main(), rejections), 0) : run.main();
    MagicState state = feeder.state();
    Stretch.HandOver handOver =
        new Stretch.HandOver(
            state,
            feeder.outputs(),
            user.ports().map(Timetable.Ports::patchDistance).orElse(user.code().d()),
            user.ports().isPresent() && state != null ? state.blocks() : 0,
            Expr.of(Operator.NOT, Expr.of(Operator.PACK, rejections)));
    boolean gives = feeder.store().isEmpty() && !body.items().isEmpty();
    BitSet live =
        main(
            timetable,
            script,
            bodies,
            body,
            gives ? stretch -> stretch.give(handOver) : stretch -> {});
    return new Yards.Feeder(
        feeder,
        number,
        handOver,
        feeder
            .store()
            .map(store -> new StoreOrders(store, number, script, bodies, handOver, live)));
  }

  /** A factory's loop as its first pass, which is thrown away if the loop would go on. */
  private static List<Rolled.Item> onePass(Rolled.Body body, List<Expr> rejections) {
    List<Rolled.Item> items = new ArrayList<>();
    for (Rolled.Item item : body.items()) {
      if (!(item instanceof Rolled.Region region)) {
        items.add(item);
      } else if (region.step() instanceof Step.While loop) {
        onePass(region.arms().get(0), rejections)
            .forEach(inner -> items.add(BodyPlanner.earlier(inner, -region.start())));
        rejections.add(loop.condition());
      }
    }
    return items;
  }

  /**
   * A machine begins once it can take its feeders' first states. Returns the zones that it leaves
   * live.
   */
  private BitSet main(
      Timetable timetable,
      Script script,
      BodyPlanner bodies,
      Rolled.Body body,
      Consumer<Stretch> ending) {
    BodyPlanner.Planned main = bodies.write(body, new BitSet(), BodyPlanner.Place.FIRST, ending);
    script.main = main.number();
    script.end = main.duration();
    double origin = Math.max(timetable.start(), bodies.lead);
    for (Map.Entry<Integer, Double> take : script.firstTakes.entrySet()) {
      origin =
          Math.max(
              origin,
              scripts.get(take.getKey()).start + scripts.get(take.getKey()).end - take.getValue());
    }
    script.start = origin - bodies.lead;
    return main.live();
  }
}
