package org.qweft.compiler.ir;

import java.util.List;
import org.qweft.api.service.Strategy;

/**
 * How a strategy compiles: the passes that it runs, and the constructions that it chooses from.
 *
 * @param constructions for a set of CNOTs and CZs; of two that cost the same, the earlier is taken
 */
public record Method(List<Pass> passes, List<Construction> constructions, Strategy.Costs costs) {
  /** Every pass and every construction for blocks. */
  public static final Method LAYERED =
      new Method(
          List.of(
              Pass.HADAMARD_FRAMES, Pass.SIMPLIFY, Pass.LAYERS, Pass.WHOLE_BLOCKS, Pass.ROUTINES),
          List.of(Construction.values()),
          Strategy.Costs.COUNT);

  /** The same simplifications, for single patches. */
  public static final Method PATCHES =
      new Method(
          List.of(Pass.HADAMARD_FRAMES, Pass.SIMPLIFY, Pass.LAYERS, Pass.SINGLE_PATCHES),
          List.of(),
          Strategy.Costs.COUNT);

  /** What may happen to the gates before they become instructions. */
  public enum Pass {
    /** H swaps the axes of a qubit's later gates, and takes no instruction. */
    HADAMARD_FRAMES,
    /** Gates cancel, phases merge, and a Toffoli that undoes an AND becomes a measurement. */
    SIMPLIFY,
    /** Gates are sorted into layers, whose members share instructions. */
    LAYERS,
    /** A gate on every qubit of a block is one transversal instruction. */
    WHOLE_BLOCKS,
    /** The paper's routines take constructions of their own. */
    ROUTINES,
    /**
     * A qubit can be replaced by itself: an AND's target is marked, and a GHZ ladder becomes a
     * tree.
     */
    SINGLE_PATCHES
  }

  /** The ways to apply many CNOTs and CZs between two blocks. */
  public enum Construction {
    /** One scratch cell for each gate. */
    SPARSE,
    /** The operands are routed to matching cells. */
    ROUTED,
    /** The paper's sparse and dense clusters. */
    CLUSTERED,
    /** Gates from one cell to a rectangle of others go together. */
    FANS
  }

  public Method {
    passes = List.copyOf(passes);
    constructions = List.copyOf(constructions);
  }

  public boolean runs(Pass pass) {
    return passes.contains(pass);
  }

  public Method without(Pass pass) {
    return new Method(passes.stream().filter(own -> own != pass).toList(), constructions, costs);
  }

  public Method rankedBy(Strategy.Costs others) {
    return new Method(passes, constructions, others);
  }
}
