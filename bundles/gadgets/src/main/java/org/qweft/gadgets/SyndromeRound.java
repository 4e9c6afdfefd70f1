package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.ProductCode;

/**
 * The CNOT layers of one syndrome round, from an edge colouring of each factor's Tanner graph.
 *
 * <p>Every qubit meets its X checks before its Z checks, so the measurements commute. In an HGP
 * code the X checks go along the rows, both kinds go down the columns at once, and the Z checks go
 * along the rows. That last third overlaps the next round's first.
 */
public final class SyndromeRound {
  /** A CNOT between a check and a qubit, both numbered within the code. */
  public record Contact(Basis basis, int check, int qubit) {}

  private final List<List<Contact>> layers = new ArrayList<>();

  public SyndromeRound(ProductCode code) {
    List<ProductCode.Factor> factors = code.factors();
    List<Map<List<Integer>, Integer>> colours =
        factors.stream().map(factor -> colour(factor.code())).toList();
    int[] firstX = new int[factors.size()];
    int[] firstZ = new int[factors.size()];
    int next = 0;
    for (int i = factors.size() - 1; i >= 0; i--) {
      firstX[i] = next;
      next += factors.get(i).code().size().degree();
    }
    if (factors.size() == 2) {
      next = firstX[0];
    }
    for (int i = 0; i < factors.size(); i++) {
      firstZ[i] = next;
      next += factors.get(i).code().size().degree();
    }
    IntStream.range(0, next).forEach(i -> layers.add(new ArrayList<>()));
    code.forEachEdge(
        -1,
        (qubit, check, factor, row, bit) ->
            layers
                .get(firstX[factor] + requireNonNull(colours.get(factor).get(List.of(row, bit))))
                .add(new Contact(Basis.X, check, qubit)));
    code.forEachEdge(
        0,
        (check, qubit, factor, row, bit) ->
            layers
                .get(firstZ[factor] + requireNonNull(colours.get(factor).get(List.of(row, bit))))
                .add(new Contact(Basis.Z, check, qubit)));
    layers.replaceAll(List::copyOf);
  }

  /** No check and no qubit appears twice in a layer. */
  public List<List<Contact>> layers() {
    return Collections.unmodifiableList(layers);
  }

  /**
   * Colours the edges (check, bit) with as few colours as the largest degree, by König's argument.
   */
  private static Map<List<Integer>, Integer> colour(ClassicalCode code) {
    int checks = code.checks().rows();
    int degree = code.size().degree();
    // For each node and colour, the neighbour along that colour. Bits follow the checks.
    int[][] partner = new int[checks + code.length()][degree];
    Arrays.stream(partner).forEach(row -> Arrays.fill(row, -1));
    IntUnaryOperator free =
        node ->
            IntStream.range(0, degree)
                .filter(colour -> partner[node][colour] < 0)
                .findFirst()
                .orElseThrow();
    for (int check = 0; check < checks; check++) {
      for (int bit : code.checks().support(check)) {
        int wanted = free.applyAsInt(check);
        int other = free.applyAsInt(checks + bit);
        // Exchanging the two colours along their path from the bit frees the wanted one there.
        int colour = wanted;
        int node = checks + bit;
        while (node >= 0) {
          int onward = partner[node][colour];
          int held = partner[node][wanted];
          partner[node][wanted] = partner[node][other];
          partner[node][other] = held;
          colour = wanted + other - colour;
          node = onward;
        }
        partner[check][wanted] = checks + bit;
        partner[checks + bit][wanted] = check;
      }
    }
    Map<List<Integer>, Integer> colours = new HashMap<>();
    for (int check = 0; check < checks; check++) {
      for (int colour = 0; colour < degree; colour++) {
        colours.put(List.of(check, partner[check][colour] - checks), colour);
      }
    }
    return colours;
  }
}
