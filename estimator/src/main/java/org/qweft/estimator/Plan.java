package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;

/** A schedule, made ready to be priced on many designs. */
final class Plan {
  /** What a {@link Tally} counts, beside GPPM shapes, magic-state batches and GPPMs by site. */
  enum Counted {
    SCRATCH,
    CNOT,
    SWITCH_IN,
    SWITCH_OUT,
    ROTATION,
    WHILE,
    BRANCH
  }

  final Schedule schedule;
  final Tape root;

  /** The gates that a rotate instruction is priced as. */
  final Tape standIn;

  /** Whatever the tapes count, by its number. */
  final Numbering<Object> things;

  /** A GPPM's entry names its shape by its place here. */
  final List<GppmShape> shapes;

  /** The program's rotations. One that is synthesised leaves no instruction to count. */
  final double writtenRotations;

  final Role[] roles;
  private final Map<Role, Integer> blocks = new EnumMap<>(Role.class);

  Plan(
      Schedule schedule,
      Tape root,
      Tape standIn,
      Numbering<Object> things,
      List<GppmShape> shapes,
      double writtenRotations) {
    this.schedule = schedule;
    this.root = root;
    this.standIn = standIn;
    this.things = things;
    this.shapes = shapes;
    this.writtenRotations = writtenRotations;
    roles = schedule.blocks().toArray(Role[]::new);
    schedule.blocks().forEach(role -> blocks.merge(role, 1, Integer::sum));
  }

  /** The plan of a schedule without rotations, whose sites do not matter. */
  static Plan of(Schedule schedule) {
    return of(schedule, 0, false);
  }

  static Plan of(Schedule schedule, double writtenRotations, boolean bySite) {
    PlanWriter writer = new PlanWriter(schedule.side(), bySite);
    writer.all(schedule);
    return writer.finish(schedule, writtenRotations);
  }

  /** As if the whole schedule ran that many times. */
  Plan times(double passes) {
    Tape outer = new Tape();
    outer.add(Tape.REGION, 1).put(0);
    outer.regions.add(new Tape.Region(List.of(root), BigDecimal.valueOf(passes)));
    outer.pools = root.pools;
    return new Plan(schedule, outer, standIn, things, shapes, writtenRotations);
  }

  boolean takesWholeBlocks() {
    return Arrays.stream(MagicState.values())
        .anyMatch(state -> state.fillsBlock() && root.uses(Pool.of(state)));
  }

  boolean isStore(int block) {
    return roles[block] == Role.STORE;
  }

  int blocks(Role role) {
    return blocks.getOrDefault(role, 0);
  }
}
