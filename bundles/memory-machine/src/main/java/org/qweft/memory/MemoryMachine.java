package org.qweft.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.SavedBeats;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/**
 * Idle qubits lie in qLDPC stores, and come through ports to a cache of patches for their gates.
 */
@Component
public final class MemoryMachine implements Machine {
  /**
   * The grid sides that lie so far along those on offer are always compiled. Small sides have the
   * small ports that a real floor favours, so more of them are.
   */
  private static final List<Double> SEEDS = List.of(0.0, 0.05, 0.2, 0.6);

  @Override
  public String name() {
    return Architecture.MEMORY;
  }

  @Override
  public Label label(String family) {
    return new Label(Sector.title(family) + " memory", 20, "#009e73");
  }

  /** A code or a strategy that the user names is meant for blocks. */
  @Override
  public boolean isCandidate(Goal goal) {
    return goal.settings().get(Options.CODE).equals("auto")
        && goal.settings().get(Options.STRATEGY).equals("auto");
  }

  @Override
  public boolean isForced(Context context) {
    return context.goal().settings().get(Options.PATCH_DISTANCE) > 0
        || context.codes().choose(Options.MEMORY_CODE).fixed().isPresent();
  }

  /**
   * Each kind of store has plans for two sizes of cache: the one that promises the fewest
   * atom-seconds, and the least. The former may be followed by one that holds most of the qubits.
   */
  @Override
  public List<Plan> plans(Form form, Context context) {
    BeatPlan.requirePatches(context);
    Caches caches = new Caches(form, context);
    List<PatchCompiler.Cache> kinds = caches.least();
    long sides = kinds.stream().filter(kind -> !kind.bySurgery()).count();
    Set<Long> seeds =
        SEEDS.stream().map(part -> Math.round(part * (sides - 1))).collect(Collectors.toSet());
    Goal goal = context.goal();
    boolean atomsMatter =
        goal.objective().timeWeight() < 1 || goal.limits().any() || goal.frontier();
    List<Plan> all = new ArrayList<>();
    for (int i = 0; i < kinds.size(); i++) {
      PatchCompiler.Cache kind = kinds.get(i);
      // Codes with ports by surgery are few, and unlike each other.
      double place = kind.bySurgery() ? -i - 1.0 : Math.log(kind.grid().rows());
      IntToDoubleFunction weight =
          distance ->
              context.codes().roughQubits(form.program().qubits(), kind.grid().rows(), distance);
      for (boolean least :
          atomsMatter || caches.isShort() ? List.of(false, true) : List.of(false)) {
        Supplier<PatchCompiler.Cache> cache = () -> least ? caches.small(kind) : caches.best(kind);
        all.add(
            new CachePlan(
                form,
                context,
                new BeatPlan.Memory(
                    cache, List.of(place, least ? 1.0 : 0.0), weight, new StoreOffers()),
                () -> least ? Optional.empty() : caches.large(kind),
                least,
                (kind.bySurgery() || seeds.contains((long) i)) && (atomsMatter || !least)));
      }
    }
    return all;
  }

  @Override
  public List<Plan> adopt(Compiled saved, Context context) {
    BeatPlan.requirePatches(context);
    return List.of(
        new SavedBeats(saved.schedule(), context.goal(), Optional.of(new StoreOffers())));
  }
}
