package org.qweft.lifted;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.Span;

/**
 * A CSS code's checks. Shifting each run of {@code lift} qubits, and of as many checks, by one
 * leaves them as they are.
 */
record CheckMatrices(BitMatrix x, BitMatrix z, int lift) {
  /**
   * Operations on machine words for each part of a search for the distance: a fraction of a second.
   */
  private static final double WORK = 5e8;

  /** Beyond this many, more windows would leave each too few trials. */
  private static final int MOST_WINDOWS = 16;

  /** With the largest lift that the matrices have. */
  static CheckMatrices of(BitMatrix x, BitMatrix z) {
    return IntStream.iterate(Math.min(x.rows(), z.rows()), lift -> lift - 1)
        .filter(lift -> x.columns() % lift == 0 && x.rows() % lift == 0 && z.rows() % lift == 0)
        .mapToObj(lift -> new CheckMatrices(x, z, lift))
        .filter(CheckMatrices::isCyclic)
        .findFirst()
        .orElseThrow();
  }

  private boolean isCyclic() {
    return Stream.of(x, z)
        .allMatch(
            checks ->
                IntStream.range(0, checks.rows())
                    .allMatch(
                        row -> shifted(checks.row(row), 1).equals(checks.row(shifted(row, 1)))));
  }

  BitMatrix of(Basis basis) {
    return basis == Basis.X ? x : z;
  }

  int n() {
    return x.columns();
  }

  int k() {
    return n() - Span.ofRows(x).rank() - Span.ofRows(z).rank();
  }

  /** A qubit's or a check's image under the symmetry. */
  int shifted(int index, int by) {
    return index - index % lift + (index % lift + by) % lift;
  }

  BitSet shifted(BitSet qubits, int by) {
    return Span.vector(qubits.stream().map(qubit -> shifted(qubit, by)));
  }

  List<Integer> qubits(List<Integer> rows) {
    return rows.stream()
        .flatMap(row -> IntStream.range(row * lift, (row + 1) * lift).boxed())
        .toList();
  }

  /** All X checks come first, for nothing is known of how they overlap the Z checks. */
  RowCode rows() {
    return RowCode.lifted(
        lift,
        n() / lift,
        x.rows() / lift,
        z.rows() / lift,
        List.of(
            new RowCode.Phase(couplings(x), List.of()),
            new RowCode.Phase(List.of(), couplings(z))));
  }

  private List<Coupling> couplings(BitMatrix checks) {
    return IntStream.range(0, checks.rows() / lift)
        .boxed()
        .flatMap(
            row ->
                checks.support(row * lift).stream()
                    .flatMap(
                        qubit -> Coupling.cyclic(row, qubit / lift, qubit % lift, lift).stream()))
        .toList();
  }

  /**
   * The weight of the lightest logical operator that a seeded search finds. A search of the whole
   * code finds little in a large one, so it also looks at windows: rows of qubits that meet the
   * same few rows of checks, as a line of a product does. Each search is repeated for the operators
   * that a shorter shift leaves alone.
   */
  int distanceBound() {
    int least = n();
    for (Basis basis : Basis.values()) {
      Span stabilisers = Span.ofRows(of(basis));
      List<List<Integer>> windows = windows(of(basis.other()));
      for (int period : IntStream.rangeClosed(1, lift).filter(own -> lift % own == 0).toArray()) {
        LightWords words =
            new LightWords(
                of(basis.other()),
                word ->
                    Span.vector(
                        word.stream()
                            .flatMap(
                                qubit ->
                                    IntStream.range(0, lift / period)
                                        .map(copy -> qubit + copy * period))));
        for (List<Integer> window :
            Stream.concat(Stream.of(IntStream.range(0, n()).boxed().toList()), windows.stream())
                .toList()) {
          List<Integer> qubits = window.stream().filter(qubit -> qubit % lift < period).toList();
          int trials =
              LightWords.trials(
                  WORK * period / lift / (window.size() == n() ? 1 : windows.size()),
                  Math.max(Long.SIZE, qubits.size()));
          least =
              Math.min(
                  least,
                  words
                      .lightest(qubits, stabilisers, trials)
                      .map(BitSet::cardinality)
                      .orElse(least));
        }
      }
    }
    return least;
  }

  /** Each has more rows of qubits than of checks, so it holds a word. */
  private List<List<Integer>> windows(BitMatrix checks) {
    BitMatrix columns = checks.transpose();
    List<Set<Integer>> met =
        IntStream.range(0, n() / lift)
            .mapToObj(
                row ->
                    columns.row(row * lift).stream()
                        .map(check -> check / lift)
                        .boxed()
                        .collect(Collectors.toSet()))
            .toList();
    List<Integer> order = new ArrayList<>(IntStream.range(0, met.size()).boxed().toList());
    Random random = new Random(1);
    Set<List<Integer>> windows = new LinkedHashSet<>();
    for (int attempt = 0;
        attempt < MOST_WINDOWS * MOST_WINDOWS && windows.size() < MOST_WINDOWS;
        attempt++) {
      Collections.shuffle(order, random);
      Set<Integer> own = met.get(order.get(0));
      List<Integer> rows =
          order.stream()
              .filter(row -> own.containsAll(met.get(row)))
              .limit(own.size() + 1L + attempt % 4)
              .sorted()
              .toList();
      if (rows.size() > own.size() && rows.size() < met.size()) {
        windows.add(qubits(rows));
      }
    }
    return List.copyOf(windows);
  }
}
