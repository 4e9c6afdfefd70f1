package org.qweft.algorithms.hubbard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatticeTest {
  @ParameterizedTest
  @CsvSource({"4,60", "8,648", "16,5712"})
  void theTwoColoursHaveEveryBondOnceAndCrossAsPublished(int side, int crossings) {
    Lattice lattice = new Lattice(side);
    List<Set<Integer>> bonds = new ArrayList<>();
    for (Lattice.Colour colour : Lattice.Colour.values()) {
      List<Integer> order = lattice.order(colour);
      for (int first = 0; first < order.size(); first += 4) {
        for (int[] edge : new int[][] {{1, 2}, {2, 0}, {0, 3}, {3, 1}}) {
          bonds.add(Set.of(order.get(first + edge[0]), order.get(first + edge[1])));
        }
      }
    }
    assertThat(bonds)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, side * side)
                .boxed()
                .flatMap(
                    site ->
                        Stream.of(
                            Set.of(site, site / side * side + (site + 1) % side),
                            Set.of(site, (site + side) % (side * side))))
                .toList());
    assertThat(lattice.crossings()).hasSize(crossings);
  }
}
