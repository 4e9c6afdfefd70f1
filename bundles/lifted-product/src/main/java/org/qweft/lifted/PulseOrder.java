package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;

/**
 * Orders the chains of each phase so that the combs move little. Both combs move together, first
 * across and then down, and a move's time is the square root of its length. A seeded annealing
 * reverses stretches of one comb's chains.
 */
final class PulseOrder {
  /** What the two combs do in one pulse. */
  record Pair(Chain x, Chain z) {
    Chain of(Basis basis) {
      return basis == Basis.X ? x : z;
    }
  }

  private static final int TRIES_PER_PULSE = 400;

  /** In square roots of a site. It falls evenly to 0. */
  private static final double FIRST_TEMPERATURE = 0.6;

  /** One comb's chains, their order, and the time of each move between two of them. */
  private static final class Comb {
    final List<Chain> chains;
    final int[] order;
    final float[][] across;
    final float[][] down;

    Comb(List<Chain> chains) {
      this.chains = chains;
      order = IntStream.range(0, chains.size()).toArray();
      across = new float[order.length][order.length];
      down = new float[order.length][order.length];
      for (int i = 0; i < order.length; i++) {
        for (int j = 0; j < i; j++) {
          across[i][j] = (float) Math.sqrt(chains.get(i).across(chains.get(j)));
          down[i][j] = (float) Math.sqrt(chains.get(i).down(chains.get(j)));
          across[j][i] = across[i][j];
          down[j][i] = down[i][j];
        }
      }
    }

    void reverse(int from, int to) {
      for (int i = from, j = to; i < j; i++, j--) {
        int first = order[i];
        order[i] = order[j];
        order[j] = first;
      }
    }
  }

  /** The places of one comb's chains within a phase. It idles after them. */
  private record Stretch(Basis basis, int first, int size) {}

  private final Comb x;
  private final Comb z;

  private PulseOrder(List<Chain> xs, List<Chain> zs) {
    x = new Comb(xs);
    z = new Comb(zs);
  }

  /** {@code site} says where each row of data lies. */
  static List<Pair> of(List<RowCode.Phase> phases, IntUnaryOperator site) {
    List<Chain> xs = new ArrayList<>();
    List<Chain> zs = new ArrayList<>();
    List<Stretch> stretches = new ArrayList<>();
    for (RowCode.Phase phase : phases) {
      for (Basis basis : Basis.values()) {
        List<Chain> own = Chain.cover(phase.of(basis), site);
        List<Chain> all = basis == Basis.X ? xs : zs;
        stretches.addAll(
            Collections.nCopies(
                Math.max(0, own.size() - 1), new Stretch(basis, all.size(), own.size())));
        all.addAll(own);
      }
      xs.addAll(Collections.nCopies(Math.max(0, zs.size() - xs.size()), Chain.IDLE));
      zs.addAll(Collections.nCopies(xs.size() - zs.size(), Chain.IDLE));
    }
    return new PulseOrder(xs, zs).anneal(stretches);
  }

  private List<Pair> anneal(List<Stretch> stretches) {
    Random random = new Random(1);
    int tries = stretches.isEmpty() ? 0 : TRIES_PER_PULSE * x.order.length;
    for (int done = 0; done < tries; done++) {
      Stretch stretch = stretches.get(random.nextInt(stretches.size()));
      int one = stretch.first() + random.nextInt(stretch.size());
      int other = stretch.first() + random.nextInt(stretch.size());
      int from = Math.min(one, other);
      int to = Math.max(one, other);
      boolean both =
          random.nextBoolean()
              && !x.chains.get(to).rows().isEmpty()
              && !z.chains.get(to).rows().isEmpty();
      List<Comb> combs = both ? List.of(x, z) : List.of(stretch.basis() == Basis.X ? x : z);
      double before = time(from, to);
      combs.forEach(comb -> comb.reverse(from, to));
      if (time(from, to) - before
          > -FIRST_TEMPERATURE * (tries - done) / tries * StrictMath.log(1 - random.nextDouble())) {
        combs.forEach(comb -> comb.reverse(from, to));
      }
    }
    return IntStream.range(0, x.order.length)
        .mapToObj(i -> new Pair(x.chains.get(x.order[i]), z.chains.get(z.order[i])))
        .toList();
  }

  /** Of the moves to, between and from these pulses. */
  private double time(int from, int to) {
    double time = 0;
    for (int i = Math.max(1, from); i <= Math.min(x.order.length - 1, to + 1); i++) {
      time +=
          Math.max(x.across[x.order[i - 1]][x.order[i]], z.across[z.order[i - 1]][z.order[i]])
              + Math.max(x.down[x.order[i - 1]][x.order[i]], z.down[z.order[i - 1]][z.order[i]]);
    }
    return time;
  }
}
