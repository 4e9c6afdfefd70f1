package org.qweft.patches;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.code.Code;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.service.Services;
import org.qweft.atoms.NeutralAtoms;
import org.qweft.compiler.patches.TransversalCompiler;
import org.qweft.factories.PatchSupply;
import org.qweft.machine.Builds;
import org.qweft.machine.Sizes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Goal;
import org.qweft.qasm.QasmImporter;

class PatchMachineTest {
  private static final Goal GOAL = Goal.of(Settings.DEFAULTS);

  /** Patches follow the surface code's own law, so no rate of a block is ever asked for. */
  private record NoBlocks(String name) implements ErrorModel, ErrorModel.Rates {
    @Override
    public Rates rates(Settings settings) {
      return this;
    }

    @Override
    public double threshold(Code code) {
      throw new AssertionError();
    }

    @Override
    public double failurePerRound(Code code, double errorRate) {
      throw new AssertionError();
    }

    @Override
    public List<String> basis(Code code, double errorRate) {
      throw new AssertionError();
    }
  }

  @Test
  void aSavedScheduleFailsLessOnLargerPatchesAndHasTheirAtoms() {
    Schedule schedule =
        new TransversalCompiler()
            .compile(
                new QasmImporter()
                    .read(
                        Source.of(
                            "f", "qreg q[2]; creg c[2]; h q[0]; cx q[0], q[1]; measure q -> c;"),
                        Settings.DEFAULTS),
                new PatchCompiler.Target(0, 0, 0),
                Settings.DEFAULTS,
                null);
    Context context =
        Context.of(
            GOAL,
            Services.of(new NeutralAtoms(), new NoBlocks("calibrated"), new PatchSupply()),
            LogicalCounts.NONE);
    Builds builds =
        new PatchMachine()
            .adopt(new Compiled(schedule, LogicalCounts.NONE, List.of()), context)
            .get(0)
            .compile(Optional.empty())
            .orElseThrow()
            .builds(context);
    int half = builds.starts().get(0).get(0);
    Figures least = builds.at(List.of(half)).replay(Sizes.ones(0)).figures();
    Figures larger = builds.at(List.of(half + 1)).replay(Sizes.ones(0)).figures();

    double patches = 2 * (2 * Math.pow(2 * half + 1, 2) - 1);
    // The reservoir holds the losses of about a hundred rounds, at 2e-4 each.
    assertThat(least.atoms()).isEqualTo(patches + Math.ceil(patches * 2e-4 * 100));
    assertThat(least.error()).isBetween(2 * larger.error(), GOAL.budget());
  }
}
