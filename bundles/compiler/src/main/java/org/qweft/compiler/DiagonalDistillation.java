package org.qweft.compiler;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MagicStateSource;

/** Magic states by injection and by distillation on the diagonals of HGP blocks. */
@Component
public final class DiagonalDistillation implements MagicStateSource {
  private record Written(
      String name,
      MagicState state,
      Schedule schedule,
      List<Integer> outputBlocks,
      DoubleUnaryOperator errors,
      DoubleUnaryOperator meanPasses)
      implements Stage {
    @Override
    public double error(double inputError) {
      return errors.applyAsDouble(inputError);
    }

    @Override
    public double passes(double inputError) {
      return meanPasses.applyAsDouble(inputError);
    }
  }

  @Override
  public String name() {
    return "distillation";
  }

  @Override
  public Stage injection(int side) {
    StepWriter out = new StepWriter(side, 0, Integer.MAX_VALUE);
    out.add(new Step.Inject(out.block(Role.DATA), Site.NONE));
    return lossless("inject", MagicState.T, out, List.of(0));
  }

  @Override
  public Stage codeSwitch(MagicState state, int side) {
    StepWriter out = new StepWriter(side, 0, Integer.MAX_VALUE);
    List<Integer> from =
        IntStream.range(0, state.blocks()).mapToObj(i -> out.block(Role.MAGIC)).toList();
    List<Integer> to =
        IntStream.range(0, state.blocks()).mapToObj(i -> out.block(Role.DATA)).toList();
    out.add(new Step.Supply(state, from, Site.NONE));
    for (int i = 0; i < from.size(); i++) {
      out.add(new Step.Switch(from.get(i), to.get(i), Site.NONE));
    }
    return lossless("switch", state, out, to);
  }

  private static Stage lossless(
      String name, MagicState state, StepWriter out, List<Integer> outputs) {
    return new Written(
        name,
        state,
        out.finish(List.of(), List.of(), Optional.empty()),
        outputs,
        error -> error,
        error -> 1);
  }

  @Override
  public List<Stage> distillations(MagicState state, int side) {
    Protocol protocol = state == MagicState.T ? Protocol.FIFTEEN_TO_ONE : Protocol.EIGHT_T_TO_CCZ;
    DistillationWriter whole = new DistillationWriter(protocol, side, false);
    DistillationWriter gathered = new DistillationWriter(protocol, side, true);
    return List.of(
        new Written(
            protocol.name,
            state,
            whole.schedule(),
            whole.outputs(),
            protocol::error,
            error -> Math.pow(protocol.acceptance(error), -side)),
        new Written(
            protocol.name + " gathered",
            state,
            gathered.schedule(),
            gathered.outputs(),
            protocol::error,
            error -> passesToGather(side, protocol.acceptance(error))));
  }

  /** The mean number of passes, of {@code side} runs each, until {@code side} runs are accepted. */
  static double passesToGather(int side, double acceptance) {
    double[] accepted = new double[side + 1];
    accepted[0] = 1;
    for (int run = 0; run < side; run++) {
      for (int count = run + 1; count >= 0; count--) {
        accepted[count] =
            accepted[count] * (1 - acceptance) + (count > 0 ? accepted[count - 1] * acceptance : 0);
      }
    }
    double[] passes = new double[side + 1];
    for (int missing = 1; missing <= side; missing++) {
      double sum = 1;
      for (int count = 1; count < missing; count++) {
        sum += accepted[count] * passes[missing - count];
      }
      passes[missing] = sum / (1 - accepted[0]);
    }
    return passes[side];
  }
}
