package org.qweft.api.internal.calls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/**
 * Rewrites a schedule's classical steps for a test in which the angle of each T gate is doubled: an
 * S state stands in for the T state, and a Z for its correction. The instructions stay as they are,
 * but for the slots that guard them. The steps must come in order.
 */
public final class Doubling {
  private static final Cell CELL = new Cell(0, 0);

  private final Schedule schedule;
  private final Expr test;
  private final IntSupplier newSlot;

  /**
   * The patches that hold a T state on its way into a gate, and those that are correction patches.
   */
  private final Set<Integer> states = new HashSet<>();

  private final Set<Integer> corrections = new HashSet<>();

  /** For a slot that may guard a correction, that of the T state's outcome. */
  private final Map<Integer, Integer> outcomes = new HashMap<>();

  /** The guards that the latest marks have named. */
  private final Set<Integer> marked = new TreeSet<>();

  /** The rewritten steps do what the old ones did if {@code test} is 0. */
  public Doubling(Schedule schedule, Expr test, IntSupplier newSlot) {
    this.schedule = schedule;
    this.test = test;
    this.newSlot = newSlot;
  }

  /**
   * The condition of a frame that never applies. On blocks a correction is a whole gadget, so the
   * compiler marks with such a frame the Z that would stand in for it, and names its guard.
   */
  public static Expr mark(int guard) {
    return new Expr.Operation(Operator.AND, List.of(new Expr.Slot(guard), Expr.ZERO));
  }

  /** Whether the frame has such a condition. */
  public static boolean isMark(Step.Frame frame) {
    return frame.condition() instanceof Expr.Operation operation
        && operation.operands().size() == 2
        && operation.operands().get(0) instanceof Expr.Slot guard
        && operation.equals(mark(guard.index()));
  }

  /** The steps that take this one's place. */
  public List<Step> of(Step step) {
    Site site = step.site();
    if (step instanceof Step.Frame frame && isMark(frame)) {
      Expr.Slot guard = (Expr.Slot) ((Expr.Operation) frame.condition()).operands().get(0);
      marked.add(guard.index());
      return List.of(
          new Step.Frame(
              frame.block(), frame.cell(), frame.basis(), inTest(guard, Expr.ZERO), site));
    }
    List<Step> steps = new ArrayList<>();
    marked.forEach(guard -> steps.add(offInTest(guard, guard, site)));
    marked.clear();
    steps.addAll(schedule.architecture().computesOnPatches() ? onPatches(step) : List.of(step));
    return steps;
  }

  private List<Step> onPatches(Step step) {
    Site site = step.site();
    if (step instanceof Step.Supply supply && supply.state() == MagicState.T) {
      if (supply.isCorrected()) {
        corrections.add(supply.blocks().get(1));
      } else if (schedule.blocks().get(supply.blocks().get(0)) == Role.SCRATCH) {
        states.add(supply.blocks().get(0));
      }
    } else if (step instanceof Step.Assign assign) {
      assign
          .value()
          .forEachSlot(
              slot -> {
                if (Objects.equals(outcomes.get(slot), slot)) {
                  outcomes.put(assign.slot(), slot);
                }
              });
    } else if (step instanceof Step.Measure measure && states.remove(measure.block())) {
      outcomes.put(measure.firstOutcome(), measure.firstOutcome());
    } else if (step instanceof Step.Measure measure
        && corrections.remove(measure.block())
        && measure.isDecision()) {
      // Read in X the patch applies no S, and the frame that follows it has the Z already.
      int off = newSlot.getAsInt();
      return List.of(
          offInTest(off, measure.selector(), site),
          new Step.Measure(
              measure.block(),
              measure.basis(),
              measure.cells(),
              measure.firstOutcome(),
              off,
              site));
    } else if (step instanceof Step.QuarterTurn turn && outcomes.containsKey(turn.guard())) {
      // The inverse of T is corrected after the outcome 0, and then has a Z in its frame already.
      Expr both =
          Expr.of(
              Operator.SELECT,
              new Expr.Slot(turn.guard()),
              new Expr.Slot(outcomes.get(turn.guard())),
              Expr.ZERO);
      int off = newSlot.getAsInt();
      return List.of(
          offInTest(off, turn.guard(), site),
          new Step.QuarterTurn(turn.block(), turn.basis(), off, site),
          new Step.Frame(turn.block(), CELL, turn.basis(), inTest(both, Expr.ZERO), site));
    }
    return List.of(step);
  }

  /** Gives the slot the value of a guard, but 0 in a test. */
  public Step.Assign offInTest(int slot, int guard, Site site) {
    return new Step.Assign(slot, inTest(Expr.ZERO, new Expr.Slot(guard)), site);
  }

  private Expr inTest(Expr then, Expr otherwise) {
    return Expr.of(Operator.SELECT, test, then, otherwise);
  }
}
