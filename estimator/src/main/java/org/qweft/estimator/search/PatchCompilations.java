package org.qweft.estimator.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.qweft.api.Settings;
import org.qweft.api.internal.cache.Memo;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.estimator.beats.BeatPacker;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.patches.PatchSearch;

/**
 * A program's schedules for single patches, each made once for all the settings that give the same.
 */
final class PatchCompilations {
  /**
   * From this many statements on, the steps are packed as they come, and compiled again if a
   * backend reads them.
   */
  private static final int STREAMED = 5000;

  /** Under a limit on AODs, up to this many stages of factories may need their own. */
  private static final int MOST_STAGES = 6;

  private record Key(
      PatchCompiler.Target target,
      List<Object> properties,
      int loopPasses,
      int maxAods,
      boolean sampled) {}

  private final Program program;
  private final Optional<Program> sample;
  private final Memo<Key, PackedBeats> plans = new Memo<>(64);

  PatchCompilations(Program program) {
    this.program = program;
    sample = ProgramSample.of(program);
  }

  /**
   * Schedules with few berths and with many: more let more gadgets run at once, on a wider floor.
   */
  List<PatchSearch.Compilation> under(Models models, Budget budget) {
    boolean sampled = sample.isPresent() && models.goal().samples();
    int limit = (int) Math.min(Integer.MAX_VALUE, models.goal().limits().aods());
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
          all.add(
              new PatchSearch.Compilation(
                  packed, () -> sampled ? pack(models, target, aods, false) : packed));
        }
      }
    }
    return all;
  }

  private PackedBeats pack(
      Models models, PatchCompiler.Target target, int maxAods, boolean sampled) {
    PatchCompiler compiler = models.services().first(PatchCompiler.class);
    Settings settings = models.goal().settings();
    int loopPasses = models.goal().loopPasses();
    Program source = sampled ? sample.orElseThrow() : program;
    return plans.get(
        new Key(
            target,
            compiler.properties().stream().<Object>map(settings::get).toList(),
            loopPasses,
            maxAods,
            sampled),
        key -> {
          if (!sampled && source.body().size() < STREAMED) {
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
          return sampled
              ? packed.times((double) program.body().size() / source.body().size())
              : packed;
        });
  }

  /** What a limit on AODs may leave to the processor, falling. */
  static IntStream aodShares(int limit, boolean factories) {
    return IntStream.rangeClosed(0, factories && limit < Integer.MAX_VALUE ? MOST_STAGES : 0)
        .map(stages -> Math.max(BeatShape.LEAST_AODS, limit - BeatShape.LEAST_AODS * stages))
        .distinct();
  }
}
