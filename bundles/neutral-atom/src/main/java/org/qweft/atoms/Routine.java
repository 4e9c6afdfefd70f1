package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.moves.Action;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;
import org.qweft.api.moves.Pattern;

/**
 * Collects one routine's operations. Places are in sixths of a site. Its writer names one AOD for
 * each load, whatever its size and its way: the routine hands a load over where it would leave its
 * field, and cuts it into tiles.
 */
final class Routine {
  static final int SITE = 6;

  /** Says whether an atom lies at a place. */
  interface Filled {
    boolean at(int x, int y);
  }

  /** Where an AOD's lines are to be. */
  @SuppressWarnings("ArrayRecordComponent")
  record Goal(int aod, int[] xs, int[] ys) {
    Goal shifted(int right, int down) {
      return new Goal(aod, plus(xs, right), plus(ys, down));
    }

    private static int[] plus(int[] lines, int shift) {
      int[] moved = new int[lines.length];
      Arrays.setAll(moved, i -> lines[i] + shift);
      return moved;
    }

    int[] along(int axis) {
      return axis == 0 ? ys : xs;
    }

    Goal with(int axis, int[] places) {
      return axis == 0 ? new Goal(aod, xs, places) : new Goal(aod, places, ys);
    }

    Goal in(int other) {
      return new Goal(other, xs, ys);
    }

    /** Each crossing as a member of its own. */
    Pattern each() {
      return Pattern.of(
          boxed(xs).stream().map(List::of).toList(), boxed(ys).stream().map(List::of).toList());
    }

    int crossings() {
      return xs.length * ys.length;
    }

    int count(Filled filled) {
      int count = 0;
      for (int y : ys) {
        for (int x : xs) {
          count += filled.at(x, y) ? 1 : 0;
        }
      }
      return count;
    }

    /** So many parts of the way to the other goal, rounded towards this one. */
    Goal towards(Goal other, int done, int parts) {
      Goal between = this;
      for (int axis = 0; axis < 2; axis++) {
        int[] from = along(axis);
        int[] to = other.along(axis);
        between =
            between.with(
                axis,
                IntStream.range(0, from.length)
                    .map(i -> from[i] + (int) ((long) (to[i] - from[i]) * done / parts))
                    .toArray());
      }
      return between;
    }
  }

  /**
   * An operation, before its loads are cut into tiles.
   *
   * @param loads what the AODs hold meanwhile, which {@code from} and {@code to} give the places of
   * @param places the traps that it names, or for a pulse the loads that are controls
   * @param lit the area of a pulse, unless that is all around the loads
   */
  private record Step(
      Move.Kind kind,
      double time,
      String detail,
      List<Hold> loads,
      List<Goal> from,
      List<Goal> to,
      List<Goal> places,
      int when,
      MovePlan.@Nullable Box lit) {}

  /**
   * The estimator's strides leave a site to spare, of which sidesteps and rounding may use this
   * much.
   */
  private static final double TOLERANCE = 0.5;

  private final Motion motion;
  private final double stride;
  private final List<Step> steps = new ArrayList<>();
  private List<Hold> held = List.of();
  private @Nullable List<Move> moves;
  private double duration;
  private int condition = Action.NONE;

  /** For operations that carry nothing. */
  Routine(Motion motion) {
    this(motion, Double.POSITIVE_INFINITY);
  }

  /** See {@link Motion#stride}. */
  Routine(Motion motion, double stride) {
    this.motion = motion;
    this.stride = stride + TOLERANCE;
  }

  Motion motion() {
    return motion;
  }

  double duration() {
    return duration;
  }

  int size() {
    return steps.size();
  }

  /** Its pick-ups and drop-offs. */
  int transfers() {
    return 2 * (int) steps.stream().filter(step -> step.kind() == Move.Kind.PICK).count();
  }

  void pick(List<Goal> goals) {
    pick(goals, Goal::crossings);
  }

  /**
   * {@code atoms} counts the atoms on any part of a goal's lines, and is asked once they are set
   * down.
   */
  void pick(List<Goal> goals, ToIntFunction<Goal> atoms) {
    take(goals.stream().map(goal -> new Hold(goal, atoms, goal)).toList());
  }

  private void take(List<Hold> loads) {
    held = loads;
    add(Move.Kind.PICK, motion.transfer(), "", List.of());
  }

  /**
   * Moves as fast as the longest way allows. There is a goal for each load, in the order of their
   * pick-up.
   */
  void move(List<Goal> goals) {
    move(goals, longest(now(), goals));
  }

  /** Moves in the time that so many sites take. */
  void move(List<Goal> goals, double sites) {
    if (sites == 0) {
      return;
    }
    List<Goal> start = now();
    int farthest = 0;
    for (int i = 0; i < goals.size(); i++) {
      farthest =
          Math.max(
              farthest,
              Math.max(
                  farthest(start.get(i).xs(), goals.get(i).xs()),
                  farthest(start.get(i).ys(), goals.get(i).ys())));
    }
    int pieces = Math.max(1, (int) Math.ceil(farthest / (SITE * stride)));
    for (int piece = 1; piece <= pieces; piece++) {
      int done = piece;
      List<Goal> next =
          piece == pieces
              ? goals
              : IntStream.range(0, goals.size())
                  .mapToObj(i -> start.get(i).towards(goals.get(i), done, pieces))
                  .toList();
      if (piece > 1 || leavesField(next)) {
        List<Hold> again = held.stream().map(Hold::again).toList();
        drop();
        take(again);
      }
      List<Goal> from = now();
      IntStream.range(0, next.size()).forEach(i -> held.get(i).go(next.get(i)));
      add(
          new Step(
              Move.Kind.MOVE,
              motion.move(sites / pieces + (pieces > 1 ? Relay.ROUNDING : 0)),
              "",
              held,
              from,
              next,
              List.of(),
              Action.NONE,
              null));
    }
  }

  private boolean leavesField(List<Goal> next) {
    return Double.isFinite(stride)
        && IntStream.range(0, next.size())
            .anyMatch(i -> held.get(i).range(next.get(i)) > SITE * stride);
  }

  private List<Goal> now() {
    return held.stream().map(Hold::now).toList();
  }

  void drop() {
    add(Move.Kind.DROP, motion.transfer(), "", List.of());
    held = List.of();
  }

  /** A CNOT whose controls ride in those AODs, or else whose targets are the carried atoms. */
  void cnot(List<Integer> controls) {
    pulse("cx", controls);
  }

  /** Lights all that the AODs hold, and what lies beside it. */
  void pulse(String gate, List<Integer> controls) {
    add(
        Move.Kind.PULSE,
        motion.gate(),
        gate,
        now().stream().filter(load -> controls.contains(load.aod())).toList());
  }

  /** A CNOT in that area alone. One that takes no time is part of the next. */
  void cnot(List<Integer> controls, MovePlan.Box lit, double time) {
    List<Goal> now = now();
    add(
        new Step(
            Move.Kind.PULSE,
            time,
            "cx",
            held,
            now,
            now,
            now.stream().filter(load -> controls.contains(load.aod())).toList(),
            condition,
            lit));
  }

  /** The light of the operations that follow needs the condition at that place, or none. */
  Routine when(int place) {
    condition = place;
    return this;
  }

  /**
   * How far a routine's lines travel, how wide its widest load is with that travel, and the side of
   * an AOD's field.
   */
  record Span(int sway, int extent, double field) {

    /**
     * How many fields the AODs need if the routine runs in step at those offsets, each of which is
     * {x, y}.
     */
    long fields(List<int[]> offsets) {
      if (offsets.size() == 1 || Double.isInfinite(field)) {
        return 1;
      }
      long fields = 1;
      for (int axis : new int[] {0, 1}) {
        IntSummaryStatistics lines =
            offsets.stream().mapToInt(offset -> offset[axis]).summaryStatistics();
        fields *=
            (long)
                Math.max(
                    1,
                    Math.ceil((lines.getMax() - lines.getMin() + extent - sway) / (field - sway)));
      }
      return extent > field ? offsets.size() : Math.min(fields, offsets.size());
    }
  }

  Span span() {
    List<Hold> loads =
        steps.stream()
            .filter(step -> step.kind() == Move.Kind.PICK)
            .flatMap(step -> step.loads().stream())
            .toList();
    return new Span(
        loads.stream().mapToInt(load -> load.range(load.now())).max().orElse(0),
        loads.stream().mapToInt(Hold::extent).max().orElse(0),
        loads.isEmpty() ? Double.POSITIVE_INFINITY : SITE * motion.reach());
  }

  /** An operation on whatever atoms are at these places. */
  Routine on(Move.Kind kind, double time, String detail, List<Goal> places) {
    add(kind, time, detail, places.stream().filter(goal -> goal.crossings() > 0).toList());
    return this;
  }

  /** An operation on all atoms within these rectangles. */
  Routine within(Move.Kind kind, List<MovePlan.Box> boxes) {
    return on(
        kind,
        0,
        "",
        boxes.stream()
            .map(
                box ->
                    new Goal(
                        -1,
                        new int[] {box.left(), box.right()},
                        new int[] {box.top(), box.bottom()}))
            .toList());
  }

  /** Lets go of the atoms in the rows of these goals, and of no others between them. */
  Routine clearRows(List<Goal> goals) {
    return on(
        Move.Kind.CLEAR,
        0,
        "",
        goals.stream()
            .filter(goal -> goal.crossings() > 0)
            .flatMap(
                goal ->
                    Arrays.stream(goal.ys())
                        .mapToObj(
                            y ->
                                new Goal(
                                    -1,
                                    new int[] {goal.xs()[0], goal.xs()[goal.xs().length - 1]},
                                    new int[] {y, y})))
            .toList());
  }

  void pause(double time) {
    if (time > 0) {
      add(Move.Kind.WAIT, time, "", List.of());
    }
  }

  private void add(Move.Kind kind, double time, String detail, List<Goal> places) {
    List<Goal> now = now();
    boolean isLight =
        EnumSet.of(Move.Kind.PULSE, Move.Kind.GATE, Move.Kind.HIDE, Move.Kind.GIVE).contains(kind);
    add(
        new Step(
            kind, time, detail, held, now, now, places, isLight ? condition : Action.NONE, null));
  }

  private void add(Step step) {
    steps.add(step);
    duration += step.time();
    moves = null;
  }

  /** The room that its loads take in those operations, at places that count from (x, y). */
  List<Traffic.Claim> claims(int first, int end, int x, int y) {
    List<Traffic.Claim> claims = new ArrayList<>();
    double time = 0;
    for (Step step : steps.subList(first, end)) {
      if (step.time() > 0 && !step.loads().isEmpty()) {
        claims.add(
            new Traffic.Claim(
                around(step.from(), x, y),
                around(step.to(), x, y),
                time,
                time + step.time(),
                motion.ramp()));
      }
      time += step.time();
    }
    return claims;
  }

  /**
   * The room that it takes at full speed, in a zone at (x, y) with that area. A routine that stays
   * there has one box for all its time.
   */
  List<Sharing.Stay> room(int x, int y, MovePlan.Box area) {
    List<Sharing.Stay> rooms = new ArrayList<>();
    List<Goal> touched = new ArrayList<>();
    double time = 0;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      double end = time + Sharing.realTime(moves().get(i), !step.loads().isEmpty(), motion);
      List<Goal> all =
          Stream.of(step.from(), step.to(), step.places()).flatMap(List::stream).toList();
      touched.addAll(all);
      boolean passes =
          step.kind() == Move.Kind.MOVE
              || (i > 0 && i + 1 < steps.size() && (isHandOver(i - 1) || isHandOver(i)));
      if (step.kind() == Move.Kind.LOAD || step.kind() == Move.Kind.GIVE) {
        return List.of(Sharing.Stay.in(area, Usage.of(Sharing.atFullSpeed(this)).duration()));
      } else if (!all.isEmpty()) {
        boolean moves = step.kind() == Move.Kind.MOVE;
        rooms.add(
            new Sharing.Stay(
                new Traffic.Claim(
                    around(moves ? step.from() : all, x, y),
                    around(moves ? step.to() : all, x, y),
                    time,
                    end,
                    motion.ramp() / motion.turns()),
                passes));
      }
      time = end;
    }
    boolean hasGates = steps.stream().anyMatch(step -> step.kind() == Move.Kind.PULSE);
    return hasGates && holds(area, around(touched, x, y))
        ? List.of(Sharing.Stay.in(around(touched, x, y), time))
        : rooms;
  }

  private boolean isHandOver(int step) {
    return steps.get(step).kind() == Move.Kind.DROP && steps.get(step + 1).kind() == Move.Kind.PICK;
  }

  private static boolean holds(MovePlan.Box outer, MovePlan.Box box) {
    return outer.left() <= box.left()
        && outer.top() <= box.top()
        && outer.right() >= box.right()
        && outer.bottom() >= box.bottom();
  }

  /** Its operations, as the file has them. */
  List<Move> moves() {
    if (moves == null) {
      List<Move> all = new ArrayList<>();
      List<List<Hold.Tile>> tiles = List.of();
      for (Step step : steps) {
        if (step.kind() == Move.Kind.PICK) {
          tiles = step.loads().stream().map(load -> load.tiles(SITE * motion.reach())).toList();
        }
        all.add(new Move(step.kind(), step.time(), step.detail(), step.when(), traps(step, tiles)));
      }
      moves = List.copyOf(all);
    }
    return moves;
  }

  /** The tiles of all loads get the AODs from 0 on. */
  private static List<Move.Traps> traps(Step step, List<List<Hold.Tile>> tiles) {
    List<Move.Traps> traps = new ArrayList<>();
    if (!EnumSet.of(Move.Kind.PICK, Move.Kind.MOVE, Move.Kind.DROP, Move.Kind.PULSE)
        .contains(step.kind())) {
      step.places()
          .forEach(goal -> traps.add(new Move.Traps(-1, boxed(goal.xs()), boxed(goal.ys()), 0)));
      return traps;
    } else if (step.kind() == Move.Kind.PULSE) {
      MovePlan.Box box = step.lit() != null ? step.lit() : around(step.to(), 0, 0);
      traps.add(
          new Move.Traps(
              -1, List.of(box.left(), box.right()), List.of(box.top(), box.bottom()), 0));
    }
    for (int load = 0, aod = 0; load < tiles.size(); load++) {
      for (Hold.Tile tile : tiles.get(load)) {
        Goal from = tile.of(step.from().get(load));
        if (step.kind() == Move.Kind.PICK) {
          traps.add(new Move.Traps(aod, boxed(from.xs()), boxed(from.ys()), tile.atoms()));
        } else if (step.kind() == Move.Kind.MOVE) {
          Goal to = tile.of(step.to().get(load));
          traps.add(new Move.Traps(aod, shifts(from.xs(), to.xs()), shifts(from.ys(), to.ys()), 0));
        } else if (step.kind() == Move.Kind.DROP
            || step.places().stream().anyMatch(control -> control.aod() == from.aod())) {
          traps.add(new Move.Traps(aod, List.of(), List.of(), 0));
        }
        aod++;
      }
    }
    return traps;
  }

  /** One unit wider than the goals on each side, at places that count from (x, y). */
  static MovePlan.Box around(Collection<Goal> goals, int x, int y) {
    IntSummaryStatistics xs = new IntSummaryStatistics();
    IntSummaryStatistics ys = new IntSummaryStatistics();
    for (Goal goal : goals) {
      for (int place : goal.xs()) {
        xs.accept(place);
      }
      for (int place : goal.ys()) {
        ys.accept(place);
      }
    }
    return new MovePlan.Box(
        x + xs.getMin() - 1, y + ys.getMin() - 1, x + xs.getMax() + 1, y + ys.getMax() + 1);
  }

  /** The longest way, in sites, that an atom goes from the first places to the second. */
  private static double longest(List<Goal> from, List<Goal> to) {
    double longest = 0;
    for (int i = 0; i < to.size(); i++) {
      longest =
          Math.max(
              longest,
              Math.hypot(
                  farthest(from.get(i).xs(), to.get(i).xs()),
                  farthest(from.get(i).ys(), to.get(i).ys())));
    }
    return longest / SITE;
  }

  private static int farthest(int[] from, int[] to) {
    int farthest = 0;
    for (int i = 0; i < from.length; i++) {
      farthest = Math.max(farthest, Math.abs(to[i] - from[i]));
    }
    return farthest;
  }

  private static List<Integer> shifts(int[] from, int[] to) {
    List<Integer> shifts = IntStream.range(0, from.length).mapToObj(i -> to[i] - from[i]).toList();
    return Collections.frequency(shifts, shifts.get(0)) == shifts.size()
        ? shifts.subList(0, 1)
        : shifts;
  }

  private static List<Integer> boxed(int[] places) {
    return Arrays.stream(places).boxed().toList();
  }
}
