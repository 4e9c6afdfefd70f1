package org.qweft.estimator.calls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * Rewrites a program's own statements, and the body of each long subroutine once. Any qubits that a
 * body gains become work qubits of its subroutine, which its callers gain in turn.
 */
public final class BodyRewriter {
  /** The change to one body. Its calls already go to the rewritten subroutines. */
  public interface Pass {
    /**
     * Returns the new statements.
     *
     * @param owner the subroutine as it was, or the {@linkplain CallGraph#root root}
     * @param work has the body's qubits declared, and gives new ones
     */
    List<Statement> rewrite(Subroutine owner, List<Statement> body, WorkQubits work);
  }

  private final Pass pass;
  private final RunLengths lengths = new RunLengths();
  private final Map<Subroutine, Subroutine> rewritten = new HashMap<>();

  private BodyRewriter(Pass pass) {
    this.pass = pass;
  }

  /** The program with these notes too. It is empty if it would have too many qubits. */
  public static Optional<Program> rewrite(
      Program program, Subroutine root, Pass pass, Supplier<List<String>> notes) {
    Subroutine top = new BodyRewriter(pass).rewrite(root, program.qubits());
    int qubits = program.qubits() + top.workQubits();
    return qubits > Program.MAX_WIDTH
        ? Optional.empty()
        : Optional.of(
            new Program(
                qubits,
                program.registers(),
                program.slots(),
                program.outputs(),
                top.body(),
                Stream.concat(program.notes().stream(), notes.get().stream()).toList(),
                Optional.empty()));
  }

  private Subroutine rewrite(Subroutine old, int width) {
    Subroutine own = rewritten.get(old);
    if (own == null) {
      WorkQubits work = new WorkQubits();
      work.declare(width);
      List<Statement> body = pass.rewrite(old, redirected(old.body(), width, work), work);
      own =
          new Subroutine(
              old.name(), body, old.parameters(), old.workQubits() + work.count() - width);
      rewritten.put(old, own);
    }
    return own;
  }

  /** All callees share the qubits that follow the body's own. */
  private List<Statement> redirected(List<Statement> body, int width, WorkQubits work) {
    List<Statement> out = new ArrayList<>(body.size());
    for (Statement statement : body) {
      if (statement instanceof Statement.Call call && isOpen(call.subroutine())) {
        Subroutine callee = rewrite(call.subroutine(), call.qubits().size());
        int end = width + callee.workQubits() - call.subroutine().workQubits();
        work.declare(Math.max(0, end - work.count()));
        List<Integer> qubits =
            Stream.concat(call.qubits().stream(), IntStream.range(width, end).boxed()).toList();
        out.add(new Statement.Call(callee, qubits, call.arguments(), call.site()));
      } else {
        out.add(Statements.withBodies(statement, inner -> redirected(inner, width, work)));
      }
    }
    return out;
  }

  private boolean isOpen(Subroutine subroutine) {
    return subroutine.known().isEmpty()
        && !subroutine.isStated()
        && lengths.of(subroutine) > RunLengths.SHORT;
  }
}
