package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Parallel;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.Sector;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.beats.BeatPacker;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.patches.PatchSearch;

/**
 * A program's schedules for single patches, alone or with stores, each made once for all the
 * settings that give the same.
 */
final class PatchCompilations {

  /** Under a limit on AODs, up to this many stages of factories may need their own. */
  private static final int MOST_STAGES = 6;

  /** The grid sides that are tried for a long program would hold it in about so many stores. */
  private static final List<Integer> STORES = List.of(3, 6, 10, 24);

  /**
   * A schedule with more transfers than this in its text takes long to count.
   */
  private static final int MOST_TRANSFERS = 50_000;

  /** A shorter sample of a loop's body might fit a cache that the whole does not. */
  private static final double LOOP_SHARE = 0.1;

  /**
   * With one qubit to a buffer the least cache would need a transfer for nearly every gate. A long
   * program's may be this much slower than its best.
   */
  private static final double SLOWEST = 100;

  private static final int SHORT = 1000;
  private static final int SHORT_QUBITS = 200;

  private record Key(
      PatchCompiler.Target target,
      List<Object> properties,
      int loopPasses,
      int maxAods,
      boolean sampled) {}

  private final Program program;
  private final Optional<ProgramSample> sample;
  private final Optional<ProgramSample> storedSample;

/** Whether every side and both sizes of cache can be compiled in little time. */
private final boolean isShort;
  private final Memo<List<Object>, PatchCompiler.Traffic> traffics = new Memo<>(256);
  private final Memo<Key, PackedBeats> plans = new Memo<>(64);

  PatchCompilations(Program program) {
    this.program = program;
    sample = ProgramSample.of(program, 0);
isShort = program.qubits() <= SHORT_QUBITS && ProgramSample.gates(program) <= SHORT;
    storedSample =
        sample.flatMap(own -> own.scale() > 1 ? sample : ProgramSample.of(program, LOOP_SHARE));
  }

  /**
   * Schedules with few berths and with many: more let more gadgets run at once, on a wider floor.
   */
  List<PatchSearch.Compilation> under(Models models, Budget budget) {
    boolean sampled = sample.isPresent() && models.goal().samples();
    int limit = models.goal().limits().mostAods();
    int least = PatchCompiler.Target.LEAST_BERTHS;
    int qubits = program.qubits();
    List<PatchSearch.Compilation> all = new ArrayList<>();
    for (int berths :
        new TreeSet<>(
                List.of(
                    budget.needsMagic() ? least : 0,
                    Math.max(least, Math.min(16, qubits / 2)),
                    qubits / 2 + least,
                    2 * qubits + least))
            .descendingSet()) {
      PatchCompiler.Target target =
          new PatchCompiler.Target(
              budget.rotates() ? budget.rotationAccuracy() : 0,
              budget.tPerRotation(models.goal().synthesis()),
              berths);
      // Fewer berths change nothing if the wider schedule had no use for more, on the same floor.
      if (berths > 0
          && berths < qubits / 2 + least
          && all.stream().skip(1).anyMatch(wider -> wider.packed().berths() <= berths)) {
        continue;
      }
      int before = all.size();
      for (int aods : aodShares(limit, budget.needsMagic()).toArray()) {
        if (all.size() == before || all.get(all.size() - 1).packed().aods() > aods) {
          PackedBeats packed = pack(models, target, aods, sampled);
          all.add(compilation(packed, models, target, aods, sampled));
        }
      }
    }
    return all;
  }

  /**
   * Schedules for stores of a few grid sides, each with the fewest buffers and with as many as pay.
   * Unless the user insists on this machine, fewer than half of the qubits may have a patch.
   */
  List<PatchSearch.Compilation> cached(Models models, Budget budget, boolean insists) {

    int qubits = program.qubits();
    Families.Choice choice = models.families().choose(Options.MEMORY_CODE);
    List<Integer> sides =
        choice.fixed().filter(StoreCode.class::isInstance).isPresent()
            ? List.of()
            : models
                .families()
                .sides(
                    choice.fixed().isPresent()
                        ? choice
                        : new Families.Choice(Optional.empty(), List.of(Sector.HGP)));
    List<Integer> fitting =
        sides.stream().filter(side -> 2 * leastColumns(side) * side < qubits).toList();
    List<BlockCode> others =
        insists || 2 * leastColumns(1) < qubits ? models.families().bySurgery(choice) : List.of();
    if (fitting.isEmpty() && others.isEmpty() && !insists) {
      throw new InfeasibleException("Too few of the program's qubits could lie in stores.");
    }
    List<Integer> allowed =
        fitting.isEmpty() && insists ? sides.stream().limit(1).toList() : fitting;
    boolean sampled = storedSample.isPresent() && models.goal().samples();
    int limit = models.goal().limits().mostAods();
    int aods = limit == Integer.MAX_VALUE ? limit : BeatShape.LEAST_AODS;
    List<PatchSearch.Compilation> all = new ArrayList<>();
    List<Integer> tried =
        isShort || allowed.isEmpty()
            ? allowed
            : STORES.stream()
                .map(
                    stores ->
                        Collections.min(
                            allowed,
                            Comparator.comparingDouble(
                                own -> Math.abs(Math.log((double) stores * own * own / qubits)))))
                .distinct()
                .toList();
    Parallel.map(
            Stream.concat(
                    tried.stream().map(side -> new PatchCompiler.Cache(side, leastColumns(side))),
                    others.stream()
                        .map(
                            code ->
                                new PatchCompiler.Cache(
                                    code.family(), code.grid(), leastColumns(1))))
                .toList(),
            least ->
                caches(models, least, sampled).stream()
                    .map(
                        cache -> {
                          int berths =
                              cache.columns() == PatchCompiler.Cache.LEAST_COLUMNS
                                  ? PatchCompiler.Target.LEAST_BERTHS
                                  : Math.max(
                                      cache.bySurgery() ? PatchCompiler.Target.LEAST_BERTHS : 0,
                                      Math.min(16, cache.columns() * cache.grid().rows() / 2));
                          PatchCompiler.Target target =
                              new PatchCompiler.Target(
                                  budget.rotates() ? budget.rotationAccuracy() : 0,
                                  budget.tPerRotation(models.goal().synthesis()),
                                  berths,
                                  Optional.of(cache));
                          return compilation(
                              pack(models, target, aods, sampled), models, target, aods, sampled);
                        })
                    .toList())
        .forEach(all::addAll);
    
    return all;
  }



  /** The stand-in for bare counts has the qubits that it computes on in its first register. */
  private int leastColumns(int side) {
    int computing =
        program.statedCounts().isPresent() && !program.registers().isEmpty()
            ? program.registers().get(0).size()
            : 0;
    return Math.max(PatchCompiler.Cache.LEAST_COLUMNS, (computing + side - 1) / side + 1);
  }

  /** The size of cache that promises most, and where qubits count for more, the least. */
  private List<PatchCompiler.Cache> caches(
      Models models, PatchCompiler.Cache least, boolean sampled) {
    PatchCompiler compiler = models.services().first(PatchCompiler.class);
    ProgramSample source =
        storedSample
            .filter(own -> sampled && own.scale() > 1)
            .orElse(new ProgramSample(program, 1));
    IntFunction<PatchCompiler.Cache> sized =
        columns -> new PatchCompiler.Cache(least.family(), least.grid(), columns);
    // The width of a store does not change the traffic.
    IntFunction<PatchCompiler.Traffic> traffic =
        columns ->
            traffics.get(
                List.of(least.bySurgery(), least.grid().rows(), columns, sampled),
                key -> {
                  PatchCompiler.Traffic part =
                      compiler.traffic(source.program(), sized.apply(columns));
                  PatchCompiler.Traffic all =
                      new PatchCompiler.Traffic(
                          part.transfers() * source.scale(),
                          part.gates() * source.scale(),
                          (long) (part.written() * source.scale()));
                  // A sample flatters a cache that holds much of it. Sizes by the qubit are fine
                  // enough for that to matter.
                  return least.bySurgery() && source.scale() > 1 && all.written() <= MOST_TRANSFERS
                      ? compiler.traffic(program, sized.apply(columns))
                      : all;
                });
    CacheSizes sizes = new CacheSizes(program.qubits(), least, traffic);
    int best = sizes.best();
    boolean smallest =
        isShort
            || models.goal().objective().timeWeight() < 1
            || models.goal().limits().any()
            || models.goal().frontier();
    return IntStream.of(
            !smallest
                ? best
                : least.bySurgery() && !isShort ? sizes.leastWithin(SLOWEST) : least.columns(),
            best)
        .distinct()
        
        .mapToObj(sized)
        .toList();
  }

  private PatchSearch.Compilation compilation(
      PackedBeats packed, Models models, PatchCompiler.Target target, int aods, boolean sampled) {
    return new PatchSearch.Compilation(
        packed,
        sampled ? Optional.of(() -> pack(models, target, aods, false)) : Optional.empty(),
        program.notes());
  }

  private PackedBeats pack(
      Models models, PatchCompiler.Target target, int maxAods, boolean sampled) {
    PatchCompiler compiler = models.services().first(PatchCompiler.class);
    Settings settings = models.goal().settings();
    int loopPasses = models.goal().loopPasses();
    Optional<ProgramSample> own = target.cache().isPresent() ? storedSample : sample;
    Program source = sampled ? own.orElseThrow().program() : program;
    return plans.get(
        new Key(
            target,
            compiler.properties().stream().<Object>map(settings::get).toList(),
            loopPasses,
            maxAods,
            sampled),
        key -> {
          if (!sampled && sample.isEmpty() && source.body().size() < Compilations.STREAMED) {
            return PackedBeats.of(
                compiler.compile(source, target, settings, null), loopPasses, maxAods);
          }
          BeatPacker packer = new BeatPacker(target.tPerRotation(), loopPasses, maxAods, false);
          PackedBeats packed =
              packer.finish(
                  compiler
                      .compile(source, target, settings, packer)
                      .withSteps(
                          new DeferredSteps(
                              () -> compiler.compile(source, target, settings, null).steps())));
          return sampled ? packed.times(own.orElseThrow().scale()) : packed;
        });
  }

  /** What a limit on AODs may leave to the processor, falling. */
  static IntStream aodShares(int limit, boolean factories) {
    return IntStream.rangeClosed(0, factories && limit < Integer.MAX_VALUE ? MOST_STAGES : 0)
        .map(stages -> Math.max(BeatShape.LEAST_AODS, limit - BeatShape.LEAST_AODS * stages))
        .distinct();
  }
}
