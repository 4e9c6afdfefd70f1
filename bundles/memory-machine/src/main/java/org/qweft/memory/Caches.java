package org.qweft.memory;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Memo;
import org.qweft.api.code.BlockCode;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.stores.StoreCode;
import org.qweft.machine.Form;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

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

  /** All that a cache's traffic depends on. The width of a store does not change it. */
  private record TrafficKey(boolean bySurgery, int rows, int columns, boolean isSampled) {}

  private final Form form;
  private final Context context;
  private final Program program;

  /** Whether every side and both sizes of cache can be compiled in little time. */
  private final boolean isShort;

  private final Memo<PatchCompiler.Cache, CacheSizes> sizes = new Memo<>(256);

  Caches(Form form, Context context) {
    this.form = form;
    this.context = context;
    program = form.program();
    isShort = program.qubits() <= SHORT_QUBITS && form.gates() <= SHORT;
  }

  /**
   * The least cache of each kind of store. Unless the user insists on this machine, a kind is left
   * out if even its least cache holds half of the qubits.
   */
  List<PatchCompiler.Cache> least() {
    Codes codes = context.codes();
    boolean insists =
        context.goal().settings().get(Options.ARCHITECTURE).equals(Architecture.MEMORY);
    int qubits = program.qubits();
    if (program.statedCounts().isPresent() && program.registers().size() < 2) {
      throw new InfeasibleException(
          "The counts leave no qubit in a store. State their locality: numComputeQubits, below"
              + " numQubits, and readFromMemoryCount, or qweft.counts.compute-qubits and"
              + " qweft.counts.gates-per-read.");
    }
    Codes.Choice choice = codes.choose(Options.MEMORY_CODE);
    List<Integer> sides =
        choice.fixed().filter(StoreCode.class::isInstance).isPresent()
            ? List.of()
            : codes.sides(
                choice.fixed().isPresent()
                    ? choice
                    : new Codes.Choice(Optional.empty(), List.of(Sector.HGP)));
    List<Integer> fitting =
        sides.stream().filter(side -> 2 * leastColumns(side) * side < qubits).toList();
    List<BlockCode> others =
        insists || 2 * leastColumns(1) < qubits ? codes.bySurgery(choice) : List.of();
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

  boolean isShort() {
    return isShort;
  }

  /** The size of that kind of cache which promises the fewest atom-seconds. */
  PatchCompiler.Cache best(PatchCompiler.Cache least) {
    return sized(least, sizes(least).best());
  }

  /** A size that holds most of the qubits, if one promises more than {@link #best}. */
  Optional<PatchCompiler.Cache> large(PatchCompiler.Cache least) {
    return sizes(least).large().stream().mapToObj(columns -> sized(least, columns)).findFirst();
  }

  /** The size for a design with few atoms. */
  PatchCompiler.Cache small(PatchCompiler.Cache least) {
    return least.bySurgery() && !isShort ? sized(least, sizes(least).leastWithin(SLOWEST)) : least;
  }

  private static PatchCompiler.Cache sized(PatchCompiler.Cache kind, int columns) {
    return new PatchCompiler.Cache(kind.family(), kind.grid(), columns);
  }

  private CacheSizes sizes(PatchCompiler.Cache least) {
    return sizes.get(
        least,
        key -> new CacheSizes(program.qubits(), least, columns -> traffic(sized(least, columns))));
  }

  private PatchCompiler.Traffic traffic(PatchCompiler.Cache cache) {
    Optional<Sample> sample = form.sample(context.goal()).filter(own -> own.scale() > 1);
    PatchCompiler compiler = context.services().first(PatchCompiler.class);
    return form.kept(
        new TrafficKey(cache.bySurgery(), cache.grid().rows(), cache.columns(), sample.isPresent()),
        PatchCompiler.Traffic.class,
        () ->
            sample
                .flatMap(own -> sampledTraffic(compiler, own, cache))
                .orElseGet(() -> compiler.traffic(program, any -> true, cache)));
  }

  private Optional<PatchCompiler.Traffic> sampledTraffic(
      PatchCompiler compiler, Sample sample, PatchCompiler.Cache cache) {
    PatchCompiler.Traffic part = compiler.traffic(sample.source(), sample.kept()::get, cache);
    double scale = sample.scale();
    return Optional.of(
            new PatchCompiler.Traffic(
                part.transfers() * scale, part.gates() * scale, (long) (part.written() * scale)))
        .filter(all -> !needsWhole(cache, part.written(), all.written()));
  }

  /**
   * A sample misjudges a cache that holds much of it. Sizes by the qubit are fine enough for that
   * to matter, and so is chance, where the sample has few transfers.
   */
  private boolean needsWhole(PatchCompiler.Cache cache, long inSample, long inAll) {
    return cache.bySurgery()
        ? inAll <= MOST_TRANSFERS
        : inSample < FEW_TRANSFERS && form.gates() <= MOST_GATES;
  }
}
