package org.qweft.patches;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.Processor;
import org.qweft.beats.design.SavedBeats;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** Surface-code patches alone, with transversal gates. It is the rival of the HGP machines. */
@Component
public final class PatchMachine implements Machine {
  @Override
  public String name() {
    return Architecture.PATCHES;
  }

  @Override
  public Label label(String family) {
    return new Label("surface-code patches", 30, "#d55e00");
  }

  @Override
  public boolean isCandidate(Goal goal) {
    return false;
  }

  @Override
  public boolean isForced(Context context) {
    return context.goal().settings().get(Options.PATCH_DISTANCE) > 0;
  }

  /** A floor is narrow if it has at most one berth for two qubits. Its flights are shorter. */
  @Override
  public List<Plan> plans(Form form, Context context) {
    BeatPlan.requirePatches(context);
    int qubits = form.program().qubits();
    int gadget = PatchCompiler.Target.LEAST_BERTHS;
    boolean rotates = Processor.rotationsPrevail(form.counts(context.goal()));
    BiFunction<Processor, Integer, Plan> downTo =
        (most, fewest) -> new BeatPlan(form, context, Optional.empty(), most, fewest, true);
    List<Plan> all = new ArrayList<>();
    all.add(downTo.apply(Processor.of(2 * qubits + gadget, true), rotates ? 0 : qubits / 2));
    if (!rotates) {
      all.add(downTo.apply(Processor.of(qubits / 2 + gadget, false), 0));
    }
    all.add(downTo.apply(Processor.of(context.budget().needsMagic() ? gadget : 0, false), 0));
    if (Processor.mustReact(context.goal())) {
      all.clear();
    }
    Processor.reactive(qubits, form, context.goal())
        .ifPresent(reactive -> all.add(downTo.apply(reactive, qubits / 32)));
    return all;
  }

  @Override
  public List<Plan> adopt(Compiled saved, Context context) {
    BeatPlan.requirePatches(context);
    return List.of(new SavedBeats(saved.schedule(), context.goal(), Optional.empty()));
  }
}
