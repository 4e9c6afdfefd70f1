package org.qweft.estimator.sample;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * Counts the gates that must be compiled, by the kinds that differ most in cost. A loop's body
 * counts once, and a subroutine's at each call.
 */
final class GateMix {
  /** The places of the counts. The first is that of all gates. */
  static final int ALL = 0;

  private static final int ROTATION = 1;
  private static final int T = 2;
  private static final int TOFFOLI = 3;
  private static final int ENTANGLING = 4;
  static final int KINDS = 5;

  private final IdentityHashMap<Subroutine, double[]> known = new IdentityHashMap<>();

  private final RunLengths lengths = new RunLengths();

  double[] of(List<Statement> statements) {
    double[] sums = new double[KINDS];
    statements.forEach(statement -> add(statement, sums));
    return sums;
  }

  double gates(List<Statement> statements) {
    return of(statements)[ALL];
  }

  /** As {@link #gates}, but a long subroutine counts once, and each call of it as its operands. */
  double compiled(List<Statement> statements) {
    List<Subroutine> kept =
        Statements.subroutines(statements).stream().filter(this::isKept).toList();
    if (kept.isEmpty()) {
      return gates(statements);
    }
    double[] sum = {0};
    Consumer<Statement> count =
        own ->
            sum[0] +=
                !(own instanceof Statement.Call call)
                    ? 1
                    : isKept(call.subroutine()) ? call.qubits().size() : gates(List.of(call));
    Statements.forEach(statements, count);
    kept.forEach(own -> Statements.forEach(own.body(), count));
    return sum[0];
  }

  /** Whether the statements call a subroutine that is compiled once for all its calls. */
  boolean keepsCalls(List<Statement> statements) {
    return Statements.subroutines(statements).stream().anyMatch(this::isKept);
  }

  private boolean isKept(Subroutine subroutine) {
    return subroutine.known().isEmpty() && lengths.of(subroutine) > RunLengths.SHORT;
  }

  private void add(Statement statement, double[] sums) {
    if (statement instanceof Statement.Call call) {
      double[] body = known.get(call.subroutine());
      if (body == null) {
        body = of(call.subroutine().body());
        body[ALL] = Math.max(1, body[ALL]);
        known.put(call.subroutine(), body);
      }
      for (int kind = 0; kind < KINDS; kind++) {
        sums[kind] += body[kind];
      }
    } else if (statement instanceof Statement.Repeat loop) {
      addLoop(loop.body(), sums);
    } else if (statement instanceof Statement.While loop) {
      addLoop(loop.body(), sums);
    } else if (statement instanceof Statement.Branch branch) {
      sums[ALL]++;
      branch.then().forEach(own -> add(own, sums));
      branch.otherwise().forEach(own -> add(own, sums));
    } else {
      sums[ALL]++;
      int kind = kind(statement);
      sums[kind] += kind == ALL ? 0 : 1;
    }
  }

  /** Every statement counts as at least one gate, so that a sample is never scaled by 1/0. */
  private void addLoop(List<Statement> body, double[] sums) {
    sums[ALL] += body.isEmpty() ? 1 : 0;
    body.forEach(statement -> add(statement, sums));
  }

  private static int kind(Statement statement) {
    if (statement instanceof Statement.Phase phase) {
      OptionalInt eighths = phase.eighths();
      return eighths.isEmpty() ? ROTATION : eighths.getAsInt() % 2 == 1 ? T : ALL;
    }
    if (statement instanceof Statement.Apply apply && apply.gate().arity() > 1) {
      return apply.gate() == Gate.CCZ || apply.gate() == Gate.AND ? TOFFOLI : ENTANGLING;
    }
    return ALL;
  }
}
