package org.qweft.compiler;

import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;

/** A gate on cells, before it becomes instructions. */
sealed interface Op {
  List<Operand> operands();

  Site site();

  /** A Pauli in the frame. It takes no time. */
  record Pauli(Operand on, Expr condition, Site site) implements Op {
    @Override
    public List<Operand> operands() {
      return List.of(on);
    }
  }

  /** A classical assignment. It takes no time. */
  record Assign(int slot, Expr value, Site site) implements Op {
    @Override
    public List<Operand> operands() {
      return List.of();
    }
  }

  /** An op that needs instructions, and that a guard can turn off. */
  sealed interface Guarded extends Op {
    int guard();
  }

  /** A phase of so many eighths of a turn: odd for T, 2 and 6 for S. */
  record Turn(Operand on, int eighths, int guard, Site site) implements Guarded {
    @Override
    public List<Operand> operands() {
      return List.of(on);
    }
  }

  record Rotate(Operand on, Expr angle, int guard, Site site) implements Guarded {
    @Override
    public List<Operand> operands() {
      return List.of(on);
    }
  }

  /** A sign of -1 where every operand is -1: CZ and CNOT on two operands, CCZ on three. */
  record Couple(List<Operand> operands, int guard, Site site) implements Guarded {}

  /** A GHZ state on fresh cells. */
  record Ghz(GhzPlan plan, List<Operand> operands, Site site) implements Guarded {
    @Override
    public int guard() {
      return Step.ALWAYS;
    }
  }

  record Measure(Operand on, int slot, int guard, Site site) implements Guarded {
    @Override
    public List<Operand> operands() {
      return List.of(on);
    }
  }
}
