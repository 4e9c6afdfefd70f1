package org.qweft.yoked;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InfeasibleException;
import org.qweft.api.LimitException;
import org.qweft.api.Memo;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.cache.Caches;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.SavedBeats;
import org.qweft.beats.design.Storage;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Ladder;
import org.qweft.machine.context.Options;

/**
 * The surface code's own dense memory: yoked patches as the store, under the same cache, processor
 * and factories as the HGP memory. It is that machine's rival.
 */
@Component
public final class YokedMachine implements Machine {
  /** The blocks [[64,34,4]] and [[256,194,4]]. */
  private static final List<Integer> SIDES = List.of(8, 16);

  private static final Caches.Ratios RATIOS = new Caches.Ratios(4, 1, 60);
  private final Memo<List<Integer>, StoreWork> works = new Memo<>(64);

  @Override
  public String name() {
    return Architecture.YOKED;
  }

  @Override
  public Label label(String family) {
    return new Label("yoked patches", 40, "#cc79a7");
  }

  @Override
  public boolean isCandidate(Goal goal) {
    return false;
  }

  @Override
  public boolean isForced(Context context) {
    return context.goal().settings().get(Options.PATCH_DISTANCE) > 0;
  }

  /** The larger block is the denser, so the smaller is tried only while a few of it would do. */
  @Override
  public List<Plan> plans(Form form, Context context) {
    Caches caches = new Caches(form, context, kind -> RATIOS);
    int qubits = form.program().qubits();
    boolean insists =
        context.goal().settings().get(Options.ARCHITECTURE).equals(Architecture.YOKED);
    List<Plan> all = new ArrayList<>();
    for (int side : SIDES) {
      Grid grid = new YokedCode(side, 0).grid();
      int columns = caches.leastColumns(grid.rows());
      boolean suits =
          side == SIDES.get(0)
              ? qubits < 8 * grid.cells() && (insists || 2 * columns * grid.rows() < qubits)
              : 2 * qubits > grid.cells();
      if (suits) {
        all.addAll(
            caches.plans(
                new PatchCompiler.Cache(Sector.YOKED, grid, columns),
                Math.log(side),
                distance -> 1,
                new Offers(),
                true));
      }
    }
    if (all.isEmpty()) {
      throw new InfeasibleException("Too few of the program's qubits could lie in stores.");
    }
    return all;
  }

  @Override
  public List<Plan> adopt(Compiled saved, Context context) {
    BeatPlan.requirePatches(context);
    return List.of(new SavedBeats(saved.schedule(), context.goal(), Optional.of(new Offers())));
  }

  /**
   * A rung is half the distance of the stores' patches, rounded down. There is one kind of port.
   */
  private final class Offers implements Storage.Offers {
    @Override
    public int firstRung(BeatCosts patches, double nanos) {
      return Ladder.firstWithin(
          IntStream.rangeClosed(1, patches.code().d() / 2),
          rung -> at(patches, rung, 0).orElseThrow().idleError(nanos),
          patches.context().budget().total());
    }

    /** A store of patches as large as the processor's would save nothing. */
    @Override
    public Optional<Storage> at(BeatCosts patches, int rung, int ports) {
      Grid grid = patches.packed().schedule().architecture().sectorOf(Role.STORE).grid();
      YokedCode code = new YokedCode(2 * grid.rows(), 2 * rung + 1);
      if (!SIDES.contains(code.side()) || !code.grid().equals(grid)) {
        throw new LimitException(0, "no yoked block has the stores' grid of this schedule");
      }
      return rung < 1 || code.inner() > patches.code().d() || ports != 0
          ? Optional.empty()
          : Optional.of(
              new YokedStores(
                  patches,
                  code,
                  works.get(
                      List.of(code.side(), patches.mostAods()),
                      key ->
                          StoreWork.of(key.get(0), Math.max(BeatShape.LEAST_AODS, key.get(1))))));
    }
  }
}
