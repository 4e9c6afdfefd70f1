package org.qweft.compiler.magic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Memo;
import org.qweft.api.Settings;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;
import org.qweft.compiler.emit.StepWriter;

/**
 * Magic states by injection and by distillation, on the diagonals of blocks or in all their cells.
 */
@Component
public final class Distillation implements StateProducer {
  private final Memo<List<Object>, List<Recipe>> written = new Memo<>(128);

  @Override
  public String name() {
    return "distillation";
  }

  @Override
  public List<Recipe> recipes(
      MagicState output, Sector where, double errorRate, Settings settings) {
    int side = where.grid().rows();
    return written.get(
        List.of(output, side),
        key -> {
          List<Recipe> recipes = new ArrayList<>();
          if (output == output.input()) {
            recipes.add(new Injection(injection(output, side)));
          }
          distillations(output, side)
              .forEach(stage -> recipes.add(new StateProducer.Distillation(stage)));
          recipes.add(new CodeSwitch(codeSwitch(output, side)));
          return List.copyOf(recipes);
        });
  }

  static MagicStateSource.Stage injection(MagicState state, int side) {
    StepWriter out = new StepWriter(side, 0);
    out.add(new Step.Inject(out.block(Role.DATA), Site.NONE));
    return lossless("inject", state, out, List.of(0));
  }

  static MagicStateSource.Stage codeSwitch(MagicState state, int side) {
    StepWriter out = new StepWriter(side, 0);
    List<Integer> from =
        IntStream.range(0, state.blocks()).mapToObj(i -> out.block(Role.STORE)).toList();
    List<Integer> to =
        IntStream.range(0, state.blocks()).mapToObj(i -> out.block(Role.DATA)).toList();
    out.add(new Step.Supply(state, from, Site.NONE));
    IntStream.range(0, from.size())
        .forEach(i -> out.add(new Step.Switch(from.get(i), to.get(i), Site.NONE)));
    return lossless("switch", state, out, to);
  }

  private static MagicStateSource.Stage lossless(
      String name, MagicState state, StepWriter out, List<Integer> outputs) {
    return new WrittenStage(
        name, state, out.finish(List.of(), Optional.empty()), outputs, error -> error, error -> 1);
  }

  static List<MagicStateSource.Stage> distillations(MagicState state, int side) {
    Protocol protocol = state.blocks() == 1 ? Protocol.FIFTEEN_TO_ONE : Protocol.EIGHT_T_TO_CCZ;
    int runs = state.count(side);
    DistillationWriter whole = new DistillationWriter(protocol, state, side, false);
    DistillationWriter gathered = new DistillationWriter(protocol, state, side, true);
    return List.of(
        new WrittenStage(
            protocol.name,
            state,
            whole.schedule(),
            whole.outputs(),
            protocol::error,
            error -> Math.pow(protocol.acceptance(error), -runs)),
        new WrittenStage(
            protocol.name + " gathered",
            state,
            gathered.schedule(),
            gathered.outputs(),
            protocol::error,
            error -> passesToGather(runs, 1 - protocol.acceptance(error))));
  }

  /** The mean number of passes until each of so many runs has been accepted once. */
  static double passesToGather(int runs, double rejection) {
    double passes = 1;
    for (double allRejected = rejection; allRejected * runs > 1e-12; allRejected *= rejection) {
      passes += 1 - Math.pow(1 - allRejected, runs);
    }
    return passes;
  }
}
