package org.qweft.estimator.calls;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Who calls whom, and how often. Both arms of a branch count. */
public final class CallGraph {
  private final BigInteger loopPasses;
  private final Map<Subroutine, Map<Subroutine, BigInteger>> callees = new HashMap<>();
  private final Map<Subroutine, BigInteger> runs = new LinkedHashMap<>();
  private final Subroutine root;

  /** A loop that ends on an outcome counts {@code loopPasses} times. */
  public CallGraph(Program program, int loopPasses) {
    this.loopPasses = BigInteger.valueOf(loopPasses);
    root = new Subroutine("", program.body());
    List<Subroutine> all = new ArrayList<>(Statements.subroutines(program.body()));
    all.add(root);
    Collections.reverse(all);
    runs.put(root, BigInteger.ONE);
    for (Subroutine caller : all) {
      Map<Subroutine, BigInteger> own = new LinkedHashMap<>();
      forEach(
          caller,
          (statement, times) -> {
            if (statement instanceof Statement.Call call) {
              own.merge(call.subroutine(), times, BigInteger::add);
            }
          });
      callees.put(caller, own);
      own.forEach(
          (callee, times) -> runs.merge(callee, times.multiply(runs(caller)), BigInteger::add));
    }
  }

  /** The program's own statements, as a subroutine that runs once. */
  public Subroutine root() {
    return root;
  }

  /** All that the program reaches, and the root. */
  public Set<Subroutine> subroutines() {
    return runs.keySet();
  }

  /** How often the subroutine runs in all. */
  public BigInteger runs(Subroutine subroutine) {
    return runs.getOrDefault(subroutine, BigInteger.ZERO);
  }

  /** How often one run of the subroutine calls each other one itself. */
  public Map<Subroutine, BigInteger> callees(Subroutine subroutine) {
    return callees.getOrDefault(subroutine, Map.of());
  }

  /** Visits the subroutine's own statements, each with how often one run executes it. */
  public void forEach(Subroutine subroutine, BiConsumer<Statement, BigInteger> visit) {
    forEach(subroutine.body(), BigInteger.ONE, visit);
  }

  private void forEach(
      List<Statement> body, BigInteger times, BiConsumer<Statement, BigInteger> visit) {
    for (Statement statement : body) {
      visit.accept(statement, times);
      for (List<Statement> inner : Statements.bodies(statement)) {
        BigInteger passes =
            statement instanceof Statement.Repeat loop
                ? loop.passes()
                : statement instanceof Statement.While ? loopPasses : BigInteger.ONE;
        forEach(inner, times.multiply(passes), visit);
      }
    }
  }
}
