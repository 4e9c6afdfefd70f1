package org.qweft.api.schedule;

import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Output;

/**
 * Instructions on blocks of {@code side} x {@code side} cells. A step depends on the earlier steps
 * that touch its blocks or write the slots that it reads; all others may overlap it.
 *
 * @param blocks the role of each block, by its number
 * @param variables how many of the slots start at 0; the rest must be written before they are read
 * @param routines bodies for {@link Step.Call}; each may call only earlier ones
 */
public record Schedule(
    int side,
    List<Role> blocks,
    int variables,
    int slots,
    List<Output> outputs,
    List<Step> steps,
    List<List<Step>> routines,
    Optional<Synthesis> synthesis,
    Architecture architecture) {
  public static final Schedule EMPTY =
      new Schedule(1, List.of(), 0, 0, List.of(), List.of(), List.of(), Optional.empty());

  /** A schedule for the paper's machine. */
  public Schedule(
      int side,
      List<Role> blocks,
      int variables,
      int slots,
      List<Output> outputs,
      List<Step> steps,
      List<List<Step>> routines,
      Optional<Synthesis> synthesis) {
    this(
        side,
        blocks,
        variables,
        slots,
        outputs,
        steps,
        routines,
        synthesis,
        Architecture.blocks(side, blocks.contains(Role.STORE)));
  }

  public Schedule {
    blocks = List.copyOf(blocks);
    outputs = List.copyOf(outputs);
    steps = frozen(steps);
    routines = routines.stream().map(Schedule::frozen).toList();
  }

  private static List<Step> frozen(List<Step> steps) {
    return steps instanceof DeferredSteps ? steps : List.copyOf(steps);
  }

  /** The same schedule with other top-level steps. */
  public Schedule withSteps(List<Step> others) {
    return new Schedule(
        side, blocks, variables, slots, outputs, others, routines, synthesis, architecture);
  }

  /** The cells of a block. */
  public Grid grid(int block) {
    return architecture.sectorOf(blocks.get(block)).grid();
  }
}
