package org.qweft.codes;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A homomorphism of classical codes that sends each bit to at most one bit, and each check to at
 * most one check. Puncturing and augmenting give one from the new code into the old.
 *
 * @param bits where each bit of {@code from} goes, or -1
 * @param checks the same for its checks
 */
public record ClassicalMap(
    ClassicalCode from, ClassicalCode to, List<Integer> bits, List<Integer> checks) {
  public ClassicalMap {
    bits = List.copyOf(bits);
    checks = List.copyOf(checks);
  }

  public static ClassicalMap identity(ClassicalCode code) {
    return new ClassicalMap(code, code, count(code.length()), count(code.checks().rows()));
  }

  private static List<Integer> count(int size) {
    return IntStream.range(0, size).boxed().toList();
  }

  /** The map from the code with more checks. */
  public ClassicalMap augment(List<List<Integer>> supports) {
    return new ClassicalMap(
        from.augment(supports),
        to,
        bits,
        Stream.concat(checks.stream(), supports.stream().map(support -> -1)).toList());
  }

  /** The map from the code without these bits. */
  public ClassicalMap puncture(Set<Integer> removed) {
    return new ClassicalMap(
        from.puncture(removed),
        to,
        IntStream.range(0, bits.size())
            .filter(bit -> !removed.contains(bit))
            .mapToObj(bits::get)
            .toList(),
        checks);
  }

  /** The map from the code without the checks that have lost all their bits. */
  public ClassicalMap withoutEmptyChecks() {
    List<Integer> kept =
        count(checks.size()).stream().filter(check -> !from.checks().row(check).isEmpty()).toList();
    return new ClassicalMap(
        from.withChecks(kept), to, bits, kept.stream().map(checks::get).toList());
  }

  /** The same map, from a code that no longer lies as the one that it came from. */
  public ClassicalMap closedUp() {
    return new ClassicalMap(from.closedUp(), to, bits, checks);
  }

  /** The map onto one summand of a direct sum, which begins at that bit and that check. */
  public ClassicalMap onto(ClassicalCode summand, int firstBit, int firstCheck) {
    return new ClassicalMap(
        from,
        summand,
        window(bits, firstBit, summand.length()),
        window(checks, firstCheck, summand.checks().rows()));
  }

  private static List<Integer> window(List<Integer> places, int first, int size) {
    return places.stream()
        .map(place -> place >= first && place < first + size ? place - first : -1)
        .toList();
  }

  /** Whether checking and then mapping equals mapping and then checking. */
  public boolean commutes() {
    return square(from.checks(), to.checks(), bits, checks);
  }

  static boolean square(
      BitMatrix before, BitMatrix after, List<Integer> columns, List<Integer> rows) {
    BitMatrix columnMap =
        BitMatrix.of(
            columns.stream().map(place -> place < 0 ? List.<Integer>of() : List.of(place)).toList(),
            after.columns());
    return columnMap
        .times(after.transpose())
        .equals(before.transpose().moveColumns(rows::get, after.rows()));
  }
}
