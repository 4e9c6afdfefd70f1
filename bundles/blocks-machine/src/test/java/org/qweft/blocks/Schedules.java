package org.qweft.blocks;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.blocks.packed.PackedSchedule;

/** Schedules on a 2 x 2 grid, written by hand. */
public final class Schedules {
  private Schedules() {}

  /** Blocks 0 to 2 hold data, and block 3 magic states. */
  public static PackedSchedule packed(Step... steps) {
    return PackedSchedule.of(
        new Schedule(
            2,
            List.of(Role.DATA, Role.DATA, Role.DATA, Role.MAGIC),
            1,
            8,
            List.of(),
            List.of(steps),
            List.of(),
            Optional.empty()));
  }

  public static Step prepare(int block) {
    return new Step.Prepare(block, Basis.Z, Site.NONE);
  }

  public static Step cnot(int control, int target) {
    return new Step.Cnot(control, target, Site.NONE);
  }

  /** Writes slot 0. */
  public static Step measure(int block) {
    return new Step.Measure(block, Basis.Z, List.of(new Cell(0, 0)), 0, Site.NONE);
  }

  public static Step gppm(int block) {
    Hyperedges first = Hyperedges.singletons(List.of(0));
    return new Step.Gppm(Basis.Z, List.of(block), first, first, 1, Step.ALWAYS, Site.NONE);
  }

  public static Step repeat(long passes, Step... body) {
    return new Step.Repeat(BigInteger.valueOf(passes), List.of(body), Site.NONE);
  }

  public static Step branch(List<Step> then, List<Step> otherwise) {
    return new Step.Branch(new Expr.Slot(0), then, otherwise, Site.NONE);
  }
}
