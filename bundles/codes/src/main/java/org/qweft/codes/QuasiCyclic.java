package org.qweft.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;

/**
 * A check matrix of l x l circulants. x is the identity rolled right by one.
 *
 * @param entries for each block row and block column, the powers of x that are added up
 */
public record QuasiCyclic(int side, List<List<List<Integer>>> entries) {
  public QuasiCyclic {
    List<List<List<Integer>>> rows = new ArrayList<>();
    for (List<List<Integer>> row : entries) {
      List<List<Integer>> copy = new ArrayList<>(row);
      copy.replaceAll(List::copyOf);
      rows.add(List.copyOf(copy));
    }
    entries = List.copyOf(rows);
  }

  /** Reads exponents: {@code ;} ends a row, {@code -} is zero and {@code 1+2} is x + x^2. */
  public static QuasiCyclic parse(int side, String exponents) {
    List<List<List<Integer>>> entries =
        split(exponents, ";")
            .map(
                row ->
                    split(row, ",")
                        .map(
                            entry ->
                                entry.equals("-")
                                    ? List.<Integer>of()
                                    : split(entry, "\\+").map(Integer::parseInt).toList())
                        .toList())
            .toList();
    if (entries.stream().anyMatch(row -> row.size() != entries.get(0).size())) {
      throw new IllegalArgumentException("the rows differ in length");
    }
    return new QuasiCyclic(side, entries);
  }

  private static Stream<String> split(String text, String separator) {
    return Arrays.stream(text.split(separator, -1)).map(String::strip);
  }

  /** The binary code. */
  public ClassicalCode expand() {
    return new ClassicalCode(checks(), List.of(), () -> StripOrder.of(this).sites(this));
  }

  /** The binary matrix. */
  public BitMatrix checks() {
    List<List<Integer>> supports = new ArrayList<>();
    for (List<List<Integer>> row : entries) {
      for (int shift = 0; shift < side; shift++) {
        List<Integer> support = new ArrayList<>();
        for (int column = 0; column < row.size(); column++) {
          for (int power : row.get(column)) {
            support.add(column * side + Math.floorMod(power + shift, side));
          }
        }
        supports.add(support);
      }
    }
    return BitMatrix.of(supports, entries.get(0).size() * side);
  }

  /**
   * Multiplies the distance. Each block column becomes a chain of copies, tied by identity checks,
   * and its entries are dealt out among them.
   */
  public QuasiCyclic stretch(int copies) {
    int columns = entries.get(0).size();
    List<List<List<Integer>>> rows = new ArrayList<>();
    Supplier<List<List<Integer>>> newRow =
        () -> {
          rows.add(new ArrayList<>(Collections.nCopies(columns * copies, List.of())));
          return rows.get(rows.size() - 1);
        };
    int[] dealt = new int[columns];
    for (List<List<Integer>> old : entries) {
      List<List<Integer>> row = newRow.get();
      for (int column = 0; column < columns; column++) {
        for (int power : old.get(column)) {
          int place = dealt[column]++ % copies * columns + column;
          row.set(place, Stream.concat(row.get(place).stream(), Stream.of(power)).toList());
        }
      }
    }
    for (int column = 0; column < columns * (copies - 1); column++) {
      List<List<Integer>> tie = newRow.get();
      tie.set(column, List.of(0));
      tie.set(column + columns, List.of(0));
    }
    return new QuasiCyclic(side, rows);
  }

  /** The same matrix, if it consists of circulants of that size. */
  public static Optional<QuasiCyclic> of(ClassicalCode code, int side) {
    BitMatrix checks = code.checks();
    if (checks.rows() == 0 || checks.rows() % side != 0 || checks.columns() % side != 0) {
      return Optional.empty();
    }
    QuasiCyclic matrix =
        new QuasiCyclic(
            side,
            IntStream.range(0, checks.rows() / side)
                .mapToObj(row -> checks.row(row * side))
                .map(
                    row ->
                        IntStream.range(0, checks.columns() / side)
                            .mapToObj(
                                column ->
                                    row.get(column * side, (column + 1) * side).stream()
                                        .boxed()
                                        .toList())
                            .toList())
                .toList());
    return Optional.of(matrix).filter(candidate -> candidate.expand().equals(code));
  }

  /** The hypergraph product of the code with itself, with its parameters computed. */
  public Code square() {
    ClassicalCode code = expand();
    BitMatrix generator = code.generator();
    int k = generator.rows();
    if (!code.isCanonical() || k == 0 || (side != 1 && side != k)) {
      throw new IllegalArgumentException(
          "the checks must be independent, and the first block of bits the information bits");
    }
    ClassicalCode.Lightest lightest = code.lightest();
    // A lightest error is a codeword along one line. It flips its information bits in every logical
    // line that crosses there.
    double linesCrossing =
        IntStream.range(0, k).mapToDouble(i -> generator.row(i).cardinality()).sum()
            / code.length();
    double cells =
        Math.max(1, Math.round(100 * lightest.meanInformationBits() * linesCrossing) / 100.0);
    BlockShape.Factor size = code.size();
    return Code.square(
        side, toString(), k, lightest.distance(), size, generator.heaviestRow(), cells);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (List<List<Integer>> row : entries) {
      for (int column = 0; column < row.size(); column++) {
        List<Integer> powers = row.get(column);
        text.append(column > 0 ? "," : text.isEmpty() ? "" : ";")
            .append(powers.isEmpty() ? "-" : "");
        for (int i = 0; i < powers.size(); i++) {
          text.append(i > 0 ? "+" : "").append(powers.get(i));
        }
      }
    }
    return text.toString();
  }
}
