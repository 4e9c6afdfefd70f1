package org.qweft.blocks.packed;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.machine.Numbering;

/** A schedule, made ready to be priced on many designs. */
public final class PackedSchedule {
  /**
   * What a {@link Tally} counts, beside GPPM shapes, the kinds of rearrangement, magic-state
   * batches and GPPMs by site.
   */
  public enum Counted {
    SCRATCH,
    CNOT,
    SWITCH_IN,
    SWITCH_OUT,
    ROTATION,
    WHILE,
    BRANCH,
    /** The uses of a port for T states, and of one for CCZ states. */
    T_PORT,
    CCZ_PORT;

    /** The uses of the state's ports. */
    public static Counted portOf(MagicState state) {
      return state == MagicState.T ? T_PORT : CCZ_PORT;
    }
  }

  /** Is among the things of a schedule that takes a column of states at once. */
  static final Object COLUMNS = "columns";

  public final Schedule schedule;
  public final PackedSteps root;

  /** The gates that a rotate instruction is priced as. */
  public final PackedSteps standIn;

  /** Whatever the sequences count, by its number. */
  public final Numbering<Object> things;

  /** A GPPM's entry names its shape by its place here. */
  public final List<GppmShape> shapes;

  /** The program's rotations. One that is synthesised leaves no instruction to count. */
  public final double writtenRotations;

  /** The kinds of step that occur, which a code must support. */
  public final Set<InstructionKind> kinds;

  public final Role[] roles;

  /** The entries of all its sequences. */
  public final long size;

  private final Map<Role, Integer> blocks = new EnumMap<>(Role.class);

  PackedSchedule(
      Schedule schedule,
      PackedSteps root,
      PackedSteps standIn,
      Numbering<Object> things,
      List<GppmShape> shapes,
      Set<InstructionKind> kinds,
      double writtenRotations,
      long size) {
    this.size = size;
    this.schedule = schedule;
    this.root = root;
    this.standIn = standIn;
    this.things = things;
    this.shapes = shapes;
    this.kinds = kinds;
    this.writtenRotations = writtenRotations;
    roles = schedule.blocks().toArray(Role[]::new);
    schedule.blocks().forEach(role -> blocks.merge(role, 1, Integer::sum));
  }

  /** Packs a schedule without rotations, whose sites do not matter. */
  public static PackedSchedule of(Schedule schedule) {
    return of(schedule, 0, false);
  }

  public static PackedSchedule of(Schedule schedule, double writtenRotations, boolean bySite) {
    SchedulePacker writer = new SchedulePacker(schedule.side(), bySite);
    writer.all(schedule);
    return writer.finish(schedule, writtenRotations);
  }

  /** As if the whole schedule ran that many times. */
  public PackedSchedule times(double passes) {
    PackedSteps outer = new PackedSteps();
    outer.add(PackedSteps.REGION, 1).put(0);
    outer.regions.add(new PackedSteps.Region(List.of(root), BigDecimal.valueOf(passes)));
    outer.pools = root.pools;
    return new PackedSchedule(
        schedule, outer, standIn, things, shapes, kinds, writtenRotations, size);
  }

  /** Whether its magic states come through ports. */
  public boolean hasPorts() {
    return kinds.contains(InstructionKind.CONSUME);
  }

  /** Whether it takes a block full of states at once, or a column of them through a port. */
  public boolean takesWholeBlocks() {
    return things.find(COLUMNS) >= 0
        || Arrays.stream(MagicState.values())
            .anyMatch(state -> state.fillsBlock() && root.uses(Turns.of(state)));
  }

  public boolean isStore(int block) {
    return roles[block] == Role.STORE;
  }

  public int blocks(Role role) {
    return blocks.getOrDefault(role, 0);
  }
}
