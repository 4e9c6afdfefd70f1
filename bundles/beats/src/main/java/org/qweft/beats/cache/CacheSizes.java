package org.qweft.beats.cache;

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

  /** The patches that are as large as the berths and the factories. */
  private static final int OTHERS = 40;

  private final Caches.Ratios ratios;
  private final int qubits;
  private final PatchCompiler.Cache least;
  private final int side;
  private final IntFunction<PatchCompiler.Traffic> traffic;
  private final List<Integer> sizes = new ArrayList<>();
  private int best;

  /** Fewer than half of the qubits get a patch, unless the least size already has more. */
  CacheSizes(
      int qubits,
      PatchCompiler.Cache least,
      Caches.Ratios ratios,
      IntFunction<PatchCompiler.Traffic> traffic) {
    this(qubits, least, ratios, traffic, (qubits - 1) / 2);
  }

  private CacheSizes(
      int qubits,
      PatchCompiler.Cache least,
      Caches.Ratios ratios,
      IntFunction<PatchCompiler.Traffic> traffic,
      int patches) {
    this.ratios = ratios;
    this.qubits = qubits;
    this.least = least;
    side = least.grid().rows();
    this.traffic = traffic;
    int most = Math.max(least.columns(), patches / side);
    for (int columns = least.columns();
        columns < most;
        columns += 1 + (side == 1 || columns < 12 ? columns / 12 : columns / 4)) {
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
   * A size beyond half of the qubits, if one promises more by that factor. Its stores and ports
   * must still take fewer atoms than patches for the rest would, or the design is just a worse
   * patch machine.
   */
  OptionalInt large(double factor) {
    double paying = qubits - qubits / ratios.storedPerPatch() - ratios.fixed() * side;
    CacheSizes all = new CacheSizes(qubits, least, ratios, traffic, (int) paying);
    return all.best() > sizes.get(sizes.size() - 1)
            && all.product(all.best, all.best) * factor <= product(best, best)
        ? OptionalInt.of(all.best())
        : OptionalInt.empty();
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

  /**
   * Grows a cache of so many columns, size by size, for as long as that pays by the other count of
   * its traffic.
   */
  int grown(int columns, IntFunction<PatchCompiler.Traffic> other) {
    int size = columns;
    for (int next : sizes) {
      if (next > size) {
        if (patches(next) * time(other.apply(next)) >= patches(size) * time(other.apply(size))) {
          break;
        }
        size = next;
      }
    }
    return size;
  }

  private double product(int forAtoms, int forTime) {
    return patches(sizes.get(forAtoms)) * time(forTime);
  }

  private double patches(int columns) {
    return columns * side + qubits / ratios.storedPerPatch() + ratios.fixed() * side + OTHERS;
  }

  private double time(int size) {
    return time(traffic.apply(sizes.get(size)));
  }

  private double time(PatchCompiler.Traffic own) {
    return own.transfers() + own.gates() / ratios.gatesPerTransfer();
  }
}
