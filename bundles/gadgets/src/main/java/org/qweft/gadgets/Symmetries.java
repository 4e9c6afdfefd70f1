package org.qweft.gadgets;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;

/**
 * The gates that an HGP code's symmetries give. Atoms that only move need no gate: they are
 * renumbered.
 */
final class Symmetries {
  private Symmetries() {}

  static void hSwap(Circuit circuit, CodeBlock block) {
    requireMirror(block.code());
    circuit.apply(Circuit.Operation.H, block.atoms(0));
    permute(block.atoms(0), mirror(block.code(), 0));
    int[] partner = mirror(block.code(), -1);
    for (int check = 0; check < partner.length; check++) {
      Parity x = block.expected(Basis.X)[check];
      block.expected(Basis.X)[check] = block.expected(Basis.Z)[partner[check]];
      block.expected(Basis.Z)[partner[check]] = x;
    }
    for (List<Integer> cell : block.code().cells()) {
      Parity x = block.frame(Basis.X, cell);
      block.setFrame(Basis.X, cell, block.frame(Basis.Z, mirror(cell)));
      block.setFrame(Basis.Z, mirror(cell), x);
    }
  }

  /** S on the bit diagonal, its inverse on the check diagonal, and CZ between mirrored qubits. */
  static void czS(Circuit circuit, CodeBlock block) {
    requireMirror(block.code());
    int[] atoms = block.atoms(0);
    int[] image = mirror(block.code(), 0);
    int bits = block.code().factors().get(0).code().length();
    circuit.apply(
        Circuit.Operation.S,
        IntStream.range(0, bits * bits).filter(q -> image[q] == q).map(q -> atoms[q]).toArray());
    circuit.apply(
        Circuit.Operation.S_DAG,
        IntStream.range(bits * bits, atoms.length)
            .filter(q -> image[q] == q)
            .map(q -> atoms[q])
            .toArray());
    circuit.apply(
        Circuit.Operation.CZ,
        IntStream.range(0, atoms.length)
            .filter(q -> q < image[q])
            .flatMap(q -> IntStream.of(atoms[q], atoms[image[q]]))
            .toArray());
    int[] partner = mirror(block.code(), -1);
    IntStream.range(0, partner.length)
        .forEach(check -> block.inherit(Basis.X, check, block.expected(Basis.Z)[partner[check]]));
    block
        .code()
        .cells()
        .forEach(cell -> block.correct(Basis.Z, mirror(cell), block.frame(Basis.X, cell)));
  }

  /** Shifts every l x l tile of atoms cyclically. */
  static void translate(CodeBlock block, List<Integer> by) {
    ProductCode code = block.code();
    int side = code.factors().get(0).code().dimension();
    if (code.factors().stream().anyMatch(factor -> QuasiCyclic.of(factor.code(), side).isEmpty())) {
      throw new IllegalArgumentException("a translation needs a quasi-cyclic code");
    }
    IntBinaryOperator shift =
        (factor, line) -> line / side * side + Math.floorMod(line + by.get(factor), side);
    IntFunction<int[]> image =
        level ->
            Arrays.stream(code.sectors(level))
                .flatMap(
                    sector ->
                        Arrays.stream(
                            code.elements(
                                sector,
                                IntStream.range(0, by.size())
                                    .mapToObj(
                                        i ->
                                            code.coordinates(sector).get(i).stream()
                                                .map(line -> shift.applyAsInt(i, line))
                                                .toList())
                                    .toList())))
                .toArray();
    permute(block.atoms(0), image.apply(0));
    for (Basis basis : Basis.values()) {
      @Nullable Parity[] before = block.expected(basis).clone();
      int[] to = image.apply(ProductCode.level(basis));
      IntStream.range(0, to.length)
          .forEach(check -> block.expected(basis)[to[check]] = before[check]);
      code.cells().stream()
          .collect(
              Collectors.toMap(
                  cell ->
                      IntStream.range(0, by.size())
                          .mapToObj(i -> shift.applyAsInt(i, cell.get(i)))
                          .toList(),
                  cell -> block.frame(basis, cell)))
          .forEach((cell, bit) -> block.setFrame(basis, cell, bit));
    }
  }

  private static void requireMirror(ProductCode code) {
    if (!code.equals(
        ProductCode.hypergraph(code.factors().get(0).code(), code.factors().get(0).code()))) {
      throw new IllegalArgumentException("a fold needs the product of one code with itself");
    }
  }

  /** The mirror image of each element of a level, which lies at the opposite level. */
  private static int[] mirror(ProductCode code, int level) {
    return Arrays.stream(code.sectors(level))
        .flatMap(
            sector -> {
              int opposite = sector >> 1 | (sector & 1) << 1;
              List<List<Integer>> coordinates = code.coordinates(sector);
              return coordinates.get(0).stream()
                  .flatMapToInt(
                      row ->
                          Arrays.stream(
                              code.elements(opposite, List.of(coordinates.get(1), List.of(row)))));
            })
        .toArray();
  }

  private static List<Integer> mirror(List<Integer> cell) {
    return List.of(cell.get(1), cell.get(0));
  }

  private static void permute(int[] atoms, int[] image) {
    int[] before = atoms.clone();
    IntStream.range(0, image.length).forEach(i -> atoms[image[i]] = before[i]);
  }
}
