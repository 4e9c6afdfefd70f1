package org.qweft.compiler.ir;

import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.schedule.Step;

/** Logic on slots that hold 0 or 1. */
public final class Bits {
  private Bits() {}

  public static Expr of(int slot) {
    return new Expr.Slot(slot);
  }

  public static Expr xor(Expr a, Expr b) {
    return Expr.of(Operator.XOR, a, b);
  }

  public static Expr and(Expr a, Expr b) {
    return a.equals(Expr.ONE) ? b : b.equals(Expr.ONE) ? a : Expr.of(Operator.AND, a, b);
  }

  public static Expr not(Expr a) {
    return Expr.of(Operator.NOT, a);
  }

  /** The bit where the guard is on, and 0 elsewhere. */
  public static Expr guarded(int guard, Expr bit) {
    return guard == Step.ALWAYS ? bit : and(of(guard), bit);
  }

  /** What a slot holds after a guarded assignment. */
  public static Expr update(int guard, Expr value, int slot) {
    return guard == Step.ALWAYS ? value : Expr.of(Operator.SELECT, of(guard), value, of(slot));
  }
}
