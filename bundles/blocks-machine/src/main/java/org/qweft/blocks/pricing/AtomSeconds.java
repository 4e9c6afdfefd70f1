package org.qweft.blocks.pricing;

import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Strategy;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

/**
 * Prices single instructions in atoms x nanoseconds on one code, so that a compiler can rank
 * constructions.
 */
public record AtomSeconds(BlockCosts block) implements Strategy.Costs {
  /** Stands for the distance that the search has yet to choose. */
  private static final int TYPICAL_DISTANCE = 16;

  /** On the user's code, or else on a typical one of that grid side. */
  public static Strategy.Costs on(Context context, int side) {
    Codes codes = context.codes();
    return codes
        .choose(Options.CODE)
        .fixed()
        .map(codes::costs)
        .or(
            () ->
                codes
                    .ladder(Sector.HGP, Grid.square(side))
                    .first(own -> own.code().d() >= TYPICAL_DISTANCE))
        .<Strategy.Costs>map(AtomSeconds::new)
        .orElse(Strategy.Costs.COUNT);
  }

  @Override
  public double of(Step step) {
    double round = block.atoms() * block.round();
    return switch (step.kind()) {
      case GPPM -> {
        BlockCosts.Ancilla ancilla =
            block.gppm(GppmShape.of((Step.Gppm) step, block.code().grid().rows()));
        yield ancilla.atoms() * ancilla.making() + step.blocks().size() * round;
      }
      case PREPARE, INJECT, SWITCH, TRANSFER -> step.blocks().size() * block.code().d() * round;
      case H_SWAP, CZ_S -> block.atoms() * block.rearrangement(step.kind()) + round;
      case TRANSLATE -> block.atoms() * block.rearrangement(step.kind());
      case CNOT, MEASURE, QUARTER_TURN, ROUND -> step.blocks().size() * round;
      // Every construction of the same gates takes the same magic states and the same control flow.
      case ROTATE, SUPPLY, CONSUME, FRAME, ASSIGN, BRANCH, REPEAT, WHILE, CALL -> 0;
    };
  }
}
