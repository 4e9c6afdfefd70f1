package org.qweft.api.internal;

import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;

/** One classical value: known while the program is read, or else in a slot at run time. */
public final class Store {
  /**
   * What is known of a variable.
   *
   * @param known its value, or null if only the slot has it
   * @param saved whether the slot holds its value
   */
  public record State(@Nullable Expr known, boolean saved) {
    static final State UNKNOWN = new State(null, true);
  }

  public final int slot;
  public State state;
  public boolean wasRead;

  final long born;

  Store(int slot, long born, State state) {
    this.born = born;
    this.slot = slot;
    this.state = state;
  }

  /** A value that cannot be assigned to. */
  public static Store fixed(Expr value) {
    return new Store(-1, 0, new State(value, false));
  }

  public Expr read() {
    wasRead = true;
    return state.known() != null ? state.known() : new Expr.Slot(slot);
  }
}
