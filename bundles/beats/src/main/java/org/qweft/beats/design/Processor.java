package org.qweft.beats.design;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.service.PatchCompiler;
import org.qweft.machine.Form;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Limits;
import org.qweft.machine.context.Options;

/**
 * A processor of single patches, as a program is compiled for it.
 *
 * @param berths the most short-lived patches at once. More let more gadgets run side by side. Fewer
 *     save atoms, and spread the demand for magic states, which saves factories.
 * @param wide whether each qubit has two berths of its own beside it
 * @param reactive as {@link PatchCompiler.Target#reactive}
 * @param aods the most that one beat may use
 */
public record Processor(int berths, boolean wide, boolean reactive, int aods) {
  /** Enough berths for any one gate, and no limit on AODs. */
  public static final Processor LEAST = of(PatchCompiler.Target.LEAST_BERTHS, false);

  /** About a rotation's T count. The true one would make the plans depend on the budget. */
  private static final int STATES_PER_ROTATION = 50;

  /** A shorter run ends before a pipeline of gadgets has filled. */
  private static final int LEAST_REACTIVE_STATES = 30;

  /** Under a limit on AODs, up to this many stages of factories may need their own. */
  private static final int MOST_STAGES = 6;

  /** With no limit on AODs. */
  public static Processor of(int berths, boolean wide) {
    return new Processor(berths, wide, false, Integer.MAX_VALUE);
  }

  /**
   * One on which only decisions wait, with two berths for each of so many qubits. It is empty if
   * the user or the program has no use for that.
   */
  public static Optional<Processor> reactive(int qubits, Form form, Goal goal) {
    LogicalCounts counts = form.counts(goal);
    double states =
        counts.cczCount().add(counts.tCount()).doubleValue()
            + STATES_PER_ROTATION * counts.rotationCount().doubleValue();
    boolean isWanted =
        goal.settings().get(Options.REACTIVE).equals("auto") && states >= LEAST_REACTIVE_STATES;
    return Optional.of(
            new Processor(
                2 * qubits + PatchCompiler.Target.LEAST_REACTIVE_BERTHS,
                true,
                true,
                Integer.MAX_VALUE))
        .filter(any -> isWanted || mustReact(goal));
  }

  public static boolean mustReact(Goal goal) {
    return goal.settings().get(Options.REACTIVE).equals("always");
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
    int gadget =
        reactive ? PatchCompiler.Target.LEAST_REACTIVE_BERTHS : PatchCompiler.Target.LEAST_BERTHS;
    return IntStream.iterate(
            Integer.highestOneBit(Math.max(0, berths - gadget) * 3 / 4),
            count -> count > Math.max(least, gadget),
            count -> count / 2)
        .filter(count -> count + gadget < used)
        .mapToObj(count -> new Processor(count + gadget, wide, reactive, aods))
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
            .mapToObj(share -> new Processor(berths, wide, reactive, share))
            .toList();
  }
}
