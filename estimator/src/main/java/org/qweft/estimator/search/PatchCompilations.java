package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Parallel;
import org.qweft.api.Settings;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;
import org.qweft.estimator.beats.BeatPacker;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Shortlist;
import org.qweft.estimator.patches.PatchSearch;

/**
 * A program's schedules for single patches, alone or with stores, each made once for all the
 * settings that give the same.
 */
final class PatchCompilations {

  /** Under a limit on AODs, up to this many stages of factories may need their own. */
  private static final int MOST_STAGES = 6;

  /** Patches alone have few schedules, which differ only where many gates can run at once. */
  private static final ProgramSample.Size ALONE = new ProgramSample.Size(0.2, 16_000);

  private static final ProgramSample.Size STORED = new ProgramSample.Size(0.06, 6000);

  /** A shorter sample of a loop's body might fit a cache that the whole does not. */
  private static final ProgramSample.Size STORED_LOOP =
      new ProgramSample.Size(0.1, Double.POSITIVE_INFINITY);

  private record Key(
      PatchCompiler.Target target,
      List<Object> properties,
      int loopPasses,
      int maxAods,
      boolean sampled) {}

  private final Program program;
  private final double gates;
  private final Optional<ProgramSample> sample;
  private final Optional<ProgramSample> storedSample;

  private final Caches caches;

  private final Memo<Key, PackedBeats> plans = new Memo<>(256);

  PatchCompilations(Program program) {
    this.program = program;
    gates = ProgramSample.gates(program);
    sample = ProgramSample.of(program, ALONE);
    storedSample =
        ProgramSample.of(program, STORED)
            .flatMap(
                own ->
                    own.scale() > 1
                        ? Optional.of(own.trimmed())
                        : ProgramSample.of(program, STORED_LOOP));
    caches = new Caches(program, gates, storedSample);
  }

  /** Schedules for patches alone, with each number of berths that may win. */
  List<PatchSearch.Compilation> under(Models models, Budget budget, BerthCounts berths) {
    int[] shares = aodShares(models.goal().limits().mostAods(), budget.needsMagic()).toArray();
    return berths.alone(
        program.qubits(),
        budget.needsMagic(),
        floor -> {
          PatchCompiler.Target target = target(models, budget, floor, Optional.empty());
          List<PatchSearch.Compilation> all = new ArrayList<>();
          for (int aods : shares) {
            if (all.isEmpty() || all.get(all.size() - 1).packed().aods() > aods) {
              all.add(compilation(models, target, aods, sample));
            }
          }
          return all;
        });
  }

  /** Schedules for each kind of store, size of cache and number of berths that may win. */
  List<PatchSearch.Compilation> cached(
      Models models, Budget budget, BerthCounts berths, boolean insists) {
    return Parallel.map(
            caches.least(models.families(), insists),
            least ->
                caches.sizes(models, least).stream()
                    .flatMap(cache -> cached(models, budget, berths, cache).stream())
                    .toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<PatchSearch.Compilation> cached(
      Models models, Budget budget, BerthCounts berths, PatchCompiler.Cache cache) {
    int limit = models.goal().limits().mostAods();
    return berths.cached(
        cache,
        floor ->
            List.of(
                compilation(
                    models,
                    target(models, budget, floor, Optional.of(cache)),
                    limit == Integer.MAX_VALUE ? limit : BeatShape.LEAST_AODS,
                    storedSample)));
  }

  private static PatchCompiler.Target target(
      Models models, Budget budget, BerthCounts.Floor floor, Optional<PatchCompiler.Cache> cache) {
    return new PatchCompiler.Target(
        budget.rotates() ? budget.rotationAccuracy() : 0,
        budget.tPerRotation(models.goal().synthesis()),
        floor.berths(),
        floor.wide(),
        cache);
  }

  private PatchSearch.Compilation compilation(
      Models models, PatchCompiler.Target target, int aods, Optional<ProgramSample> offered) {
    Optional<ProgramSample> part = offered.filter(any -> models.goal().samples());
    return new PatchSearch.Compilation(
        pack(models, target, aods, part),
        part.map(
            any ->
                new Shortlist.Whole<>(() -> pack(models, target, aods, Optional.empty()), gates)),
        program.notes());
  }

  /** With no {@code part}, it is the whole program's. */
  private PackedBeats pack(
      Models models, PatchCompiler.Target target, int maxAods, Optional<ProgramSample> part) {
    PatchCompiler compiler = models.services().first(PatchCompiler.class);
    Settings settings = models.goal().settings();
    int loopPasses = models.goal().loopPasses();
    Function<Strategy.@Nullable Sink, Schedule> compile =
        sink ->
            part.isPresent()
                ? compiler.sample(
                    part.get().source(), part.get().kept()::get, target, settings, sink)
                : compiler.compile(program, target, settings, sink);
    return plans.get(
        new Key(
            target,
            compiler.properties().stream().<Object>map(settings::get).toList(),
            loopPasses,
            maxAods,
            part.isPresent()),
        key -> {
          if (storedSample.isEmpty() && program.body().size() < Compilations.STREAMED) {
            return PackedBeats.of(compile.apply(null), loopPasses, maxAods);
          }
          BeatPacker packer = new BeatPacker(target.tPerRotation(), loopPasses, maxAods, false);
          PackedBeats packed =
              packer.finish(
                  DeferredSteps.throughout(compile.apply(packer), () -> compile.apply(null)));
          return part.map(own -> packed.times(own.scale())).orElse(packed);
        });
  }

  /** What a limit on AODs may leave to the processor, falling. */
  static IntStream aodShares(int limit, boolean factories) {
    return IntStream.rangeClosed(0, factories && limit < Integer.MAX_VALUE ? MOST_STAGES : 0)
        .map(stages -> Math.max(BeatShape.LEAST_AODS, limit - BeatShape.LEAST_AODS * stages))
        .distinct();
  }
}
