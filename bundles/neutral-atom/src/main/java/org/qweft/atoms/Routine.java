package org.qweft.atoms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.qweft.api.moves.Move;
import org.qweft.api.moves.MovePlan;

/** Collects one routine's operations. Places are in sixths of a site. */
final class Routine {
  static final int SITE = 6;

  /** Where an AOD's lines are to be. */
  @SuppressWarnings("ArrayRecordComponent")
  record Goal(int aod, int[] xs, int[] ys) {
    Goal shifted(int right, int down) {
      return new Goal(
          aod,
          Arrays.stream(xs).map(x -> x + right).toArray(),
          Arrays.stream(ys).map(y -> y + down).toArray());
    }

    int[] along(int axis) {
      return axis == 0 ? ys : xs;
    }

    Goal with(int axis, int[] places) {
      return axis == 0 ? new Goal(aod, xs, places) : new Goal(aod, places, ys);
    }

    Move.Traps traps() {
      return new Move.Traps(aod, boxed(xs), boxed(ys), xs.length * ys.length);
    }
  }

  final List<Move> moves = new ArrayList<>();

  private final Motion motion;
  private final Map<Integer, Goal> held = new TreeMap<>();
  private double duration;

  Routine(Motion motion) {
    this.motion = motion;
  }

  double duration() {
    return duration;
  }

  void pick(List<Goal> goals) {
    pick(goals, goal -> goal.xs().length * goal.ys().length);
  }

  void pick(List<Goal> goals, ToIntFunction<Goal> atoms) {
    goals.forEach(goal -> held.put(goal.aod(), goal));
    add(
        Move.Kind.PICK,
        motion.transfer(),
        "",
        goals.stream()
            .map(
                goal ->
                    new Move.Traps(
                        goal.aod(), boxed(goal.xs()), boxed(goal.ys()), atoms.applyAsInt(goal)))
            .toList());
  }

  /** Moves as fast as the longest way allows. */
  void move(List<Goal> goals) {
    move(
        goals,
        longest(goals.stream().map(goal -> requireNonNull(held.get(goal.aod()))).toList(), goals));
  }

  /** Moves in the time that so many sites take. */
  void move(List<Goal> goals, double sites) {
    if (sites == 0) {
      return;
    }
    List<Move.Traps> shifts = new ArrayList<>();
    for (Goal goal : goals) {
      Goal before = requireNonNull(held.put(goal.aod(), goal));
      shifts.add(
          new Move.Traps(
              goal.aod(), shifts(before.xs(), goal.xs()), shifts(before.ys(), goal.ys()), 0));
    }
    add(Move.Kind.MOVE, motion.move(sites), "", shifts);
  }

  void drop() {
    add(Move.Kind.DROP, motion.transfer(), "", held.keySet().stream().map(Routine::named).toList());
    held.clear();
  }

  /** A CNOT whose controls ride in those AODs, or else whose targets are the carried atoms. */
  void cnot(List<Integer> controls) {
    pulse("cx", controls);
  }

  /** Lights all that the AODs hold, and what lies beside it. */
  void pulse(String gate, List<Integer> controls) {
    MovePlan.Box box = around(held.values());
    List<Move.Traps> traps =
        new ArrayList<>(
            List.of(
                new Move.Traps(
                    -1, List.of(box.left(), box.right()), List.of(box.top(), box.bottom()), 0)));
    controls.forEach(aod -> traps.add(named(aod)));
    add(Move.Kind.PULSE, motion.gate(), gate, traps);
  }

  /** An operation on whatever atoms are at these places. */
  Routine on(Move.Kind kind, double time, String detail, List<Goal> places) {
    add(
        kind,
        time,
        detail,
        places.stream()
            .filter(goal -> goal.xs().length * goal.ys().length > 0)
            .map(goal -> new Move.Traps(-1, boxed(goal.xs()), boxed(goal.ys()), 0))
            .toList());
    return this;
  }

  void pause(double time) {
    if (time > 0) {
      add(Move.Kind.WAIT, time, "", List.of());
    }
  }

  private void add(Move.Kind kind, double time, String detail, List<Move.Traps> traps) {

    moves.add(new Move(kind, time, detail, traps));
    duration += time;
  }

  private static Move.Traps named(int aod) {
    return new Move.Traps(aod, List.of(), List.of(), 0);
  }

  static MovePlan.Box around(Collection<Goal> goals) {
    IntSummaryStatistics xs =
        goals.stream().flatMapToInt(goal -> Arrays.stream(goal.xs())).summaryStatistics();
    IntSummaryStatistics ys =
        goals.stream().flatMapToInt(goal -> Arrays.stream(goal.ys())).summaryStatistics();
    return new MovePlan.Box(xs.getMin() - 1, ys.getMin() - 1, xs.getMax() + 1, ys.getMax() + 1);
  }

  /** The longest way, in sites, that an atom goes from the first places to the second. */
  static double longest(List<Goal> from, List<Goal> to) {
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
    return IntStream.range(0, from.length).map(i -> Math.abs(to[i] - from[i])).max().orElse(0);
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
