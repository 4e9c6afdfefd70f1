package org.qweft.codes.catalogue;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.qweft.codes.QuasiCyclic;

/** Improves one exponent matrix. Its energy weighs each codeword the more, the lighter it is. */
final class Annealer {
  private static final double[] PENALTY =
      IntStream.range(0, 4096).mapToDouble(weight -> Math.pow(5, -weight)).toArray();
  private static final double HOTTEST = 1.2;

  /** One power of x in one block of the matrix. */
  private record Term(int row, int column, int power) {}

  private final int side;
  private final int rowWeight;
  private final int columnWeight;
  private final RandomGenerator random;
  private List<Term> best = new ArrayList<>();
  private int rows;
  private long work;

  Annealer(int side, int checkWeight, RandomGenerator random) {
    this.side = side;
    this.random = random;
    // A check of the product has a row's weight plus a column's.
    columnWeight = checkWeight / 2;
    rowWeight = checkWeight - columnWeight;
  }

  /** Adds a block row and a block column, anneals, and returns the best matrix seen. */
  QuasiCyclic grow(long budget) {
    // The new column repeats the last and takes over one of its terms, which keeps every weight in
    // bounds.
    best.stream()
        .filter(term -> term.column() == rows)
        .findFirst()
        .ifPresent(
            term -> best.set(best.indexOf(term), new Term(term.row(), rows + 1, term.power())));
    best.addAll(List.of(new Term(rows, rows, 0), new Term(rows, rows + 1, 0)));
    rows++;
    List<Term> current = best;
    double energy = energy(current, Double.POSITIVE_INFINITY);
    double lowest = energy;
    for (work = 0; work < budget; work += 200) {
      List<Term> next = mutate(current);
      double allowed =
          energy * Math.pow(1 - random.nextDouble(), -HOTTEST * (1 - (double) work / budget));
      double proposed = isSparse(next) ? energy(next, allowed) : Double.POSITIVE_INFINITY;
      if (Double.isFinite(proposed)) {
        current = next;
        energy = proposed;
        if (energy < lowest) {
          best = next;
          lowest = energy;
        }
      }
    }
    return new QuasiCyclic(
        side,
        IntStream.range(0, rows)
            .mapToObj(
                row ->
                    IntStream.rangeClosed(0, rows)
                        .mapToObj(
                            column ->
                                best.stream()
                                    .filter(term -> term.row() == row && term.column() == column)
                                    .map(Term::power)
                                    .sorted()
                                    .toList())
                        .toList())
            .toList());
  }

  private List<Term> mutate(List<Term> terms) {
    List<Term> next = new ArrayList<>(terms);
    do {
      int at = random.nextInt(next.size());
      Term old = next.get(at);
      switch (random.nextInt(5)) {
        case 0 ->
            next.add(
                new Term(random.nextInt(rows), random.nextInt(rows + 1), random.nextInt(side)));
        case 1 -> next.remove(at);
        case 2 -> next.set(at, new Term(old.row(), random.nextInt(rows + 1), random.nextInt(side)));
        default -> next.set(at, new Term(old.row(), old.column(), random.nextInt(side)));
      }
    } while (!next.isEmpty() && random.nextInt(3) == 0);
    return next;
  }

  private boolean isSparse(List<Term> terms) {
    int[] inRow = new int[rows];
    int[] inColumn = new int[rows + 1];
    for (Term term : terms) {
      if (++inRow[term.row()] > rowWeight || ++inColumn[term.column()] > columnWeight) {
        return false;
      }
    }
    return new HashSet<>(terms).size() == terms.size();
  }

  /**
   * Infinite if the first block column is not the information bits, or as soon as the sum passes
   * the bound.
   */
  private double energy(List<Term> terms, double bound) {
    int checks = rows * side;
    int words = (checks + side) / Long.SIZE + 1;
    long[][] matrix = new long[checks][words];
    for (Term term : terms) {
      for (int shift = 0; shift < side; shift++) {
        int bit = term.column() * side + (term.power() + shift) % side;
        matrix[term.row() * side + shift][bit / Long.SIZE] ^= 1L << bit;
      }
    }
    work += 10L * checks * checks / 4 + 20L * terms.size() * side;
    if (!solve(matrix)) {
      return Double.POSITIVE_INFINITY;
    }
    long[][] generator = new long[side][words];
    for (int i = 0; i < side; i++) {
      generator[i][0] = 1L << i;
      for (int check = 0; check < checks; check++) {
        generator[i][(side + check) / Long.SIZE] |= (matrix[check][0] >> i & 1) << (side + check);
      }
    }
    // Some shift of every codeword sets the last information bit.
    long[] word = generator[side - 1];
    double sum = 0;
    for (int i = 0; i < 1 << (side - 1) && sum <= bound; i++) {
      int weight = 0;
      for (int w = 0; w < words; w++) {
        word[w] ^= i == 0 ? 0 : generator[Integer.numberOfTrailingZeros(i)][w];
        weight += Long.bitCount(word[w]);
      }
      sum += PENALTY[weight];
      work += words;
    }
    return sum <= bound ? sum : Double.POSITIVE_INFINITY;
  }

  /** Gauss-Jordan elimination, until row i gives bit side + i from the information bits. */
  private boolean solve(long[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      int word = (side + i) / Long.SIZE;
      long mask = 1L << (side + i);
      int found = i;
      while (found < matrix.length && (matrix[found][word] & mask) == 0) {
        found++;
      }
      if (found == matrix.length) {
        return false;
      }
      long[] pivot = matrix[found];
      matrix[found] = matrix[i];
      matrix[i] = pivot;
      for (int row = 0; row < matrix.length; row++) {
        if (row != i && (matrix[row][word] & mask) != 0) {
          for (int w = 0; w < pivot.length; w++) {
            matrix[row][w] ^= pivot[w];
          }
        }
      }
    }
    return true;
  }
}
