package org.qweft.lifted;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.IntBinaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.QuasiCyclic;
import org.qweft.codes.Span;

/**
 * The lifted product of a matrix A of circulants with its conjugate transpose A*: Hx = [A x I, I x
 * A*] and Hz = [I x A, A* x I]. Its qubits are blocks of bit x bit, the left ones, and of check x
 * check, the right ones. Each block is a row of atoms.
 */
final class LiftedProduct {
  /** The most choices of parity bits that are compared. */
  private static final int MOST_CHOICES = 200;

  private final QuasiCyclic matrix;
  private final int checks;
  private final int bits;

  /**
   * The rows of atoms. The right blocks lie between the left ones, so that the Z checks of one
   * entry of A can reach theirs at once.
   */
  private final int[][] left;

  private final int[][] right;

  LiftedProduct(QuasiCyclic given) {
    matrix = normalised(given);
    checks = matrix.entries().size();
    bits = matrix.entries().get(0).size();
    left = new int[bits][bits];
    right = new int[checks][checks];
    int row = 0;
    int placed = 0;
    for (int b = 0; b < bits; b++) {
      for (int a = 0; a < bits; a++) {
        left[a][b] = row++;
      }
      for (; placed < checks && (2 * placed + 1) * bits <= 2 * checks * (b + 1); placed++) {
        for (int i = 0; i < checks; i++) {
          right[i][placed] = row++;
        }
      }
    }
  }

  /**
   * Rotating a block only renumbers its qubits. This makes the first row and column 1, which need
   * no second pulse to wrap around.
   */
  private static QuasiCyclic normalised(QuasiCyclic matrix) {
    ToIntFunction<List<Integer>> first = entry -> entry.isEmpty() ? 0 : entry.get(0);
    List<List<Integer>> top = matrix.entries().get(0);
    return new QuasiCyclic(
        matrix.side(),
        matrix.entries().stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(
                            column ->
                                row.get(column).stream()
                                    .map(
                                        power ->
                                            Math.floorMod(
                                                power
                                                    - first.applyAsInt(row.get(0))
                                                    - first.applyAsInt(top.get(column))
                                                    + first.applyAsInt(top.get(0)),
                                                matrix.side()))
                                    .toList())
                        .toList())
            .toList());
  }

  /**
   * The couplings of the first factor lie in the middle phase. Those of the second are cut in
   * halves: the X checks make one half before it and the Z checks the other, and then they change
   * places. So two checks meet both of their common qubits in the same order.
   */
  RowCode rows() {
    int lift = matrix.side();
    List<RowCode.Phase> phases = Stream.generate(RowCode.Phase::empty).limit(3).toList();
    int all =
        matrix.entries().stream()
            .flatMap(List::stream)
            .flatMap(List::stream)
            .mapToInt(LiftedProduct::pulses)
            .sum();
    int dealt = 0;
    for (int bit = 0; bit < bits; bit++) {
      for (int check = 0; check < checks; check++) {
        for (int power : matrix.entries().get(check).get(bit)) {
          int half = 2 * dealt < all ? 0 : 2;
          dealt += pulses(power);
          for (int b = 0; b < bits; b++) {
            phases
                .get(1)
                .x()
                .addAll(Coupling.cyclic(b * checks + check, left[bit][b], power, lift));
            phases
                .get(2 - half)
                .z()
                .addAll(Coupling.cyclic(check * bits + b, left[b][bit], power, lift));
          }
          for (int i = 0; i < checks; i++) {
            phases
                .get(half)
                .x()
                .addAll(Coupling.cyclic(bit * checks + i, right[i][check], -power, lift));
            phases
                .get(1)
                .z()
                .addAll(Coupling.cyclic(i * bits + bit, right[check][i], -power, lift));
          }
        }
      }
    }
    return RowCode.lifted(
        lift, bits * bits + checks * checks, bits * checks, bits * checks, phases);
  }

  private static int pulses(int power) {
    return power == 0 ? 1 : 2;
  }

  /**
   * Sets of rows that each hold an orbit of light logical operators. They mirror a hypergraph
   * product's basis: a codeword of A on the parity bits and one more, along one line of information
   * bits. Those orbits lack the operators that a shift leaves alone, which fill two whole rows.
   */
  List<List<Integer>> windows(Basis basis) {
    IntBinaryOperator onLeft =
        (along, line) -> basis == Basis.Z ? left[along][line] : left[line][along];
    IntBinaryOperator onRight =
        (along, line) -> basis == Basis.Z ? right[line][along] : right[along][line];
    List<Integer> parity = parityBits();
    List<Integer> information =
        IntStream.range(0, bits).filter(bit -> !parity.contains(bit)).boxed().toList();
    List<List<Integer>> windows = new ArrayList<>();
    for (int line : information) {
      information.forEach(
          bit ->
              windows.add(
                  Stream.concat(parity.stream(), Stream.of(bit))
                      .map(along -> onLeft.applyAsInt(along, line))
                      .toList()));
    }
    BiConsumer<IntBinaryOperator, Integer> pairs =
        (row, size) ->
            IntStream.range(1, size)
                .forEach(
                    line ->
                        IntStream.range(1, size)
                            .forEach(
                                along ->
                                    windows.add(
                                        List.of(
                                            row.applyAsInt(0, line),
                                            row.applyAsInt(along, line)))));
    pairs.accept(onLeft, bits);
    pairs.accept(onRight, checks);
    return windows;
  }

  /** As many columns of A as it has rows, with the highest rank. */
  private List<Integer> parityBits() {
    BitMatrix columns = matrix.checks().transpose();
    List<Integer> order = new ArrayList<>(IntStream.range(0, bits).boxed().toList());
    Random random = new Random(1);
    List<Integer> best = List.of();
    int highest = -1;
    for (int choice = 0; choice < MOST_CHOICES; choice++) {
      List<Integer> own = order.stream().limit(checks).sorted().toList();
      Span span = new Span();
      own.forEach(
          bit ->
              IntStream.range(0, matrix.side())
                  .forEach(shift -> span.add(columns.row(bit * matrix.side() + shift))));
      best = span.rank() > highest ? own : best;
      highest = Math.max(highest, span.rank());
      Collections.shuffle(order, random);
    }
    return best;
  }
}
