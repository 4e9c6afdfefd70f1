package org.qweft.codes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable matrix over GF(2), with bit-packed rows. */
public final class BitMatrix {
  private final List<BitSet> rows;
  private final int columns;

  private BitMatrix(List<BitSet> rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** The matrix whose row i has ones at the columns in {@code supports.get(i)}. */
  public static BitMatrix of(List<? extends Collection<Integer>> supports, int columns) {
    List<BitSet> rows = new ArrayList<>();
    for (Collection<Integer> support : supports) {
      BitSet row = new BitSet();
      support.forEach(column -> row.flip(Objects.checkIndex(column, columns)));
      rows.add(row);
    }
    return new BitMatrix(rows, columns);
  }

  public int rows() {
    return rows.size();
  }

  public int columns() {
    return columns;
  }

  /** A copy of one row. */
  public BitSet row(int index) {
    return (BitSet) rows.get(index).clone();
  }

  /** The columns at which a row has a one. */
  public List<Integer> support(int row) {
    return rows.get(row).stream().boxed().toList();
  }

  /** Rows for columns. */
  public BitMatrix transpose() {
    List<BitSet> result = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      result.add(new BitSet());
    }
    for (int row = 0; row < rows(); row++) {
      BitSet ones = rows.get(row);
      for (int column = ones.nextSetBit(0); column >= 0; column = ones.nextSetBit(column + 1)) {
        result.get(column).set(row);
      }
    }
    return new BitMatrix(result, rows());
  }

  /** The matrix product. */
  public BitMatrix times(BitMatrix other) {
    if (columns != other.rows()) {
      throw new IllegalArgumentException(columns + " columns meet " + other.rows() + " rows");
    }
    List<BitSet> result = new ArrayList<>();
    for (BitSet row : rows) {
      BitSet sum = new BitSet();
      row.stream().forEach(i -> sum.xor(other.rows.get(i)));
      result.add(sum);
    }
    return new BitMatrix(result, other.columns);
  }

  /** This matrix with the other's rows below it. */
  public BitMatrix above(BitMatrix other) {
    if (columns != other.columns) {
      throw new IllegalArgumentException(columns + " columns meet " + other.columns);
    }
    return new BitMatrix(Stream.concat(rows.stream(), other.rows.stream()).toList(), columns);
  }

  /** The block-diagonal matrix of this and the other. */
  public BitMatrix directSum(BitMatrix other) {
    int width = columns + other.columns;
    return moveColumns(column -> column, width)
        .above(other.moveColumns(column -> columns + column, width));
  }

  /** Sends each column to a new place, or nowhere if that is negative. Columns that meet add up. */
  public BitMatrix moveColumns(IntUnaryOperator place, int width) {
    List<BitSet> result = new ArrayList<>();
    for (BitSet row : rows) {
      BitSet moved = new BitSet();
      for (int column = row.nextSetBit(0); column >= 0; column = row.nextSetBit(column + 1)) {
        int target = place.applyAsInt(column);
        if (target >= 0) {
          moved.flip(Objects.checkIndex(target, width));
        }
      }
      result.add(moved);
    }
    return new BitMatrix(result, width);
  }

  /** The most ones in a row. */
  public int heaviestRow() {
    return rows.stream().mapToInt(BitSet::cardinality).max().orElse(0);
  }

  /**
   * A basis of the null space. Each vector's lowest one is at a column where all the others have 0,
   * and those columns lie as far left as they can.
   */
  public BitMatrix kernel() {
    // Each column has a tag after its rows, and the tags of a sum say which columns are in it.
    BitMatrix byColumn = transpose();
    Span later = new Span();
    List<BitSet> basis = new ArrayList<>();
    for (int column = columns - 1; column >= 0; column--) {
      BitSet tagged = byColumn.row(column);
      tagged.set(rows() + column);
      BitSet rest = later.reduce(tagged);
      if (rest.nextSetBit(0) < rows()) {
        later.add(rest);
      } else {
        basis.add(rest.get(rows(), rows() + columns));
      }
    }
    Collections.reverse(basis);
    return new BitMatrix(basis, columns);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BitMatrix matrix
        && columns == matrix.columns
        && rows.equals(matrix.rows);
  }

  @Override
  public int hashCode() {
    return 31 * rows.hashCode() + columns;
  }

  @Override
  public String toString() {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, columns)
                    .mapToObj(i -> row.get(i) ? "1" : "0")
                    .collect(Collectors.joining()))
        .collect(Collectors.joining("\n"));
  }

  /**
   * For each row, some columns. If a set of rows is the image of any vector, the sum of their
   * columns is such a vector. It uses the last columns that will do.
   */
  public BitMatrix preimages() {
    // Each column has a tag after its rows, as in the kernel. The pivots are kept fully reduced.
    BitMatrix byColumn = transpose();
    Map<Integer, BitSet> pivots = new HashMap<>();
    for (int column = columns - 1; column >= 0; column--) {
      BitSet rest = byColumn.row(column);
      rest.set(rows() + column);
      byColumn.support(column).stream()
          .filter(pivots::containsKey)
          .map(pivots::get)
          .forEach(rest::xor);
      int pivot = rest.nextSetBit(0);
      if (pivot < rows()) {
        pivots.values().stream()
            .filter(other -> other.get(pivot))
            .forEach(other -> other.xor(rest));
        pivots.put(pivot, rest);
      }
    }
    return new BitMatrix(
        IntStream.range(0, rows())
            .mapToObj(row -> pivots.getOrDefault(row, new BitSet()).get(rows(), rows() + columns))
            .toList(),
        columns);
  }
}
