package org.qweft.algorithms.hubbard;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sites of a torus, numbered row by row. Its bonds form two sets of disjoint squares: pink ones
 * with a corner at even coordinates, and gold ones with a corner at odd coordinates.
 */
record Lattice(int side) {
  enum Colour {
    PINK,
    GOLD
  }

  int sites() {
    return side * side;
  }

  boolean isEven(int site) {
    return (site / side + site % side) % 2 == 0;
  }

  /**
   * The order of the Jordan-Wigner encoding in which each square of that colour has four adjacent
   * modes. With its corners numbered 1 to 4 around the ring, they lie as 3, 1, 2, 4.
   */
  List<Integer> order(Colour colour) {
    List<Integer> order = new ArrayList<>();
    int first = colour == Colour.PINK ? 0 : 1;
    for (int row = first; row < side; row += 2) {
      for (int column = first; column < side; column += 2) {
        order.addAll(
            List.of(
                site(row + 1, column + 1),
                site(row, column),
                site(row, column + 1),
                site(row + 1, column)));
      }
    }
    return order;
  }

  /**
   * The pairs of sites that the two orders have the other way round. Each takes a CZ between them.
   */
  List<List<Integer>> crossings() {
    int[] places = new int[sites()];
    List<Integer> gold = order(Colour.GOLD);
    IntStream.range(0, sites()).forEach(place -> places[gold.get(place)] = place);
    List<Integer> pink = order(Colour.PINK);
    List<List<Integer>> pairs = new ArrayList<>();
    for (int i = 0; i < sites(); i++) {
      for (int j = i + 1; j < sites(); j++) {
        if (places[pink.get(i)] > places[pink.get(j)]) {
          pairs.add(List.of(pink.get(i), pink.get(j)));
        }
      }
    }
    return pairs;
  }

  /**
   * The norm of the hopping term for both spins: the sum of the free band's energies, without
   * signs.
   */
  double hoppingNorm() {
    return IntStream.range(0, sites())
        .mapToDouble(wave -> Math.abs(band(wave / side) + band(wave % side)))
        .sum();
  }

  private double band(int wave) {
    return 2 * Math.cos(2 * Math.PI * wave / side);
  }

  private int site(int row, int column) {
    return row % side * side + column % side;
  }
}
