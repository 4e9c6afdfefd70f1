package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.Span;

/**
 * Finds light vectors that pass some checks, by information-set decoding. The qubits are taken in a
 * random order. Each one whose column depends on earlier ones gives a word, and a light word often
 * is one of those or the sum of two.
 */
final class LightWords {
  private static final int MOST_TRIALS = 3000;

  private final BitMatrix columns;
  private final UnaryOperator<BitSet> spread;
  private final Random random = new Random(1);

  LightWords(BitMatrix checks) {
    this(checks, UnaryOperator.identity());
  }

  /** Each qubit that a trial is given stands for the set that {@code spread} makes of it. */
  LightWords(BitMatrix checks, UnaryOperator<BitSet> spread) {
    columns = checks.transpose();
    this.spread = spread;
  }

  /** How many trials on so many qubits take about that many operations on machine words. */
  static int trials(double work, int qubits) {
    return (int)
        Math.max(1, Math.min(MOST_TRIALS, work / ((double) qubits * qubits * (1 + qubits / 64.0))));
  }

  /**
   * A basis of the words on these qubits, and for each of them its lightest sum with a later one,
   * the lightest first.
   */
  Stream<BitSet> trial(List<Integer> qubits) {
    Cancellation.check();
    List<Integer> order = new ArrayList<>(qubits);
    Collections.shuffle(order, random);
    int tags = columns.columns();
    int length = (order.size() + Long.SIZE - 1) / Long.SIZE;
    Span span = new Span();
    List<long[]> words = new ArrayList<>();
    for (int place = 0; place < order.size(); place++) {
      // The bits after the checks' say which columns were added up.
      BitSet column = Span.vector(IntStream.of(tags + place));
      spread.apply(Span.vector(IntStream.of(order.get(place)))).stream()
          .forEach(qubit -> column.xor(columns.row(qubit)));
      BitSet rest = span.reduce(column);
      if (rest.nextSetBit(0) < tags) {
        span.add(rest);
      } else {
        words.add(Arrays.copyOf(rest.get(tags, tags + order.size()).toLongArray(), length));
      }
    }
    return Stream.concat(
            words.stream(),
            IntStream.range(0, words.size() - 1)
                .mapToObj(i -> lightestSum(words.get(i), words.subList(i + 1, words.size()))))
        .map(BitSet::valueOf)
        .sorted(Comparator.comparingInt(BitSet::cardinality))
        .map(word -> spread.apply(Span.vector(word.stream().map(order::get))));
  }

  private static long[] lightestSum(long[] word, List<long[]> others) {
    long[] best = others.get(0);
    int least = Integer.MAX_VALUE;
    for (long[] other : others) {
      int weight = 0;
      for (int i = 0; i < word.length; i++) {
        weight += Long.bitCount(word[i] ^ other[i]);
      }
      best = weight < least ? other : best;
      least = Math.min(least, weight);
    }
    long[] sum = best.clone();
    Arrays.setAll(sum, i -> sum[i] ^ word[i]);
    return sum;
  }

  /**
   * The lightest word that so many trials find outside the span, if there is one on these qubits.
   */
  Optional<BitSet> lightest(List<Integer> qubits, Span trivial, int trials) {
    BitSet best = null;
    for (int trial = 0; trial < trials && (trial == 0 || best != null); trial++) {
      int least = best == null ? Integer.MAX_VALUE : best.cardinality();
      best =
          trial(qubits)
              .takeWhile(word -> word.cardinality() < least)
              .filter(word -> !trivial.contains(word))
              .findFirst()
              .orElse(best);
    }
    return Optional.ofNullable(best);
  }
}
