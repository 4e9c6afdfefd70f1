package org.qweft.api.internal.calls;

import java.util.List;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/**
 * The classical side of one gate through a magic port (Gidney and Fowler, arXiv:1905.08916). The
 * state's correction patches are numbered as a factory gives them: a T state has one, and patches i
 * and 3 + i of a CCZ state are the pair that leaves out part i. Each is read in Z if the outcome of
 * its own part was 1, and else in X.
 */
public final class PortLogic {
  private PortLogic() {}

  /**
   * Whether a part's operand needs a Pauli about its axis.
   *
   * @param joined each part's product with its operand
   * @param read the correction patches' bits
   */
  public static Expr flip(int part, List<Expr> joined, List<Expr> read) {
    if (joined.size() == 1) {
      return Expr.of(Operator.XOR, read.get(0), joined.get(0));
    }
    int next = (part + 1) % 3;
    int last = (part + 2) % 3;
    // Read in X a patch speaks for the part that it is coupled to, and read in Z for its partner's.
    return Expr.of(
        Operator.XOR,
        Expr.of(Operator.AND, joined.get(next), joined.get(last)),
        Expr.of(
            Operator.XOR,
            Expr.of(Operator.SELECT, joined.get(last), read.get(3 + last), read.get(last)),
            Expr.of(Operator.SELECT, joined.get(next), read.get(next), read.get(3 + next))));
  }
}
