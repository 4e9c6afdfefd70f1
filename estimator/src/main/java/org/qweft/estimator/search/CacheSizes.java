package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.qweft.api.patches.PatchCompiler;

/**
 * Chooses how many columns of a store have patches. Sizes are compared by a rough product of atoms
 * and time, both counted in patches and transfers, which needs no compiling.
 */
final class CacheSizes {
  /** Typical ratios. They only choose the size that is compiled and priced. */
  private static final double STORED_PER_PATCH = 8;

  private static final double PORT_COLUMNS = 10;
  private static final double GATES_PER_TRANSFER = 200;

  private final int qubits;
  private final int side;
  private final IntFunction<PatchCompiler.Traffic> traffic;
  private final List<Integer> sizes = new ArrayList<>();
  private int best;

  /** Fewer than half of the qubits get a patch, unless the least size already has more. */
  CacheSizes(int qubits, int side, int least, IntFunction<PatchCompiler.Traffic> traffic) {
    this.qubits = qubits;
    this.side = side;
    this.traffic = traffic;
    for (int columns = least;
        sizes.isEmpty() || 2 * columns * side < qubits;
        columns += 1 + columns / 12 * (columns / 4)) {
      sizes.add(columns);
    }
    best = sizes.size() - 1;
  }

  int best() {
    search(0, sizes.size() - 1);
    return sizes.get(best);
  }

  /**
   * A smaller cache has no fewer transfers, so none from {@code low} to {@code high} beats this
   * bound.
   */
  private void search(int low, int high) {
    if (low >= high || product(low, high) >= product(best, best)) {
      return;
    }
    int middle = (low + high) / 2;
    best = product(middle, middle) <= product(best, best) ? middle : best;
    search(middle + 1, high);
    search(low, middle);
  }

  private double product(int forAtoms, int forTime) {
    PatchCompiler.Traffic own = traffic.apply(sizes.get(forTime));
    return (sizes.get(forAtoms) * side + qubits / STORED_PER_PATCH + PORT_COLUMNS * side)
        * (own.transfers() + own.gates() / GATES_PER_TRANSFER);
  }
}
