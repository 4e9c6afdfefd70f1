package org.qweft.api.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Inverts the statements of a gate. Each subroutine is inverted once. */
public final class Inverses {
  private final IdentityHashMap<Subroutine, Subroutine> inverted = new IdentityHashMap<>();

  public List<Statement> of(List<Statement> statements) {
    List<Statement> inverse = new ArrayList<>(statements.stream().map(this::of).toList());
    Collections.reverse(inverse);
    return inverse;
  }

  private Statement of(Statement statement) {
    Site site = statement.site();
    if (statement instanceof Statement.Apply apply) {
      return new Statement.Apply(apply.gate().inverse(), apply.qubits(), site);
    } else if (statement instanceof Statement.Phase phase) {
      return new Statement.Phase(
          phase.qubit(), Expr.of(Operator.MULTIPLY, phase.angle(), Expr.real(-1)), site);
    } else if (statement instanceof Statement.Repeat repeat) {
      return new Statement.Repeat(repeat.passes(), of(repeat.body()), site);
    } else if (statement instanceof Statement.Branch branch) {
      // No gate writes a slot, so the condition is the same on the way back.
      return Statements.withBodies(branch, this::of);
    } else if (statement instanceof Statement.Call call && call.subroutine().isStated()) {
      return call;
    } else if (statement instanceof Statement.Call call) {
      Subroutine inverse = inverted.get(call.subroutine());
      if (inverse == null) {
        Subroutine own = call.subroutine();
        inverse = new Subroutine(own.name(), of(own.body()), own.parameters(), own.workQubits());
        inverted.put(call.subroutine(), inverse);
      }
      return new Statement.Call(inverse, call.qubits(), call.arguments(), site);
    }
    throw new LimitException(
        site.line(), "a gate that measures, or computes with measured values, cannot be inverted");
  }
}
