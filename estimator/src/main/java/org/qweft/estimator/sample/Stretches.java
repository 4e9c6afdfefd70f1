package org.qweft.estimator.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.program.Statement;

/** One stretch from each part of a long body. Together they have about the body's mix of gates. */
final class Stretches {
  static final int COUNT = 4;

  /** A stretch may lie in the middle of its part, or at so many places to either side. */
  private static final int PLACES = 8;

  /** A kind of gate that a sample would have fewer of than this matters less. */
  private static final double FEW = 10;

  private Stretches() {}

  /** The places of their statements. The body must be at least twice as long as all of them. */
  static BitSet of(List<Statement> body, int length, GateMix mix) {
    double[] whole = mix.of(body);
    int part = body.size() / COUNT;
    int step = Math.min(part - length, part * 3 / 4) / (2 * PLACES);
    // The middle comes first, and so wins a tie.
    int[] offsets =
        IntStream.rangeClosed(0, 2 * PLACES)
            .map(i -> (part - length) / 2 + (i + 1) / 2 * (i % 2 == 0 ? step : -step))
            .toArray();
    List<List<double[]>> mixes = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      List<Statement> own = body.subList(i * part, (i + 1) * part);
      mixes.add(
          Arrays.stream(offsets).mapToObj(at -> mix.of(own.subList(at, at + length))).toList());
    }
    int[] chosen = new int[COUNT];
    for (int turn = 0; turn < 2 * COUNT; turn++) {
      int[] trial = chosen.clone();
      for (int place = 0; place < offsets.length; place++) {
        trial[turn % COUNT] = place;
        if (misfit(mixes, trial, whole) < misfit(mixes, chosen, whole)) {
          chosen = trial.clone();
        }
      }
    }
    BitSet kept = new BitSet();
    for (int i = 0; i < COUNT; i++) {
      int first = i * part + offsets[chosen[i]];
      kept.set(first, first + length);
    }
    return kept;
  }

  /** The sum of the squared relative errors in the counts of each kind. */
  private static double misfit(List<List<double[]>> mixes, int[] chosen, double[] whole) {
    double[] sample = new double[GateMix.KINDS];
    for (int i = 0; i < COUNT; i++) {
      double[] own = mixes.get(i).get(chosen[i]);
      Arrays.setAll(sample, kind -> sample[kind] + own[kind]);
    }
    double sum = 0;
    for (int kind = 0; kind < GateMix.KINDS; kind++) {
      double due = whole[kind] * sample[GateMix.ALL] / whole[GateMix.ALL];
      sum += Math.pow((sample[kind] - due) / (due + FEW), 2);
    }
    return sum;
  }
}
