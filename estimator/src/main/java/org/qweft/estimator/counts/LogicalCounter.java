package org.qweft.estimator.counts;

import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalInt;
import org.qweft.api.program.Gate;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/** Counts a program as written. A loop or a subroutine is read once, however often it runs. */
public final class LogicalCounter {
  private static final int T = 0;
  private static final int CCZ = 1;
  private static final int ROTATIONS = 2;
  private static final int MEASUREMENTS = 3;

  private final IdentityHashMap<Subroutine, BigInteger[]> known = new IdentityHashMap<>();
  private final BigInteger loopPasses;

  /** A loop that ends on an outcome counts {@code loopPasses} times. */
  public LogicalCounter(int loopPasses) {
    this.loopPasses = BigInteger.valueOf(loopPasses);
  }

  public static LogicalCounts count(Program program, int loopPasses) {
    BigInteger[] counts = new LogicalCounter(loopPasses).count(program.body());
    BigInteger depth =
        counts[ROTATIONS].signum() == 0 ? BigInteger.ZERO : RotationDepth.of(program, loopPasses);
    return new LogicalCounts(
        program.registers().stream().mapToInt(Register::size).sum(),
        counts[T],
        counts[CCZ],
        counts[ROTATIONS],
        depth,
        counts[MEASUREMENTS]);
  }

  /** The gates of the statements. The qubits and the rotations' depth are left at 0. */
  public LogicalCounts gates(List<Statement> statements) {
    BigInteger[] counts = count(statements);
    return new LogicalCounts(
        0, counts[T], counts[CCZ], counts[ROTATIONS], BigInteger.ZERO, counts[MEASUREMENTS]);
  }

  private BigInteger[] count(List<Statement> statements) {
    BigInteger[] sum = {BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO, BigInteger.ZERO};
    for (Statement statement : statements) {
      int kind = kind(statement);
      if (kind >= 0) {
        sum[kind] = sum[kind].add(BigInteger.ONE);
      } else if (statement instanceof Statement.Branch branch) {
        add(sum, count(branch.then()), BigInteger.ONE);
        add(sum, count(branch.otherwise()), BigInteger.ONE);
      } else if (statement instanceof Statement.Repeat loop) {
        add(sum, count(loop.body()), loop.passes());
      } else if (statement instanceof Statement.While loop) {
        add(sum, count(loop.body()), loopPasses);
      } else if (statement instanceof Statement.Call call) {
        BigInteger[] body = known.get(call.subroutine());
        if (body == null) {
          body = count(call.subroutine().body());
          known.put(call.subroutine(), body);
        }
        add(sum, body, BigInteger.ONE);
      }
    }
    return sum;
  }

  private static int kind(Statement statement) {
    if (statement instanceof Statement.Phase phase) {
      OptionalInt eighths = phase.eighths();
      return eighths.isEmpty() ? ROTATIONS : eighths.getAsInt() % 2 == 1 ? T : -1;
    }
    if (statement instanceof Statement.Apply apply) {
      return apply.gate() == Gate.CCZ || apply.gate() == Gate.AND ? CCZ : -1;
    }
    return statement instanceof Statement.Measure ? MEASUREMENTS : -1;
  }

  private static void add(BigInteger[] sum, BigInteger[] part, BigInteger times) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i].add(part[i].multiply(times));
    }
  }
}
