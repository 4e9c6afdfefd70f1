package org.qweft.compiler;

import org.qweft.api.Cancellation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qweft.api.LimitException;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;

/** Collects a schedule's steps, and numbers its blocks and slots. */
final class StepWriter {
  final int side;
  private final int maxSteps;
  private final int variables;
  private final List<Role> blocks = new ArrayList<>();
  private List<Step> steps = new ArrayList<>();
  private int scratch = -1;
  private int slots;
  private long written;

  StepWriter(int side, int variables, int maxSteps) {
    this.side = side;
    this.variables = variables;
    this.slots = variables;
    this.maxSteps = maxSteps;
  }

  void add(Step step) {
    spend(step.site());
    steps.add(step);
  }

  void spend(Site site) {
    if ((written & 0xfff) == 0) { Cancellation.check(); }
if (++written > maxSteps) {
      throw new LimitException(
          site.line(),
          "the schedule grows beyond " + maxSteps + " steps: raise " + Program.MAX_STEPS.key());
    }
  }

  /** The steps that the action adds, kept out of the schedule. */
  List<Step> aside(Runnable action) {
    List<Step> outer = steps;
    List<Step> inner = new ArrayList<>();
    steps = inner;
    action.run();
    steps = outer;
    return inner;
  }

  int block(Role role) {
    blocks.add(role);
    return blocks.size() - 1;
  }

  /** Prepares the scratch block. A gadget reads it out before the next gadget begins. */
  int scratch(Basis basis, Site site) {
    if (scratch < 0) {
      scratch = block(Role.SCRATCH);
    }
    add(new Step.Prepare(scratch, basis, site));
    return scratch;
  }

  /** Whether the slot is one of the program's, which keeps its value when a guard is off. */
  boolean isVariable(int slot) {
    return slot < variables;
  }

  /** Numbers that many new slots, and returns the first. */
  int slots(int count) {
    slots += count;
    return slots - count;
  }

  /** A slot that holds the value, to guard instructions with. */
  int guard(Expr value, Site site) {
    if (value instanceof Expr.Slot slot) {
      return slot.index();
    }
    int slot = slots(1);
    add(new Step.Assign(slot, value, site));
    return slot;
  }

  /** Reads a block out, and returns the slot of the first cell's bit. */
  int measure(int block, Basis basis, List<Cell> cells, Site site) {
    int first = slots(cells.size());
    add(new Step.Measure(block, basis, cells, first, site));
    return first;
  }

  void frame(Operand on, Expr condition, Site site) {
    if (!condition.equals(Expr.ZERO)) {
      add(new Step.Frame(on.block(), on.cell(), on.axis(), condition, site));
    }
  }

  Schedule finish(List<Output> outputs, List<List<Step>> routines, Optional<Synthesis> synthesis) {
    return new Schedule(side, blocks, variables, slots, outputs, steps, routines, synthesis);
  }
}
