package org.qweft.api.internal.calls;

import java.util.IdentityHashMap;
import java.util.List;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * How many gates statements run, with their loops and calls expanded. Both arms of a branch count,
 * and a loop that ends on an outcome counts once.
 */
public final class RunLengths {
  /** A loop or a routine begins and ends with a barrier, which a body this short cannot repay. */
  public static final int SHORT = 256;

  private final IdentityHashMap<List<Statement>, Double> known = new IdentityHashMap<>();

  /** What a single gate under a condition counts as, with its condition. */
  private final double conditional;

  public RunLengths() {
    this(2);
  }

  private RunLengths(double conditional) {
    this.conditional = conditional;
  }

  /**
   * Counts <em>work</em>, which is nearer to time. The gates that data turns on count for little,
   * since a lookup runs hundreds of them at once.
   */
  public static RunLengths ofWork() {
    return new RunLengths(0.25);
  }

  public double of(List<Statement> statements) {
    double sum = 0;
    for (Statement statement : statements) {
      sum += of(statement);
    }
    return sum;
  }

  public double of(Subroutine subroutine) {
    return remembered(subroutine.body());
  }

  /** It is above 0, unless the statement is a loop with no pass. */
  public double of(Statement statement) {
    if (statement instanceof Statement.Call call) {
      return of(call.subroutine());
    } else if (statement instanceof Statement.Repeat loop) {
      return Math.min(Double.MAX_VALUE, loop.passes().doubleValue() * remembered(loop.body()));
    }
    double sum = 1;
    for (List<Statement> body : Statements.bodies(statement)) {
      sum += of(body);
    }
    return statement instanceof Statement.Branch && sum == 2 ? conditional : sum;
  }

  private double remembered(List<Statement> body) {
    Double length = known.get(body);
    if (length == null) {
      length = Math.min(Double.MAX_VALUE, Math.max(1, of(body)));
      known.put(body, length);
    }
    return length;
  }
}
