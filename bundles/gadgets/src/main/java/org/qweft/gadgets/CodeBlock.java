package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.ProductCode;

/**
 * One block in a physical circuit: its qubits, what its checks should read, and its Pauli frame.
 */
public final class CodeBlock {
  private final ProductCode code;
  private final Map<List<Integer>, Parity> frameX = new HashMap<>();
  private final Map<List<Integer>, Parity> frameZ = new HashMap<>();

  /** The physical qubit of each element, by level: X checks, data, Z checks. */
  private final int[][] atoms;

  /** By basis. Null stands for a check that is still random. */
  private final @Nullable Parity[][] expected;

  int firstReadout;

  CodeBlock(ProductCode code, IntFunction<int[]> allocate) {
    this.code = code;
    atoms =
        IntStream.rangeClosed(-1, 1)
            .mapToObj(level -> allocate.apply(Math.toIntExact(code.size(level))))
            .toArray(int[][]::new);
    expected = new Parity[][] {new Parity[atoms[0].length], new Parity[atoms[2].length]};
  }

  public ProductCode code() {
    return code;
  }

  /** The physical qubits of a cell's logical operator, where they are now. */
  public int[] logical(Basis basis, List<Integer> cell) {
    return Arrays.stream(code.logical(basis, cell)).map(qubit -> atoms[1][qubit]).toArray();
  }

  /** Whether the frame holds that Pauli on the cell. */
  public Parity frame(Basis basis, List<Integer> cell) {
    return (basis == Basis.X ? frameX : frameZ).getOrDefault(cell, Parity.ZERO);
  }

  /** Adds a Pauli to the frame if the bit is 1. */
  public void correct(Basis basis, List<Integer> cell, Parity bit) {
    setFrame(basis, cell, frame(basis, cell).plus(bit));
  }

  void setFrame(Basis basis, List<Integer> cell, Parity bit) {
    (basis == Basis.X ? frameX : frameZ).put(cell, bit);
  }

  int[] atoms(int level) {
    return atoms[level + 1];
  }

  @Nullable Parity[] expected(Basis basis) {
    return expected[basis == Basis.X ? 0 : 1];
  }

  /** Notes that a check now reads the product of itself and another. */
  void inherit(Basis basis, int check, @Nullable Parity other) {
    Parity own = expected(basis)[check];
    expected(basis)[check] = own == null || other == null ? null : own.plus(other);
  }

  /** The sum of some checks of a sector, as last measured. */
  Parity syndrome(Basis basis, int sector, List<List<Integer>> coordinates) {
    return Parity.of(
        Arrays.stream(code.elements(sector, coordinates))
            .flatMap(check -> requireNonNull(expected(basis)[check]).measurements()));
  }

  /** The sum of some qubits in the block's readout. */
  Parity readout(int[] qubits) {
    return Parity.of(Arrays.stream(qubits).map(qubit -> firstReadout + qubit));
  }
}
