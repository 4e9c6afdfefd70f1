package org.qweft.host.internal.engine;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * How many gates of each kind one run of a program executes, over all outcomes of its measurements.
 * An SDK's plugin compares these to tell whether two exports are the same program.
 */
public final class GateRanges {
  /** A loop that ends on an outcome may execute {@link Double#MAX_VALUE} gates. */
  public record Range(double least, double most) {
    private static final Range NONE = new Range(0, 0);

    private Range plus(Range other) {
      return new Range(least + other.least, most + other.most).times(1, 1);
    }

    private Range times(double fewest, double greatest) {
      return new Range(
          Math.min(Double.MAX_VALUE, least * fewest), Math.min(Double.MAX_VALUE, most * greatest));
    }
  }

  private final IdentityHashMap<Subroutine, Map<String, Range>> known = new IdentityHashMap<>();

  private GateRanges() {}

  /** By the gate's name, or T, S, rotation, measurement or reset; and the declared qubits. */
  public static Map<String, Range> of(Program program) {
    Map<String, Range> all = new GateRanges().of(program.body());
    int qubits = program.registers().stream().mapToInt(Register::size).sum();
    all.put("qubits", new Range(qubits, qubits));
    return all;
  }

  private Map<String, Range> of(List<Statement> body) {
    Map<String, Range> sums = new TreeMap<>();
    body.forEach(statement -> of(statement).forEach((kind, n) -> sums.merge(kind, n, Range::plus)));
    return sums;
  }

  private Map<String, Range> of(Statement statement) {
    if (statement instanceof Statement.Call call) {
      if (!known.containsKey(call.subroutine())) {
        known.put(call.subroutine(), of(call.subroutine().body()));
      }
      return known.getOrDefault(call.subroutine(), Map.of());
    } else if (statement instanceof Statement.Repeat loop) {
      double passes = Math.min(Double.MAX_VALUE, loop.passes().doubleValue());
      return repeated(loop.body(), passes, passes);
    } else if (statement instanceof Statement.While loop) {
      return repeated(loop.body(), 0, Double.MAX_VALUE);
    } else if (statement instanceof Statement.Branch branch) {
      Map<String, Range> then = of(branch.then());
      Map<String, Range> either = of(branch.otherwise());
      then.keySet().forEach(kind -> either.putIfAbsent(kind, Range.NONE));
      either.replaceAll(
          (kind, b) -> {
            Range a = then.getOrDefault(kind, Range.NONE);
            return new Range(Math.min(a.least(), b.least()), Math.max(a.most(), b.most()));
          });
      return either;
    }
    return statement instanceof Statement.Assign
        ? Map.of()
        : Map.of(kind(statement), new Range(1, 1));
  }

  private Map<String, Range> repeated(List<Statement> body, double fewest, double greatest) {
    Map<String, Range> all = of(body);
    all.replaceAll((kind, once) -> once.times(fewest, greatest));
    return all;
  }

  private static String kind(Statement statement) {
    if (statement instanceof Statement.Apply apply) {
      return apply.gate().name();
    } else if (statement instanceof Statement.Phase phase) {
      OptionalInt eighths = phase.eighths();
      return eighths.isEmpty() ? "rotation" : eighths.getAsInt() % 2 == 1 ? "T" : "S";
    }
    return statement instanceof Statement.Measure ? "measurement" : "reset";
  }
}
