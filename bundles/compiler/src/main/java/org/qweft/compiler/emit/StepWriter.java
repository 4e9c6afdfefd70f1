package org.qweft.compiler.emit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.ir.Operand;

/** Collects a schedule's steps, and numbers its blocks and slots. */
public final class StepWriter {
  public final int side;
  private final long maxSteps;
  private final Strategy.@Nullable Sink sink;
  private final List<List<Step>> routines = new ArrayList<>();
  private int asides;
  private @Nullable Architecture architecture;
  private final int variables;
  private final List<Role> blocks = new ArrayList<>();
  private List<Step> steps = new ArrayList<>();
  private final Deque<Integer> idle = new ArrayDeque<>();
  private final Map<Integer, Integer> occupied = new HashMap<>();
  private final @Nullable Hyperedges[] edges;
  private int scratch = -1;
  private int slots;
  private long written;

  public StepWriter(int side, int variables) {
    this(side, variables, Long.MAX_VALUE, null);
  }

  /** With a sink, the top-level steps and those of the routines go there and are not kept. */
  public StepWriter(int side, int variables, long maxSteps, Strategy.@Nullable Sink sink) {
    this.sink = sink;
    this.side = side;
    edges = new Hyperedges[side * (side + 1)];
    this.variables = variables;
    this.slots = variables;
    this.maxSteps = maxSteps;
  }

  public void add(Step step) {
    spend(step.site());
    if (sink != null && asides == 0) {
      sink.step(step);
    } else {
      steps.add(step);
    }
  }

  /** Returns the routine's number. */
  public int routine(List<Step> body) {
    routines.add(sink == null ? body : List.of());
    if (sink != null) {
      sink.routine(body);
    }
    return routines.size() - 1;
  }

  public void spend(Site site) {
    if ((written & 0xfff) == 0) {
      Cancellation.check();
    }
    if (++written > maxSteps) {
      throw new LimitException(
          site.line(),
          "the schedule grows beyond " + maxSteps + " steps: raise " + Program.MAX_STEPS.key());
    }
  }

  /** The steps that the action adds, kept out of the schedule. */
  public List<Step> aside(Runnable action) {
    List<Step> outer = steps;
    List<Step> inner = new ArrayList<>();
    steps = inner;
    asides++;
    action.run();
    asides--;
    steps = outer;
    return inner;
  }

  public int block(Role role) {
    blocks.add(role);
    if (sink != null) {
      sink.block(role);
    }
    return blocks.size() - 1;
  }

  /** A gadget reads the scratch block out before the next gadget begins. */
  public int scratchBlock() {
    if (scratch < 0) {
      scratch = block(Role.SCRATCH);
    }
    return scratch;
  }

  /** Prepares the scratch block. */
  public int scratch(Basis basis, Site site) {
    add(new Step.Prepare(scratchBlock(), basis, site));
    return scratch;
  }

  /** A block for a routine's own use. It is counted for the whole run. */
  public int borrow() {
    return idle.isEmpty() ? block(Role.DATA) : idle.pop();
  }

  public void giveBack(int block) {
    occupied.remove(block);
    idle.push(block);
  }

  /**
   * Notes how many of a block's cells matter. A transversal gate may do what it likes to the
   * others.
   */
  public void occupy(int block, int cells) {
    occupied.put(block, cells);
  }

  public int occupied(int block) {
    return occupied.getOrDefault(block, -1);
  }

  /** A writer on which a construction can be tried, to learn its cost. */
  public StepWriter trial() {
    StepWriter trial = new StepWriter(side, slots);
    trial.blocks.addAll(blocks);
    trial.occupied.putAll(occupied);
    return trial;
  }

  /** What the steps so far cost. */
  public double cost(Strategy.Costs costs) {
    return steps.stream().mapToDouble(costs::of).sum();
  }

  /**
   * One edge: a line, and a line of a second block unless that is -1. Most GPPMs have no more, so
   * they share these.
   */
  Hyperedges edge(int line, int partner) {
    int key = line * (side + 1) + partner + 1;
    Hyperedges edge = edges[key];
    if (edge == null) {
      edge = new Hyperedges(List.of(partner < 0 ? List.of(line) : List.of(line, side + partner)));
      edges[key] = edge;
    }
    return edge;
  }

  /** Returns the slot of the first outcome. */
  public int gppm(
      Basis axis,
      List<Integer> on,
      Hyperedges shared,
      Hyperedges spanning,
      int guard,
      List<Integer> selectors,
      Site site) {
    int first = slots(shared.edges().size() * spanning.edges().size());
    add(
        new Step.Gppm(
            axis,
            on,
            axis == Basis.Z ? shared : spanning,
            axis == Basis.Z ? spanning : shared,
            first,
            guard,
            selectors,
            site));
    return first;
  }

  /** Whether the slot is one of the program's, which keeps its value when a guard is off. */
  public boolean isVariable(int slot) {
    return slot < variables;
  }

  /** Numbers that many new slots, and returns the first. */
  public int slots(int count) {
    slots += count;
    return slots - count;
  }

  /** A slot that holds the value, to guard instructions with. */
  public int guard(Expr value, Site site) {
    if (value instanceof Expr.Slot slot) {
      return slot.index();
    }
    int slot = slots(1);
    add(new Step.Assign(slot, value, site));
    return slot;
  }

  /** Reads a block out, and returns the slot of the first cell's bit. */
  public int measure(int block, Basis basis, List<Cell> cells, Site site) {
    int first = slots(cells.size());
    add(new Step.Measure(block, basis, cells, first, site));
    return first;
  }

  public void frame(Operand on, Expr condition, Site site) {
    if (!condition.equals(Expr.ZERO)) {
      add(new Step.Frame(on.block(), on.cell(), on.axis(), condition, site));
    }
  }

  /** Says that the schedule is for another machine than the paper's. */
  public void target(Architecture machine) {
    architecture = machine;
  }

  public Schedule finish(List<Output> outputs, Optional<Synthesis> synthesis) {
    return new Schedule(
        side,
        blocks,
        variables,
        slots,
        outputs,
        steps,
        routines,
        synthesis,
        architecture != null
            ? architecture
            : Architecture.blocks(side, blocks.contains(Role.STORE)));
  }
}
