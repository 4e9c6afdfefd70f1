package org.qweft.estimator.patches;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.InputException;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.family.Families;
import org.qweft.estimator.goal.Options;

/** Offers the stores' codes and the numbers of ports that may serve a workload. */
final class StoreSearch {
  private static final int[] PORTS = {1, 2, 3, 4, 6, 8};

  /** One more port must save this part of the time, or no more are tried. */
  private static final double WORTH = 0.02;

  /** A larger code than the first that meets the budget leaves more of it to the factories. */
  private static final int CODES_TRIED = 2;

  /** Neighbouring codes may fail alike, so more are tried while the stores take more than this. */
  private static final double STORE_SHARE = 0.1;

  private StoreSearch() {}

  /** Where no code keeps within the allowed error, the last that was tried is offered. */
  static List<PatchWorkload> of(PatchWorkload alone, double allowed) {
    Families families = alone.models.families();
    Families.Choice choice = families.choose(Options.MEMORY_CODE);
    Sector sector = alone.packed.schedule().architecture().sectorOf(Role.STORE);
    Grid grid = sector.grid();
    choice
        .fixed()
        .filter(
            code ->
                !code.grid().equals(grid)
                    || code instanceof StoreCode == sector.family().equals(Sector.HGP))
        .ifPresent(
            code -> {
              throw new InputException(
                  Options.MEMORY_CODE.key(),
                  code.parameters()
                      + " does not fit this schedule, which needs "
                      + Sector.title(sector.family())
                      + " stores of k = "
                      + grid.cells());
            });
    List<PatchWorkload> all = new ArrayList<>();
    List<PatchWorkload> last = List.of();
    BlockCosts largest = null;
    int codes = 0;
    for (BlockCosts block :
        choice
            .fixed()
            .<Iterable<BlockCosts>>map(code -> List.of(families.costs(code)))
            .orElseGet(() -> families.ladder(sector.family(), grid))) {
      largest = block;
      if (alone.packed.stores() * alone.beats() / block.round() * block.failurePerRound()
          > allowed) {
        continue;
      }
      last = withPorts(alone, block);
      double least =
          last.stream()
              .mapToDouble(work -> work.error(work.critical() - work.beats()))
              .min()
              .orElse(Double.POSITIVE_INFINITY);
      if (least <= allowed) {
        all.addAll(last);
        codes++;
      }
      // The port also fails as its patches do, which no store's code mends.
      PatchWorkload slowest = last.get(0);
      double idle = slowest.stores.orElseThrow().idleError(slowest.critical());
      if (idle < (codes >= CODES_TRIED ? STORE_SHARE : WORTH * WORTH) * allowed) {
        break;
      }
    }
    return !all.isEmpty()
        ? all
        : last.isEmpty() && largest != null ? withPorts(alone, largest) : last;
  }

  private static List<PatchWorkload> withPorts(PatchWorkload alone, BlockCosts block) {
    List<BlockCosts.Port> ports = alone.portsOf(block);
    if (ports.isEmpty()) {
      throw new InputException(
          Options.MEMORY_CODE.key(), block.code().parameters() + " has no port to single patches");
    }
    List<PatchWorkload> all = new ArrayList<>();
    for (BlockCosts.Port port : ports) {
      double before = Double.POSITIVE_INFINITY;
      for (int count : PORTS) {
        PatchWorkload work =
            new PatchWorkload(
                alone, new Stores(alone.models.machine(), alone.packed, block, port, count));
        if (work.critical() > (1 - WORTH) * before) {
          break;
        }
        all.add(work);
        before = work.critical();
      }
    }
    return all;
  }
}
