package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A bivariate bicycle code (Bravyi et al., arXiv:2308.07915): Hx = [A, B] and Hz = [B*, A*], for
 * polynomials in x and y with x^l = y^m = 1. x shifts along a row of atoms, and y from row to row.
 * The rows of the left and the right qubits alternate.
 */
record Bicycle(int l, int m, List<Monomial> a, List<Monomial> b) {
  /** The powers of x and y. */
  record Monomial(int x, int y) {
    @Override
    public String toString() {
      return x + y == 0 ? "1" : power("x", x) + power("y", y);
    }

    private static String power(String name, int power) {
      return power == 0 ? "" : power == 1 ? name : name + power;
    }
  }

  /**
   * Each phase has one term for each kind of check, so all checks meet their qubits in the same
   * order. The terms of A are dealt out before and after those of B, as in {@link
   * LiftedProduct#rows}. With three terms each, this is the order of Bravyi et al.
   */
  RowCode rows() {
    List<Monomial> even =
        IntStream.range(0, a.size()).filter(term -> term % 2 == 0).mapToObj(a::get).toList();
    List<Monomial> odd =
        IntStream.range(0, a.size()).filter(term -> term % 2 == 1).mapToObj(a::get).toList();
    List<Monomial> swapped = new ArrayList<>(b);
    Collections.swap(swapped, 0, Math.min(1, b.size() - 1));
    return RowCode.lifted(
        l,
        2 * m,
        m,
        m,
        Stream.of(phases(odd, even, 0), phases(swapped, b, 1), phases(even, odd, 0))
            .flatMap(List::stream)
            .toList());
  }

  /** The X checks meet the qubits of that side, and the Z checks those of the other. */
  private List<RowCode.Phase> phases(List<Monomial> xs, List<Monomial> zs, int side) {
    return IntStream.range(0, Math.max(xs.size(), zs.size()))
        .mapToObj(
            term ->
                new RowCode.Phase(
                    term < xs.size() ? couplings(xs.get(term), 1, side) : List.of(),
                    term < zs.size() ? couplings(zs.get(term), -1, 1 - side) : List.of()))
        .toList();
  }

  private List<Coupling> couplings(Monomial term, int sign, int side) {
    return IntStream.range(0, m)
        .boxed()
        .flatMap(
            row ->
                Coupling.cyclic(
                    row, 2 * Math.floorMod(row + sign * term.y(), m) + side, sign * term.x(), l)
                    .stream())
        .toList();
  }

  @Override
  public String toString() {
    return l
        + ","
        + m
        + ":"
        + Stream.of(a, b)
            .map(terms -> terms.stream().map(Monomial::toString).collect(Collectors.joining("+")))
            .collect(Collectors.joining(":"));
  }
}
