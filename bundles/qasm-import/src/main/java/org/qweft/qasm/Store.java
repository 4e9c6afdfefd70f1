package org.qweft.qasm;

import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Expr;

/** One classical value: known while the program is read, or else in a slot at run time. */
final class Store {
  /**
   * What is known of a variable.
   *
   * @param known its value, or null if only the slot has it
   * @param saved whether the slot holds its value
   */
  record State(@Nullable Expr known, boolean saved) {
    static final State UNKNOWN = new State(null, true);
  }

  final int slot;
  State state;
  boolean wasRead;

  Store(int slot, State state) {
    this.slot = slot;
    this.state = state;
  }

  /** A value that cannot be assigned to. */
  static Store fixed(Expr value) {
    return new Store(-1, new State(value, false));
  }

  Expr read() {
    wasRead = true;
    return state.known() != null ? state.known() : new Expr.Slot(slot);
  }
}
