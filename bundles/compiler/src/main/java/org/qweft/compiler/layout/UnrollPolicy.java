package org.qweft.compiler.layout;

import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Decides what is unrolled and what stays a loop, a routine or a branch. */
public final class UnrollPolicy {

  private static final long SHORT_PROGRAM = 5000;
  private static final long ENDLESS = 1L << 40;

  private final IdentityHashMap<Subroutine, Long> sizes = new IdentityHashMap<>();
  private final IdentityHashMap<Subroutine, Integer> callers = new IdentityHashMap<>();
  private final long limit;

  public UnrollPolicy(Program program) {
    countCallers(program.body());
    limit = of(program.body()) <= SHORT_PROGRAM ? SHORT_PROGRAM : RunLengths.SHORT;
  }

  public boolean unrolls(Statement statement) {
    return of(statement) <= limit;
  }

  /** The paper's routines have too few gates for each operand to repay a call. */
  public boolean inlines(Subroutine subroutine) {
    return of(subroutine) <= limit
        || subroutine.known().isPresent()
        || callers.getOrDefault(subroutine, 0) == 1;
  }

  /**
   * How many passes of a loop go into one pass of the schedule's. A multiple of the side uses up
   * whole batches of magic states.
   */
  public int passesTogether(Statement.Repeat loop, int side) {
    long size = of(loop.body());
    return size <= 4 ? 2 * side : size * side <= 4 * RunLengths.SHORT ? side : 1;
  }

  /** Whether the statements need no instruction. */
  public static boolean isFree(List<Statement> statements) {
    return statements.stream()
        .allMatch(
            statement ->
                statement instanceof Statement.Assign
                    || (statement instanceof Statement.Apply apply
                        && EnumSet.of(Gate.X, Gate.Y, Gate.Z, Gate.BARRIER, Gate.MINUS)
                            .contains(apply.gate()))
                    || (statement instanceof Statement.Branch branch
                        && isFree(branch.then())
                        && isFree(branch.otherwise())));
  }

  private long of(List<Statement> statements) {
    long size = 0;
    for (Statement statement : statements) {
      size = Math.min(ENDLESS, size + of(statement));
    }
    return size;
  }

  private long of(Subroutine subroutine) {
    Long size = sizes.get(subroutine);
    if (size == null) {
      size = Math.max(1, of(subroutine.body()));
      sizes.put(subroutine, size);
    }
    return size;
  }

  private long of(Statement statement) {
    if (statement instanceof Statement.Call call) {
      return of(call.subroutine());
    } else if (statement instanceof Statement.Repeat loop) {
      return (long)
          Math.min((double) ENDLESS, loop.passes().doubleValue() * Math.max(1, of(loop.body())));
    } else if (statement instanceof Statement.Branch branch) {
      return 1 + of(branch.then()) + of(branch.otherwise());
    }
    return statement instanceof Statement.While ? ENDLESS : 1;
  }

  private void countCallers(List<Statement> statements) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Call call
          && callers.merge(call.subroutine(), 1, Integer::sum) == 1) {
        countCallers(call.subroutine().body());
      } else if (statement instanceof Statement.Repeat loop) {
        countCallers(loop.body());
      } else if (statement instanceof Statement.While loop) {
        countCallers(loop.body());
      } else if (statement instanceof Statement.Branch branch) {
        countCallers(branch.then());
        countCallers(branch.otherwise());
      }
    }
  }
}
