package org.qweft.api.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.LimitException;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Routine;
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
        inverse =
            new Subroutine(
                own.name(),
                subtraction(call).orElseGet(() -> of(own.body())),
                own.parameters(),
                own.workQubits());
        inverted.put(call.subroutine(), inverse);
      }
      return new Statement.Call(inverse, call.qubits(), call.arguments(), site);
    }
    throw new LimitException(
        site.line(), "a gate that measures, or computes with measured values, cannot be inverted");
  }

  /**
   * An addition between two complements of its sum undoes it, and keeps each machine's own adder.
   */
  private static Optional<List<Statement>> subtraction(Statement.Call call) {
    return call.subroutine()
        .known()
        .filter(known -> known.routine() == Routine.ADD || known.routine() == Routine.HALF_ADD)
        .map(
            known -> {
              List<Statement> flips =
                  IntStream.range(known.width(), 2 * known.width())
                      .<Statement>mapToObj(
                          bit -> new Statement.Apply(Gate.X, List.of(bit), call.site()))
                      .toList();
              Statement addition =
                  call.on(IntStream.range(0, call.qubits().size()).boxed().toList());
              return Stream.of(flips, List.of(addition), flips).flatMap(List::stream).toList();
            });
  }
}
