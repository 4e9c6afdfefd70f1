package org.qweft.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Expr;

/**
 * Foresees the passes of a loop such as {@code while (i < n) { ...; i += 1; }}. Such a loop is
 * unrolled, and running into the limit on steps pass by pass would take half a minute.
 */
final class CounterLoop {
  private CounterLoop() {}

  /**
   * The steps that the loop takes at least, or 0 if it has another form. The body must call no def,
   * since a def can change the counter.
   */
  static long leastSteps(Clause.While loop, Scope scope) {
    if (!(loop.condition() instanceof Term.Binary test)
        || !(test.left() instanceof Term.Name counter)
        || !List.of("<", "<=", ">", ">=", "!=").contains(test.sign())) {
      return 0;
    }
    List<Clause> disturbing =
        Syntax.nested(loop.body())
            .filter(
                clause ->
                    clause instanceof Clause.Jump
                        || clause instanceof Clause.Alias
                        || writes(clause, counter)
                        || writes(clause, test.right()))
            .toList();
    if (disturbing.size() != 1
        || !(disturbing.get(0) instanceof Clause.Assign update)
        || !(update.target() instanceof Term.Name && writes(update, counter))
        || !loop.body().contains(update)) {
      return 0;
    }
    Optional<BigInteger> first = integer(counter, scope);
    Optional<BigInteger> end = integer(test.right(), scope);
    BigInteger step = step(update, counter);
    boolean approaches =
        test.sign().equals("!=") || step.signum() == (test.sign().startsWith("<") ? 1 : -1);
    if (first.isEmpty() || end.isEmpty() || step.signum() == 0 || !approaches) {
      return 0;
    }
    double passes = end.get().subtract(first.get()).divide(step).doubleValue();
    return (long) (Math.max(0, passes) * (1 + loop.body().size()));
  }

  /** The steps that each pass of an unrolled loop takes at least, or 0 if a jump may end it. */
  static int leastStepsOfPass(List<Clause> body) {
    return Syntax.nested(body).anyMatch(Clause.Jump.class::isInstance) ? 0 : 1 + body.size();
  }

  /** What {@code i += 2} or {@code i = i - 1} adds to the counter, and 0 for any other update. */
  private static BigInteger step(Clause.Assign update, Term counter) {
    String sign = update.sign();
    Term amount = update.value();
    if (sign.isEmpty()
        && amount instanceof Term.Binary sum
        && sum.left() instanceof Term.Name
        && sum.left().at().is(counter.at().text())) {
      sign = sum.sign();
      amount = sum.right();
    }
    if (amount instanceof Term.Literal literal && literal.value() instanceof BigInteger size) {
      return sign.equals("+") ? size : sign.equals("-") ? size.negate() : BigInteger.ZERO;
    }
    return BigInteger.ZERO;
  }

  private static boolean writes(Clause clause, Term variable) {
    Term target = clause instanceof Clause.Assign assign ? assign.target() : null;
    while (target instanceof Term.Index index) {
      target = index.base();
    }
    String name = variable.at().text();
    return target != null
        ? target.at().is(name)
        : clause instanceof Clause.Declare && clause.at().is(name);
  }

  /** The value of a literal, or of a variable that is known now. */
  private static Optional<BigInteger> integer(Term term, Scope scope) {
    Number value = term instanceof Term.Literal literal ? literal.value() : null;
    if (term instanceof Term.Name
        && scope.find(term.at().text()) instanceof Value.Scalar scalar
        && scalar.type().isInteger()
        && scalar.store().state.known() instanceof Expr.Constant constant) {
      value = constant.value();
    }
    return value instanceof BigInteger whole ? Optional.of(whole) : Optional.empty();
  }
}
