package org.qweft.beats.cache;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Memo;
import org.qweft.api.program.Program;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.Storage;
import org.qweft.machine.Form;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;

/** Chooses the sizes of cache that a program is compiled for, in front of stores of any kind. */
public final class Caches {
  /**
   * Typical ratios of a kind of store. They only choose the size that is compiled and priced.
   *
   * @param fixed the columns of patches that are as large as the ports
   */
  public record Ratios(double storedPerPatch, double fixed, double gatesPerTransfer) {}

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

  /** A cache for most of the qubits is the first choice only if it promises this much more. */
  private static final double CLEARLY = 1.15;

  /** A sample has misjudged a cache if the whole program makes this many times its transfers. */
  private static final double MISJUDGED = 2;

  private static final int SHORT = 1000;
  private static final int SHORT_QUBITS = 200;

  /** All that a cache's traffic depends on. The width of a store does not change it. */
  private record TrafficKey(boolean bySurgery, int rows, int columns, boolean isSampled) {}

  private final Form form;
  private final Context context;
  private final Program program;
  private final Function<PatchCompiler.Cache, Ratios> ratios;

  /** Whether every side and both sizes of cache can be compiled in little time. */
  private final boolean isShort;

  private final Memo<PatchCompiler.Cache, CacheSizes> sizes = new Memo<>(256);

  /** Refuses counts that say nothing of their locality. */
  public Caches(Form form, Context context, Function<PatchCompiler.Cache, Ratios> ratios) {
    BeatPlan.requirePatches(context);
    this.ratios = ratios;
    this.form = form;
    this.context = context;
    program = form.program();
    isShort = program.qubits() <= SHORT_QUBITS && form.gates() <= SHORT;
    if (program.statedCounts().isPresent() && program.registers().size() < 2) {
      throw new InfeasibleException(
          "The counts leave no qubit in a store. State their locality: numComputeQubits, below"
              + " numQubits, and readFromMemoryCount, or qweft.counts.compute-qubits and"
              + " qweft.counts.gates-per-read.");
    }
  }

  /** The stand-in for bare counts has the qubits that it computes on in its first register. */
  public int leastColumns(int side) {
    int computing =
        program.statedCounts().isPresent() && !program.registers().isEmpty()
            ? program.registers().get(0).size()
            : 0;
    return Math.max(PatchCompiler.Cache.LEAST_COLUMNS, (computing + side - 1) / side + 1);
  }

  public boolean isShort() {
    return isShort;
  }

  /**
   * The plans for that kind of store, with two sizes of cache: the one that promises the fewest
   * atom-seconds, and where atoms matter the least. The former may be followed by one that holds
   * most of the qubits.
   *
   * @param kind with its least number of columns
   * @param place of the kind among the machine's others
   */
  public List<Plan> plans(
      PatchCompiler.Cache kind,
      double place,
      IntToDoubleFunction weight,
      Storage.Offers stores,
      boolean isSeed) {
    Goal goal = context.goal();
    boolean atomsMatter =
        goal.objective().timeWeight() < 1 || goal.limits().any() || goal.frontier();
    return (atomsMatter || isShort ? Stream.of(false, true) : Stream.of(false))
        .<Plan>map(
            least ->
                new CachePlan(
                    form,
                    context,
                    new BeatPlan.Memory(
                        () -> least ? small(kind) : best(kind),
                        cache -> least ? cache : forWhole(kind, cache),
                        List.of(place, least ? 1.0 : 0.0),
                        weight,
                        stores),
                    () -> least ? Optional.empty() : large(kind),
                    least,
                    isSeed && (atomsMatter || !least)))
        .toList();
  }

  /** The size of that kind of cache which promises the fewest atom-seconds. */
  private PatchCompiler.Cache best(PatchCompiler.Cache least) {
    return sized(least, sizes(least).large(CLEARLY).orElse(sizes(least).best()));
  }

  /** A size that holds most of the qubits, if one promises more than {@link #best}. */
  private Optional<PatchCompiler.Cache> large(PatchCompiler.Cache least) {
    return sizes(least).large(1).stream().mapToObj(columns -> sized(least, columns)).findFirst();
  }

  /**
   * A sample's stretches are too short to show that two long parts of a loop evict each other.
   * Where the whole program makes far more transfers than its sample promised, the next sizes are
   * counted on the whole.
   */
  private PatchCompiler.Cache forWhole(PatchCompiler.Cache least, PatchCompiler.Cache cache) {
    IntFunction<PatchCompiler.Traffic> whole =
        columns -> traffic(sized(least, columns), Optional.empty());
    return whole.apply(cache.columns()).transfers() <= MISJUDGED * traffic(cache).transfers()
        ? cache
        : sized(least, sizes(least).grown(cache.columns(), whole));
  }

  /** The size for a design with few atoms. */
  private PatchCompiler.Cache small(PatchCompiler.Cache least) {
    return least.grid().rows() == 1 && !isShort
        ? sized(least, sizes(least).leastWithin(SLOWEST))
        : least;
  }

  private static PatchCompiler.Cache sized(PatchCompiler.Cache kind, int columns) {
    return new PatchCompiler.Cache(kind.family(), kind.grid(), columns);
  }

  private CacheSizes sizes(PatchCompiler.Cache least) {
    return sizes.get(
        least,
        key ->
            new CacheSizes(
                program.qubits(),
                least,
                ratios.apply(least),
                columns -> traffic(sized(least, columns))));
  }

  private PatchCompiler.Traffic traffic(PatchCompiler.Cache cache) {
    return traffic(cache, form.sample(context.goal()).filter(own -> own.scale() > 1));
  }

  private PatchCompiler.Traffic traffic(PatchCompiler.Cache cache, Optional<Sample> sample) {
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
    return cache.grid().rows() == 1
        ? inAll <= MOST_TRANSFERS
        : inSample < FEW_TRANSFERS && form.gates() <= MOST_GATES;
  }
}
