package org.qweft.estimator.search;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Sector;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;

/** Chooses the stores' grids, and for each the sizes of cache, that a program is compiled for. */
final class Caches {
  /**
   * A long program gets a side that makes more stores than this only if it is among the largest
   * few.
   */
  private static final int MOST_STORES = 64;

  private static final int LEAST_SIDES = 4;

  /** The traffic of a schedule with more transfers than this in its text takes long to count. */
  private static final int MOST_TRANSFERS = 50_000;

  /** So does that of a program with more gates than this, for every grid and size. */
  private static final int MOST_GATES = 150_000;

  private static final int FEW_TRANSFERS = 100;

  /**
   * With one qubit to a buffer the least cache would need a transfer for nearly every gate. A long
   * program's may be this much slower than its best.
   */
  private static final double SLOWEST = 100;

  private static final int SHORT = 1000;
  private static final int SHORT_QUBITS = 200;

  private final Program program;
  private final double gates;
  private final Optional<ProgramSample> sample;

  /** Whether every side and both sizes of cache can be compiled in little time. */
  private final boolean isShort;

  private final Memo<List<Object>, PatchCompiler.Traffic> traffics = new Memo<>(2048);

  Caches(Program program, double gates, Optional<ProgramSample> sample) {
    this.program = program;
    this.sample = sample;
    this.gates = gates;
    isShort = program.qubits() <= SHORT_QUBITS && gates <= SHORT;
  }

  /**
   * The least cache of each kind of store. Unless the user insists on this machine, fewer than half
   * of the qubits may have a patch.
   */
  List<PatchCompiler.Cache> least(Families families, boolean insists) {
    int qubits = program.qubits();
    if (program.statedCounts().isPresent() && program.registers().size() < 2) {
      throw new InfeasibleException(
          "The counts leave no qubit in a store. State their locality: numComputeQubits, below"
              + " numQubits, and readFromMemoryCount, or qweft.counts.compute-qubits and"
              + " qweft.counts.gates-per-read.");
    }
    Families.Choice choice = families.choose(Options.MEMORY_CODE);
    List<Integer> sides =
        choice.fixed().filter(StoreCode.class::isInstance).isPresent()
            ? List.of()
            : families.sides(
                choice.fixed().isPresent()
                    ? choice
                    : new Families.Choice(Optional.empty(), List.of(Sector.HGP)));
    List<Integer> fitting =
        sides.stream().filter(side -> 2 * leastColumns(side) * side < qubits).toList();
    List<BlockCode> others =
        insists || 2 * leastColumns(1) < qubits ? families.bySurgery(choice) : List.of();
    if (fitting.isEmpty() && others.isEmpty() && !insists) {
      throw new InfeasibleException("Too few of the program's qubits could lie in stores.");
    }
    List<Integer> allowed =
        fitting.isEmpty() && insists ? sides.stream().limit(1).toList() : fitting;
    return Stream.concat(
            allowed.stream()
                .filter(
                    side ->
                        isShort
                            || allowed.indexOf(side) + LEAST_SIDES >= allowed.size()
                            || MOST_STORES * side * side >= qubits)
                .map(side -> new PatchCompiler.Cache(side, leastColumns(side))),
            others.stream()
                .map(code -> new PatchCompiler.Cache(code.family(), code.grid(), leastColumns(1))))
        .toList();
  }

  /** The stand-in for bare counts has the qubits that it computes on in its first register. */
  private int leastColumns(int side) {
    int computing =
        program.statedCounts().isPresent() && !program.registers().isEmpty()
            ? program.registers().get(0).size()
            : 0;
    return Math.max(PatchCompiler.Cache.LEAST_COLUMNS, (computing + side - 1) / side + 1);
  }

  /** The size of such a cache that promises most, and where qubits count for more, the least. */
  List<PatchCompiler.Cache> sizes(Models models, PatchCompiler.Cache least) {
    IntFunction<PatchCompiler.Cache> sized =
        columns -> new PatchCompiler.Cache(least.family(), least.grid(), columns);
    CacheSizes sizes =
        new CacheSizes(program.qubits(), least, columns -> traffic(models, sized.apply(columns)));
    int best = sizes.best();
    Goal goal = models.goal();
    boolean smallest =
        isShort || goal.objective().timeWeight() < 1 || goal.limits().any() || goal.frontier();
    return IntStream.of(
            !smallest
                ? best
                : least.bySurgery() && !isShort ? sizes.leastWithin(SLOWEST) : least.columns(),
            best)
        .distinct()
        .mapToObj(sized)
        .toList();
  }

  private PatchCompiler.Traffic traffic(Models models, PatchCompiler.Cache cache) {
    ProgramSample source =
        sample
            .filter(own -> models.goal().samples() && own.scale() > 1)
            .orElseGet(() -> ProgramSample.all(program));
    // The width of a store does not change the traffic.
    return traffics.get(
        List.of(cache.bySurgery(), cache.grid().rows(), cache.columns(), source.scale()),
        key -> {
          PatchCompiler compiler = models.services().first(PatchCompiler.class);
          PatchCompiler.Traffic part = compiler.traffic(source.source(), source.kept()::get, cache);
          PatchCompiler.Traffic all =
              new PatchCompiler.Traffic(
                  part.transfers() * source.scale(),
                  part.gates() * source.scale(),
                  (long) (part.written() * source.scale()));
          return source.scale() > 1 && needsWhole(cache, part.written(), all.written())
              ? compiler.traffic(program, any -> true, cache)
              : all;
        });
  }

  /**
   * A sample misjudges a cache that holds much of it. Sizes by the qubit are fine enough for that
   * to matter, and so is chance, where the sample has few transfers.
   */
  private boolean needsWhole(PatchCompiler.Cache cache, long inSample, long inAll) {
    return cache.bySurgery()
        ? inAll <= MOST_TRANSFERS
        : inSample < FEW_TRANSFERS && gates <= MOST_GATES;
  }
}
