package org.qweft.codes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;

/**
 * The homological product of classical codes: two for an HGP code, or three or four.
 *
 * <p>A sector says, as a bit mask, which factors contribute a check and not a bit. Its level counts
 * those that carry X, less those that carry Z. Level 0 holds the qubits, 1 the Z checks, -1 the X
 * checks, and 2 and -2 their metachecks. Within a level, sectors follow in rising order, and within
 * a sector the last factor counts fastest.
 */
public final class ProductCode {
  /**
   * One direction of the product. Logical operators of the basis that it carries are codewords
   * along it.
   */
  public record Factor(ClassicalCode code, Basis carries) {}

  /**
   * Receives one entry of a check matrix, with the Tanner-graph edge of the factor that it comes
   * from.
   */
  public interface EdgeVisitor {
    void visit(int row, int column, int factor, int check, int bit);
  }

  private final List<Factor> factors;
  private final Map<Integer, BitMatrix> generators = new ConcurrentHashMap<>();

  /**
   * Each factor must be {@linkplain ClassicalCode#isCanonical canonical} for the logical operators
   * to be.
   */
  public ProductCode(List<Factor> factors) {
    this.factors = List.copyOf(factors);
  }

  /** The HGP code. Logical X runs down a column, and logical Z along a row. */
  public static ProductCode hypergraph(ClassicalCode vertical, ClassicalCode horizontal) {
    return new ProductCode(List.of(new Factor(vertical, Basis.X), new Factor(horizontal, Basis.Z)));
  }

  /** The product of one code with itself. The first half of the factors, rounded down, carry X. */
  public static ProductCode power(ClassicalCode code, int dimensions) {
    return new ProductCode(
        IntStream.range(0, dimensions)
            .mapToObj(i -> new Factor(code, i < dimensions / 2 ? Basis.X : Basis.Z))
            .toList());
  }

  /** The level of the checks of a basis. */
  public static int level(Basis checks) {
    return checks == Basis.Z ? 1 : -1;
  }

  public List<Factor> factors() {
    return factors;
  }

  /** The same product with one factor's code replaced. */
  public ProductCode with(int factor, ClassicalCode code) {
    List<Factor> changed = new ArrayList<>(factors);
    changed.set(factor, new Factor(code, factors.get(factor).carries()));
    return new ProductCode(changed);
  }

  /** The number of elements at a level. */
  public long size(int level) {
    return offset(level, 1 << factors.size());
  }

  /** The logical qubits, each as one information bit of every factor. The last counts fastest. */
  public List<List<Integer>> cells() {
    return tuples(
        factors.stream()
            .map(factor -> IntStream.range(0, factor.code().dimension()).boxed().toList())
            .toList());
  }

  /** All ways to take one item from each list. The last counts fastest. */
  public static <T> List<List<T>> tuples(List<List<T>> choices) {
    List<List<T>> tuples = List.of(List.of());
    for (List<T> choice : choices) {
      tuples =
          tuples.stream()
              .flatMap(
                  tuple ->
                      choice.stream()
                          .map(item -> Stream.concat(tuple.stream(), Stream.of(item)).toList()))
              .toList();
    }
    return tuples;
  }

  /** A factor's canonical codeword for one information bit. */
  public List<Integer> codeword(int factor, int bit) {
    return generators
        .computeIfAbsent(factor, key -> factors.get(factor).code().generator())
        .support(bit);
  }

  /** The qubits of a cell's canonical logical operator. */
  public int[] logical(Basis basis, List<Integer> cell) {
    return elements(
        0,
        IntStream.range(0, factors.size())
            .mapToObj(
                i ->
                    factors.get(i).carries() == basis
                        ? codeword(i, cell.get(i))
                        : List.of(cell.get(i)))
            .toList());
  }

  /**
   * The elements of a sector that have one of the listed coordinates in each factor. A coordinate
   * of -1 gives -1.
   */
  public int[] elements(int sector, List<List<Integer>> coordinates) {
    int[] indices = {0};
    for (int i = 0; i < factors.size(); i++) {
      List<Integer> along = coordinates.get(i);
      int[] longer = new int[Math.multiplyExact(indices.length, along.size())];
      for (int at = 0; at < longer.length; at++) {
        int head = indices[at / along.size()];
        int next = along.get(at % along.size());
        longer[at] = head < 0 || next < 0 ? -1 : head * extent(sector, i) + next;
      }
      indices = longer;
    }
    int offset = Math.toIntExact(offset(sectorLevel(sector), sector));
    return Arrays.stream(indices).map(index -> index < 0 ? -1 : offset + index).toArray();
  }

  /** The sectors of a level, in order. */
  public int[] sectors(int level) {
    return IntStream.range(0, 1 << factors.size())
        .filter(sector -> sectorLevel(sector) == level)
        .toArray();
  }

  /** Every coordinate of a sector, factor by factor. */
  public List<List<Integer>> coordinates(int sector) {
    return IntStream.range(0, factors.size())
        .mapToObj(i -> IntStream.range(0, extent(sector, i)).boxed().toList())
        .toList();
  }

  /** Visits the entries of the map from a level, its columns, to the next, its rows. */
  public void forEachEdge(int level, EdgeVisitor visitor) {
    for (int sector : sectors(level)) {
      for (int i = 0; i < factors.size(); i++) {
        if (sectorLevel(sector ^ 1 << i) == level + 1) {
          forEachEdge(sector, i, visitor);
        }
      }
    }
  }

  private void forEachEdge(int sector, int factor, EdgeVisitor visitor) {
    BitMatrix checks = factors.get(factor).code().checks();
    boolean fromCheck = (sector >> factor & 1) == 1;
    List<List<Integer>> along = new ArrayList<>(coordinates(sector));
    for (int check = 0; check < checks.rows(); check++) {
      for (int bit : checks.support(check)) {
        along.set(factor, List.of(fromCheck ? check : bit));
        int[] columns = elements(sector, along);
        along.set(factor, List.of(fromCheck ? bit : check));
        int[] rows = elements(sector ^ 1 << factor, along);
        for (int i = 0; i < rows.length; i++) {
          visitor.visit(rows[i], columns[i], factor, check, bit);
        }
      }
    }
  }

  /** The map from a level to the next. */
  public BitMatrix map(int level) {
    List<List<Integer>> rows =
        Stream.<List<Integer>>generate(ArrayList::new).limit(size(level + 1)).toList();
    forEachEdge(level, (row, column, factor, check, bit) -> rows.get(row).add(column));
    return BitMatrix.of(rows, Math.toIntExact(size(level)));
  }

  /** The check matrix of a basis: a row for each check. */
  public BitMatrix checks(Basis basis) {
    return basis == Basis.Z ? map(0) : map(-1).transpose();
  }

  /** The parities that every valid syndrome of a basis has. An HGP code has none. */
  public BitMatrix metachecks(Basis basis) {
    return basis == Basis.Z ? map(1) : map(-2).transpose();
  }

  /** The total complex, from its lowest level up. */
  public ChainComplex complex() {
    int lowest = -(int) factors.stream().filter(factor -> factor.carries() == Basis.Z).count();
    return new ChainComplex(
        IntStream.range(lowest, lowest + factors.size()).mapToObj(this::map).toList());
  }

  /**
   * The weight of the lightest logical operator of a basis: the product of the distances that carry
   * it.
   */
  public long distance(Basis basis) {
    return factors.stream()
        .filter(factor -> factor.carries() == basis)
        .mapToLong(factor -> factor.code().lightest().distance())
        .reduce(1, Math::multiplyExact);
  }

  private int extent(int sector, int factor) {
    ClassicalCode code = factors.get(factor).code();
    return (sector >> factor & 1) == 1 ? code.checks().rows() : code.length();
  }

  private int sectorLevel(int sector) {
    int level = 0;
    for (int i = 0; i < factors.size(); i++) {
      level += (sector >> i & 1) * (factors.get(i).carries() == Basis.X ? 1 : -1);
    }
    return level;
  }

  private long offset(int level, int before) {
    return Arrays.stream(sectors(level))
        .filter(sector -> sector < before)
        .mapToLong(
            sector ->
                IntStream.range(0, factors.size())
                    .mapToLong(i -> extent(sector, i))
                    .reduce(1, Math::multiplyExact))
        .sum();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ProductCode code && factors.equals(code.factors);
  }

  @Override
  public int hashCode() {
    return factors.hashCode();
  }
}
