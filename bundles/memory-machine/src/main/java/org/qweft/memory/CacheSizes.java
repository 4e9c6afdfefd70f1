package org.qweft.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.qweft.api.service.PatchCompiler;

/**
 * Chooses how many columns of a store have patches. Sizes are compared by a rough product of atoms
 * and time, both counted in patches and transfers, which needs no compiling.
 */
final class CacheSizes {
  /**
   * Typical ratios. They only choose the size that is compiled and priced.
   *
   * @param fixed the columns of patches that are as large as the ports
   */
  private record Ratios(double storedPerPatch, double fixed, double gatesPerTransfer) {}

  private static final Ratios BY_COLUMN = new Ratios(8, 10, 200);
  private static final Ratios BY_SURGERY = new Ratios(60, 30, 1000);

  /** The patches that are as large as the berths and the factories. */
  private static final int OTHERS = 40;

  private final Ratios ratios;
  private final int qubits;
  private final PatchCompiler.Cache least;
  private final int side;
  private final IntFunction<PatchCompiler.Traffic> traffic;
  private final List<Integer> sizes = new ArrayList<>();
  private int best;

  /** Fewer than half of the qubits get a patch, unless the least size already has more. */
  CacheSizes(int qubits, PatchCompiler.Cache least, IntFunction<PatchCompiler.Traffic> traffic) {
    this(qubits, least, traffic, (qubits - 1) / 2);
  }

  private CacheSizes(
      int qubits,
      PatchCompiler.Cache least,
      IntFunction<PatchCompiler.Traffic> traffic,
      int patches) {
    ratios = least.bySurgery() ? BY_SURGERY : BY_COLUMN;
    this.qubits = qubits;
    this.least = least;
    side = least.grid().rows();
    this.traffic = traffic;
    int most = Math.max(least.columns(), patches / side);
    for (int columns = least.columns();
        columns < most;
        columns += 1 + (least.bySurgery() || columns < 12 ? columns / 12 : columns / 4)) {
      sizes.add(columns);
    }
    sizes.add(most);
    best = sizes.size() - 1;
    search(0, best);
  }

  int best() {
    return sizes.get(best);
  }

  /**
   * A size beyond half of the qubits, if one promises more. Its stores and ports must still take
   * fewer atoms than patches for the rest would, or the design is just a worse patch machine.
   */
  OptionalInt large() {
    double paying = qubits - qubits / ratios.storedPerPatch() - ratios.fixed() * side;
    int large = new CacheSizes(qubits, least, traffic, (int) paying).best();
    return large > sizes.get(sizes.size() - 1) ? OptionalInt.of(large) : OptionalInt.empty();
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

  /** The smallest size that takes at most so many times as long as the best. */
  int leastWithin(double factor) {
    int size = best;
    while (size > 0 && time(size - 1) <= factor * time(best)) {
      size--;
    }
    return sizes.get(size);
  }

  private double product(int forAtoms, int forTime) {
    return (sizes.get(forAtoms) * side
            + qubits / ratios.storedPerPatch()
            + ratios.fixed() * side
            + OTHERS)
        * time(forTime);
  }

  private double time(int size) {
    PatchCompiler.Traffic own = traffic.apply(sizes.get(size));
    return own.transfers() + own.gates() / ratios.gatesPerTransfer();
  }
}
