package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.machine.Pool;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Figures;

/** Sizes the pools of one build, by walking downhill on a guess. */
final class Sizer {
  /**
   * The factors by which counts change, from coarse to fine. A count changes by a step at least.
   */
  enum Stride {
    DOUBLE(2),
    COARSE(1.25),
    FINE(1.06),
    FINEST(1.015);

    final double factor;

    Stride(double factor) {
      this.factor = factor;
    }

    /** Those that are worth so many replays. Doubling seldom helps, and takes many to rule out. */
    static Set<Stride> within(int replays) {
      return EnumSet.range(replays < 30 ? COARSE : DOUBLE, FINEST);
    }
  }

  /** So many uphill moves of each kind are followed, to get out of a dip. */
  private static final int DETOURS = 3;

  /** What a detour has changed, and may not change back: a pool's option, and perhaps its count. */
  private record Held(int pool, boolean count) {
    static final Held NOTHING = new Held(-1, false);

    static Held between(Sizes from, Sizes to) {
      return IntStream.range(0, from.pools())
          .filter(
              pool -> from.option(pool) != to.option(pool) || from.count(pool) != to.count(pool))
          .mapToObj(pool -> new Held(pool, from.option(pool) == to.option(pool)))
          .findFirst()
          .orElse(NOTHING);
    }
  }

  /** Sizes with their guessed score, and the guessed cost whatever the budget and the limits. */
  record Sized(Sizes sizes, double score, double cost) {}

  private final Guess guess;
  private final Aim aim;
  private final List<Pool> pools;

  Sizer(Guess guess, Aim aim) {
    this.guess = guess;
    this.aim = aim;
    pools = guess.pools();
  }

  /**
   * A start: each pool just keeps up with the critical path. It has the option of least volume
   * among those that keep to an even share of the budget, or else the one that fails least.
   */
  Sizes balanced() {
    Sizes sizes = Sizes.ones(pools.size());
    double share = aim.budget() / (1 + pools.size());
    double path = Math.max(1, guess.profile().path());
    for (int pool = 0; pool < pools.size(); pool++) {
      List<Pool.Option> options = pools.get(pool).options();
      Pool.Option best =
          Collections.min(
              options,
              Comparator.comparingDouble(
                      (Pool.Option own) ->
                          Math.max(
                              share, own.once().error() + path * own.once().errorPerNanosecond()))
                  .thenComparingDouble(own -> own.each().atoms() * own.period()));
      double count = guess.profile().work(pool) / (path / best.period() + best.stock());
      sizes = with(sizes, pool, options.indexOf(best), count);
    }
    return sizes;
  }

  /** Another build's counts, with the options that suit this build best. */
  Sizes like(Sizes other) {
    Sizes sizes = balanced();
    for (int pool = 0; pool < pools.size(); pool++) {
      sizes = with(sizes, pool, sizes.option(pool), other.count(pool));
    }
    Sized best = sized(sizes);
    for (Sized before = null; !best.equals(before); ) {
      before = best;
      best = least(best, switches(best.sizes(), Held.NOTHING));
    }
    return best.sizes();
  }

  /** The sizes from which no single move leads downhill. */
  Sized descend(Sizes start) {
    return descend(sized(start), Held.NOTHING);
  }

  private Sized descend(Sized start, Held held) {
    Sized best = start;
    while (true) {
      for (Stride stride : Stride.values()) {
        double factor = stride.factor;
        for (Sized before = null; !best.equals(before); ) {
          before = best;
          best = least(best, recounts(best.sizes(), factor, held));
        }
        if (isOneStep(best.sizes(), factor)) {
          break;
        }
      }
      Sized switched = least(best, switches(best.sizes(), held));
      if (switched.equals(best)) {
        return best;
      }
      best = switched;
    }
  }

  /**
   * The same, but it also follows a few moves that lead uphill at first: to a factory that needs
   * other counts around it, or to a cheaper design that breaks the budget or a limit until another
   * pool makes up for it.
   */
  Sized explore(Sizes start) {
    Sized best = descend(start);
    for (Sized before = null; !best.equals(before); ) {
      before = best;
      Sized from = best;
      List<Sized> switches =
          switches(from.sizes(), Held.NOTHING).stream().map(this::sized).toList();
      Stream<Sized> promising = switches.stream().sorted(Comparator.comparingDouble(Sized::score));
      Stream<Sized> barred =
          Stream.concat(
                  switches.stream(),
                  recounts(from.sizes(), Stride.FINE.factor, Held.NOTHING).stream()
                      .map(this::sized))
              .filter(own -> own.cost() < from.cost())
              .sorted(Comparator.comparingDouble(Sized::score));
      for (Sized detour :
          Stream.concat(promising.limit(DETOURS), barred.limit(2 * DETOURS)).distinct().toList()) {
        Sized around = descend(detour, Held.between(from.sizes(), detour.sizes()));
        Sized end = around.score() < best.score() ? descend(around, Held.NOTHING) : around;
        best = end.score() < best.score() ? end : best;
      }
    }
    return best;
  }

  /** The sizes that are one move away, the most promising first. */
  List<Sized> neighbours(Sizes sizes, Stride stride) {
    return Stream.of(
            recounts(sizes, stride.factor, Held.NOTHING),
            stride == Stride.FINE ? switches(sizes, Held.NOTHING) : List.<Sizes>of())
        .flatMap(List::stream)
        .distinct()
        .map(this::sized)
        .sorted(Comparator.comparingDouble(Sized::score))
        .toList();
  }

  private Sized sized(Sizes sizes) {
    Figures figures = guess.of(sizes);
    return new Sized(sizes, aim.score(figures), aim.cost(figures));
  }

  private Sized least(Sized incumbent, List<Sizes> others) {
    Sized best = incumbent;
    for (Sizes sizes : others) {
      Sized other = sized(sizes);
      best = other.score() < best.score() ? other : best;
    }
    return best;
  }

  /** Whether that factor moves no count by more than a step, so that a finer one adds nothing. */
  private boolean isOneStep(Sizes sizes, double factor) {
    for (int pool = 0; pool < pools.size(); pool++) {
      if (sizes.count(pool) * (factor - 1) > 1.5 * pools.get(pool).step()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Each pool alone with more and with fewer units, and all pools together. The joint moves get
   * past the corners where two pools are equally busy, and neither gains by growing alone.
   */
  private List<Sizes> recounts(Sizes sizes, double factor, Held held) {
    List<Sizes> all = new ArrayList<>();
    for (int direction = -1; direction <= 1; direction += 2) {
      Sizes together = sizes;
      for (int pool = 0; pool < pools.size(); pool++) {
        int count = sizes.count(pool);
        double scaled = direction > 0 ? count * factor : count / factor;
        double change = Math.max(pools.get(pool).step(), Math.abs(scaled - count));
        Sizes alone = with(sizes, pool, sizes.option(pool), count + direction * change);
        if (!(held.count() && pool == held.pool()) && alone.count(pool) != count) {
          all.add(alone);
          together = with(together, pool, sizes.option(pool), scaled);
        }
      }
      if (!together.equals(sizes)) {
        all.add(together);
      }
    }
    return all;
  }

  /** Each pool with each other option, in the numbers just below and just above the same rate. */
  private List<Sizes> switches(Sizes sizes, Held held) {
    List<Sizes> all = new ArrayList<>();
    for (int pool = 0; pool < pools.size(); pool++) {
      List<Pool.Option> options = pools.get(pool).options();
      int step = pools.get(pool).step();
      double rate = sizes.count(pool) / options.get(sizes.option(pool)).period();
      for (int option = 0; option < options.size() && pool != held.pool(); option++) {
        if (option != sizes.option(pool)) {
          double steps = Math.floor(rate * options.get(option).period() / step);
          Sizes fewer = with(sizes, pool, option, steps * step);
          Sizes more = with(sizes, pool, option, (steps + 1) * step);
          all.addAll(fewer.equals(more) ? List.of(more) : List.of(fewer, more));
        }
      }
    }
    return all;
  }

  /** With the count that the pool allows and that is nearest to the wanted one. */
  private Sizes with(Sizes sizes, int pool, int option, double wanted) {
    int step = pools.get(pool).step();
    double most = Math.ceil((double) pools.get(pool).options().get(option).most() / step);
    return sizes.with(
        pool, option, step * (int) Math.max(1, Math.min(most, Math.floor(wanted / step + 0.5))));
  }
}
