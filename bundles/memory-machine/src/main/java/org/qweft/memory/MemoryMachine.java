package org.qweft.memory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InfeasibleException;
import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.stores.StoreCode;
import org.qweft.beats.cache.Caches;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.SavedBeats;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.context.Codes;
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

  /**
   * A long program gets a side that makes more stores than this only if it is among the largest
   * few.
   */
  private static final int MOST_STORES = 64;

  private static final int LEAST_SIDES = 4;
  private static final Caches.Ratios BY_COLUMN = new Caches.Ratios(8, 10, 200);
  private static final Caches.Ratios BY_SURGERY = new Caches.Ratios(60, 30, 1000);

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

  @Override
  public List<Plan> plans(Form form, Context context) {
    Caches caches = new Caches(form, context, kind -> kind.bySurgery() ? BY_SURGERY : BY_COLUMN);
    int qubits = form.program().qubits();
    List<PatchCompiler.Cache> kinds = kinds(caches, qubits, context);
    long sides = kinds.stream().filter(kind -> !kind.bySurgery()).count();
    Set<Long> seeds =
        SEEDS.stream().map(part -> Math.round(part * (sides - 1))).collect(Collectors.toSet());
    List<Plan> all = new ArrayList<>();
    for (int i = 0; i < kinds.size(); i++) {
      PatchCompiler.Cache kind = kinds.get(i);
      // Codes with ports by surgery are few, and unlike each other.
      double place = kind.bySurgery() ? -i - 1.0 : Math.log(kind.grid().rows());
      all.addAll(
          caches.plans(
              kind,
              place,
              distance -> context.codes().roughQubits(qubits, kind.grid().rows(), distance),
              new StoreOffers(),
              kind.bySurgery() || seeds.contains((long) i)));
    }
    return all;
  }

  /**
   * The least cache of each kind of store. Unless the user insists on this machine, a kind is left
   * out if even its least cache holds half of the qubits.
   */
  private static List<PatchCompiler.Cache> kinds(Caches caches, int qubits, Context context) {
    Codes codes = context.codes();
    boolean insists =
        context.goal().settings().get(Options.ARCHITECTURE).equals(Architecture.MEMORY);
    Codes.Choice choice = codes.choose(Options.MEMORY_CODE);
    List<Integer> sides =
        choice.fixed().filter(StoreCode.class::isInstance).isPresent()
            ? List.of()
            : codes.sides(
                choice.fixed().isPresent()
                    ? choice
                    : new Codes.Choice(Optional.empty(), List.of(Sector.HGP)));
    List<Integer> fitting =
        sides.stream().filter(side -> 2 * caches.leastColumns(side) * side < qubits).toList();
    List<BlockCode> others =
        insists || 2 * caches.leastColumns(1) < qubits ? codes.bySurgery(choice) : List.of();
    if (fitting.isEmpty() && others.isEmpty() && !insists) {
      throw new InfeasibleException("Too few of the program's qubits could lie in stores.");
    }
    List<Integer> allowed =
        fitting.isEmpty() && insists ? sides.stream().limit(1).toList() : fitting;
    return Stream.concat(
            allowed.stream()
                .filter(
                    side ->
                        caches.isShort()
                            || allowed.indexOf(side) + LEAST_SIDES >= allowed.size()
                            || MOST_STORES * side * side >= qubits)
                .map(side -> new PatchCompiler.Cache(side, caches.leastColumns(side))),
            others.stream()
                .map(
                    code ->
                        new PatchCompiler.Cache(
                            code.family(), code.grid(), caches.leastColumns(1))))
        .toList();
  }

  @Override
  public List<Plan> adopt(Compiled saved, Context context) {
    BeatPlan.requirePatches(context);
    return List.of(
        new SavedBeats(saved.schedule(), context.goal(), Optional.of(new StoreOffers())));
  }
}
