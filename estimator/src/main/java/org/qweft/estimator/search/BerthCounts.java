package org.qweft.estimator.search;

import static org.qweft.api.patches.PatchCompiler.Target.LEAST_BERTHS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.qweft.api.patches.PatchCompiler;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Synthesis;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.patches.PatchSearch;

/**
 * Chooses the numbers of berths that a program is compiled for. More let more gadgets run at once.
 * Fewer save atoms, and spread the demand for magic states, which saves factories.
 */
final class BerthCounts {
  /** So many berths at once, and whether each qubit has two of its own beside it. */
  record Floor(int berths, boolean wide) {}

  /** About a rotation's T count. The true one would make the floors depend on the budget. */
  private static final int STATES_PER_ROTATION = 50;

  /**
   * Berths are at most two thirds of the patches, so fewer cannot make up for more beats than so.
   */
  private static final double SLOWEST = 3;

  /** With stores, berths are a smaller part of the atoms. */
  private static final double SLOWEST_CACHED = 1.5;

  /** Until the berths are fewer than this part of the qubits, a limit on atoms may want fewer. */
  private static final double FEW = 1.0 / 16;

  /** A schedule with fewer berths replaces one that is no more than this factor shorter. */
  private static final double ALIKE = 1.01;

  /** Where the ports set the pace, a cache seldom has use for more. */
  private static final int CACHE_BERTHS = 16;

  /**
   * Whether rotations take most of the states. Each holds two berths beside it for long, so on a
   * narrow floor its neighbours would wait for it.
   */
  private final boolean rotates;

  BerthCounts(LogicalCounts counts) {
    rotates =
        STATES_PER_ROTATION * counts.rotationCount().doubleValue()
            > counts.tCount().add(counts.cczCount()).doubleValue();
  }

  /** The schedules for patches alone. */
  List<PatchSearch.Compilation> alone(
      int qubits, boolean needsMagic, Function<Floor, List<PatchSearch.Compilation>> compile) {
    // A floor with no more than one berth for two qubits is narrow, unless it is made wide.
    List<PatchSearch.Compilation> all =
        descend(2 * qubits, rotates ? 0 : qubits / 2, true, SLOWEST, FEW * qubits, compile);
    if (!rotates) {
      all.addAll(descend(qubits / 2, 0, false, SLOWEST, FEW * qubits, compile));
    }
    if (rotates || !needsMagic || last(all).berths() > LEAST_BERTHS) {
      all.addAll(compile.apply(new Floor(needsMagic ? LEAST_BERTHS : 0, false)));
    }
    return all;
  }

  /** The schedules for one cache. */
  List<PatchSearch.Compilation> cached(
      PatchCompiler.Cache cache, Function<Floor, List<PatchSearch.Compilation>> compile) {
    int qubits = cache.columns() * cache.grid().rows();
    List<PatchSearch.Compilation> all =
        rotates
            ? descend(2 * qubits, 0, true, SLOWEST_CACHED, Double.POSITIVE_INFINITY, compile)
            : new ArrayList<>();
    if (cache.columns() == PatchCompiler.Cache.LEAST_COLUMNS) {
      all.addAll(compile.apply(new Floor(LEAST_BERTHS, false)));
    } else if (!rotates) {
      int least = cache.bySurgery() ? LEAST_BERTHS : 0;
      all.addAll(
          compile.apply(new Floor(Math.max(least, Math.min(CACHE_BERTHS, qubits / 2)), false)));
    }
    return all;
  }

  /**
   * Goes from {@code most} berths down through the powers of two above {@code least}, each with a
   * gadget's berths on top. It ends where the run would be {@code slowest} times as long as the
   * first, once the berths are {@code few}.
   */
  private static List<PatchSearch.Compilation> descend(
      int most,
      int least,
      boolean wide,
      double slowest,
      double few,
      Function<Floor, List<PatchSearch.Compilation>> compile) {
    List<PatchSearch.Compilation> all = new ArrayList<>();
    List<PatchSearch.Compilation> wider = compile.apply(new Floor(most + LEAST_BERTHS, wide));
    double longest = slowest * last(wider).beats();
    double replaced = last(wider).beats();
    for (int berths = Integer.highestOneBit(most * 3 / 4);
        berths > Math.max(least, LEAST_BERTHS);
        berths /= 2) {
      PackedBeats before = last(wider);
      if (before.berths() < few && leastBeats(before, berths) > longest) {
        break;
      }
      // A limit changes nothing if the wider schedule kept within it.
      if (before.berths() > berths + LEAST_BERTHS) {
        List<PatchSearch.Compilation> next = compile.apply(new Floor(berths + LEAST_BERTHS, wide));
        if (last(next).beats() > ALIKE * replaced) {
          all.addAll(wider);
          replaced = last(next).beats();
        }
        wider = next;
      }
    }
    all.addAll(wider);
    return all;
  }

  /** With so many berths for rotations. Each holds two in every beat of its own. */
  private static double leastBeats(PackedBeats wider, int berths) {
    int each = wider.schedule().synthesis().map(Synthesis::tCount).orElse(0);
    return Math.max(wider.beats(), 2 * wider.rotations() * each / berths);
  }

  private static PackedBeats last(List<PatchSearch.Compilation> compilations) {
    return compilations.get(compilations.size() - 1).packed();
  }
}
