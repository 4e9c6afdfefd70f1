package org.qweft.blocks.pricing;

import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MagicStateSource;

/**
 * The stage of a source whose cost is stated and not compiled. Its schedule only says what comes
 * out: T states.
 */
public record StatedStage(String name, MagicState state, int side)
    implements MagicStateSource.Stage {
  @Override
  public Schedule schedule() {
    return new Schedule(
        side,
        List.of(Role.DATA),
        0,
        0,
        List.of(),
        List.of(new Step.Inject(0, Site.NONE)),
        List.of(),
        Optional.empty());
  }

  @Override
  public List<Integer> outputBlocks() {
    return List.of(0);
  }

  @Override
  public double error(double inputError) {
    return inputError;
  }

  @Override
  public double passes(double inputError) {
    return 1;
  }
}
