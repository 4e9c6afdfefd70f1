package org.qweft.lifted;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.Span;

/**
 * A logical X and Z for each cell. The Z operators are chosen light, and in whole orbits of the
 * code's symmetry as far as those are independent: a program reads its stores more often than it
 * writes them. That fixes each X up to stabilisers.
 */
record LogicalBasis(List<BitSet> x, List<BitSet> z) {
  /** Operations on machine words for a search of the whole code, and for that of a window. */
  private static final double WORK = 1e9;

  private static final double WINDOW_WORK = 1e7;

  /** The most words of a search that are kept. */
  private static final int POOL = 20_000;

  /** The windows are sets of rows that are searched first, each for one orbit. */
  static LogicalBasis of(CheckMatrices code, Function<Basis, List<List<Integer>>> windows) {
    int k = code.k();
    List<BitSet> z = independent(code, k, Basis.Z, windows.apply(Basis.Z));
    List<BitSet> x = dual(independent(code, k, Basis.X, windows.apply(Basis.X)), z, code.n());
    return new LogicalBasis(lightened(x, code.x()), z);
  }

  List<BitSet> of(Basis basis) {
    return basis == Basis.X ? x : z;
  }

  private static List<BitSet> independent(
      CheckMatrices code, int k, Basis basis, List<List<Integer>> windows) {
    LightWords words = new LightWords(code.of(basis.other()));
    Span span = Span.ofRows(code.of(basis));
    List<BitSet> found = new ArrayList<>();
    Consumer<BitSet> takeOrbit =
        word ->
            IntStream.range(0, code.lift())
                .mapToObj(by -> code.shifted(word, by))
                .takeWhile(span::add)
                .forEachOrdered(found::add);
    for (List<Integer> rows : windows) {
      List<Integer> qubits = code.qubits(rows);
      words
          .lightest(qubits, span, LightWords.trials(WINDOW_WORK, qubits.size()))
          .ifPresent(takeOrbit);
    }
    if (found.size() < k) {
      List<Integer> all = IntStream.range(0, code.n()).boxed().toList();
      // One trial's words span everything, so they can complete what the lightest leave out.
      Stream.concat(
              IntStream.range(0, LightWords.trials(WORK, all.size()))
                  .boxed()
                  .flatMap(trial -> words.trial(all).filter(word -> !span.contains(word)).limit(k))
                  .limit(POOL)
                  .sorted(Comparator.comparingInt(BitSet::cardinality))
                  .toList()
                  .stream(),
              words.trial(all))
          .takeWhile(word -> found.size() < k)
          .forEachOrdered(takeOrbit);
    }
    return found;
  }

  /** The sums of the X operators of which each anticommutes with one Z alone. */
  private static List<BitSet> dual(List<BitSet> x, List<BitSet> z, int n) {
    int k = z.size();
    BitMatrix cells =
        BitMatrix.of(z.stream().map(own -> own.stream().boxed().toList()).toList(), n).transpose();
    Span span = new Span();
    for (BitSet own : x) {
      // The cells that it flips come first, and its qubits follow.
      span.add(
          Span.vector(
              IntStream.concat(
                  own.stream().flatMap(qubit -> cells.row(qubit).stream()),
                  own.stream().map(qubit -> k + qubit))));
    }
    return IntStream.range(0, k)
        .mapToObj(cell -> span.reduce(Span.vector(IntStream.of(cell))).get(k, k + n))
        .toList();
  }

  /**
   * Adds stabilisers that clear a random set of qubits, and then one more, and keeps whatever is
   * lighter.
   */
  private static List<BitSet> lightened(List<BitSet> operators, BitMatrix stabilisers) {
    List<BitSet> best = new ArrayList<>(operators);
    Random random = new Random(1);
    for (int trial = LightWords.trials(WORK, stabilisers.columns()); trial > 0; trial--) {
      Cancellation.check();
      List<BitSet> rows =
          IntStream.range(0, stabilisers.rows()).mapToObj(stabilisers::row).toList();
      List<BitSet> cleared = best.stream().map(own -> (BitSet) own.clone()).toList();
      for (BitSet row : rows) {
        if (!row.isEmpty()) {
          int pivot =
              row.stream().skip(random.nextInt(row.cardinality())).findFirst().orElseThrow();
          BitSet own = (BitSet) row.clone();
          Stream.concat(rows.stream(), cleared.stream())
              .filter(other -> other.get(pivot))
              .forEach(other -> other.xor(own));
          row.or(own);
        }
      }
      for (int cell = 0; cell < best.size(); cell++) {
        BitSet own = cleared.get(cell);
        for (BitSet row : rows) {
          own.xor(row);
          if (own.cardinality() < best.get(cell).cardinality()) {
            best.set(cell, (BitSet) own.clone());
          }
          own.xor(row);
        }
      }
    }
    return best;
  }
}
