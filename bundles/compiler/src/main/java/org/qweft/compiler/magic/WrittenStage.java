package org.qweft.compiler.magic;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.MagicStateSource;

/** A stage of a factory, with its error and its mean passes as functions of its inputs' error. */
public record WrittenStage(
    String name,
    MagicState state,
    Schedule schedule,
    List<Integer> outputBlocks,
    DoubleUnaryOperator errors,
    DoubleUnaryOperator meanPasses)
    implements MagicStateSource.Stage {
  @Override
  public double error(double inputError) {
    return errors.applyAsDouble(inputError);
  }

  @Override
  public double passes(double inputError) {
    return meanPasses.applyAsDouble(inputError);
  }
}
