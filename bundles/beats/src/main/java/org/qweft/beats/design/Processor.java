package org.qweft.beats.design;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.service.PatchCompiler;
import org.qweft.machine.context.Limits;

/**
 * A processor of single patches, as a program is compiled for it.
 *
 * @param berths the most short-lived patches at once. More let more gadgets run side by side. Fewer
 *     save atoms, and spread the demand for magic states, which saves factories.
 * @param wide whether each qubit has two berths of its own beside it
 * @param aods the most that one beat may use
 */
public record Processor(int berths, boolean wide, int aods) {
  /** Enough berths for any one gate, and no limit on AODs. */
  public static final Processor LEAST = of(PatchCompiler.Target.LEAST_BERTHS, false);

  /** About a rotation's T count. The true one would make the plans depend on the budget. */
  private static final int STATES_PER_ROTATION = 50;

  /** Under a limit on AODs, up to this many stages of factories may need their own. */
  private static final int MOST_STAGES = 6;

  /** With no limit on AODs. */
  public static Processor of(int berths, boolean wide) {
    return new Processor(berths, wide, Integer.MAX_VALUE);
  }

  /**
   * Whether rotations take most of the states. Each holds two berths beside it for long, so on a
   * narrow floor its neighbours would wait for it.
   */
  public static boolean rotationsPrevail(LogicalCounts counts) {
    return STATES_PER_ROTATION * counts.rotationCount().doubleValue()
        > counts.tCount().add(counts.cczCount()).doubleValue();
  }

  /**
   * The same floor with fewer berths than a schedule {@code used}, falling: each power of two above
   * {@code least}, with one gadget's berths on top.
   */
  public List<Processor> withFewerBerths(int used, int least) {
    int gadget = PatchCompiler.Target.LEAST_BERTHS;
    return IntStream.iterate(
            Integer.highestOneBit(Math.max(0, berths - gadget) * 3 / 4),
            count -> count > Math.max(least, gadget),
            count -> count / 2)
        .filter(count -> count + gadget < used)
        .mapToObj(count -> new Processor(count + gadget, wide, aods))
        .toList();
  }

  /**
   * The same floor with fewer AODs than a schedule {@code used}, falling: what a limit leaves once
   * factories and stores have theirs.
   */
  List<Processor> withFewerAods(int used, Limits limits, boolean stores) {
    int least = BeatShape.LEAST_AODS;
    return Double.isInfinite(limits.aods())
        ? List.of()
        : (stores
                ? IntStream.of(limits.mostAods() / 2, least)
                : IntStream.rangeClosed(0, MOST_STAGES)
                    .map(stages -> limits.mostAods() - least * stages))
            .map(share -> Math.max(least, share))
            .filter(share -> share < used)
            .distinct()
            .mapToObj(share -> new Processor(berths, wide, share))
            .toList();
  }
}
