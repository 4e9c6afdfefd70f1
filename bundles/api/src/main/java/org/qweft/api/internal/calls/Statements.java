package org.qweft.api.internal.calls;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Takes statements apart and puts them together, whatever their kind. */
public final class Statements {
  private Statements() {}

  /** The arms of a branch or the body of a loop. A call has none of its own. */
  public static List<List<Statement>> bodies(Statement statement) {
    if (statement instanceof Statement.Branch branch) {
      return List.of(branch.then(), branch.otherwise());
    } else if (statement instanceof Statement.Repeat loop) {
      return List.of(loop.body());
    }
    return statement instanceof Statement.While loop ? List.of(loop.body()) : List.of();
  }

  /** The statement with each of its {@link #bodies} changed. */
  public static Statement withBodies(Statement statement, UnaryOperator<List<Statement>> change) {
    Site site = statement.site();
    if (statement instanceof Statement.Branch branch) {
      return new Statement.Branch(
          branch.condition(), change.apply(branch.then()), change.apply(branch.otherwise()), site);
    } else if (statement instanceof Statement.Repeat loop) {
      return new Statement.Repeat(loop.passes(), change.apply(loop.body()), site);
    }
    return statement instanceof Statement.While loop
        ? new Statement.While(loop.condition(), change.apply(loop.body()), site)
        : statement;
  }

  /** Visits the statements and all in their bodies, in order, but not those of subroutines. */
  public static void forEach(List<Statement> statements, Consumer<Statement> visit) {
    for (Statement statement : statements) {
      visit.accept(statement);
      bodies(statement).forEach(body -> forEach(body, visit));
    }
  }

  /** The subroutines that the statements reach, each after all that it calls. */
  public static List<Subroutine> subroutines(List<Statement> statements) {
    Set<Subroutine> found = new LinkedHashSet<>();
    addSubroutines(statements, found);
    return List.copyOf(found);
  }

  private static void addSubroutines(List<Statement> statements, Set<Subroutine> found) {
    forEach(
        statements,
        statement -> {
          if (statement instanceof Statement.Call call && !found.contains(call.subroutine())) {
            addSubroutines(call.subroutine().body(), found);
            found.add(call.subroutine());
          }
        });
  }

  /** The qubits that the statement names itself, without those in its bodies. */
  public static List<Integer> qubits(Statement statement) {
    if (statement instanceof Statement.Apply apply) {
      return apply.qubits();
    } else if (statement instanceof Statement.Call call) {
      return call.qubits();
    } else if (statement instanceof Statement.Phase phase) {
      return List.of(phase.qubit());
    } else if (statement instanceof Statement.Measure measure) {
      return List.of(measure.qubit());
    }
    return statement instanceof Statement.Reset reset ? List.of(reset.qubit()) : List.of();
  }

  /** The values that the statement reads itself. */
  public static List<Expr> values(Statement statement) {
    if (statement instanceof Statement.Call call) {
      return call.arguments();
    } else if (statement instanceof Statement.Phase phase) {
      return List.of(phase.angle());
    } else if (statement instanceof Statement.Assign assign) {
      return List.of(assign.value());
    } else if (statement instanceof Statement.Branch branch) {
      return List.of(branch.condition());
    }
    return statement instanceof Statement.While loop ? List.of(loop.condition()) : List.of();
  }

  /** The slot that a measurement or an assignment writes, and else -1. */
  public static int written(Statement statement) {
    if (statement instanceof Statement.Measure measure) {
      return measure.slot();
    }
    return statement instanceof Statement.Assign assign ? assign.slot() : -1;
  }

  /** The statements on other qubits. */
  public static List<Statement> on(List<Statement> statements, IntUnaryOperator to) {
    List<Statement> all = new ArrayList<>(statements.size());
    statements.forEach(statement -> all.add(on(statement, to)));
    return all;
  }

  /** The statement on other qubits. */
  public static Statement on(Statement statement, IntUnaryOperator to) {
    Site site = statement.site();
    if (statement instanceof Statement.Apply apply) {
      return new Statement.Apply(apply.gate(), mapped(apply.qubits(), to), site);
    } else if (statement instanceof Statement.Phase phase) {
      return new Statement.Phase(to.applyAsInt(phase.qubit()), phase.angle(), site);
    } else if (statement instanceof Statement.Measure measure) {
      return new Statement.Measure(to.applyAsInt(measure.qubit()), measure.slot(), site);
    } else if (statement instanceof Statement.Reset reset) {
      return new Statement.Reset(to.applyAsInt(reset.qubit()), site);
    } else if (statement instanceof Statement.Call call) {
      return call.on(mapped(call.qubits(), to));
    }
    return withBodies(statement, body -> on(body, to));
  }

  /** The other qubit for each of these. */
  public static List<Integer> mapped(List<Integer> qubits, IntUnaryOperator to) {
    Integer[] others = new Integer[qubits.size()];
    for (int i = 0; i < others.length; i++) {
      others[i] = to.applyAsInt(qubits.get(i));
    }
    return List.of(others);
  }

  /** The statement with other {@link #values}. Its bodies stay as they are. */
  public static Statement withValues(Statement statement, UnaryOperator<Expr> change) {
    Site site = statement.site();
    if (statement instanceof Statement.Call call && !call.arguments().isEmpty()) {
      return new Statement.Call(
          call.subroutine(), call.qubits(), call.arguments().stream().map(change).toList(), site);
    } else if (statement instanceof Statement.Phase phase) {
      return new Statement.Phase(phase.qubit(), change.apply(phase.angle()), site);
    } else if (statement instanceof Statement.Assign assign) {
      return new Statement.Assign(assign.slot(), change.apply(assign.value()), site);
    } else if (statement instanceof Statement.Branch branch) {
      return new Statement.Branch(
          change.apply(branch.condition()), branch.then(), branch.otherwise(), site);
    }
    return statement instanceof Statement.While loop
        ? new Statement.While(change.apply(loop.condition()), loop.body(), site)
        : statement;
  }

  /** The statements with other slots, which they read and write in place of their own. */
  public static List<Statement> withSlots(List<Statement> statements, IntUnaryOperator to) {
    List<Statement> all = new ArrayList<>(statements.size());
    for (Statement statement : statements) {
      Statement own =
          withValues(statement, value -> value.with(slot -> new Expr.Slot(to.applyAsInt(slot))));
      if (own instanceof Statement.Measure measure) {
        own = new Statement.Measure(measure.qubit(), to.applyAsInt(measure.slot()), own.site());
      } else if (own instanceof Statement.Assign assign) {
        own = new Statement.Assign(to.applyAsInt(assign.slot()), assign.value(), own.site());
      }
      all.add(withBodies(own, body -> withSlots(body, to)));
    }
    return all;
  }
}
