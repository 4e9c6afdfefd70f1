package org.qweft.estimator.search;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * A few stretches of a long program, on which designs are compared.
 *
 * @param scale how many times its cost the whole program has
 */
record ProgramSample(Program program, double scale) {
  private static final int STRETCHES = 4;

  /**
   * In gates, and in statements: a few of those may belong together, as a lookup and its undoing
   * do.
   */
  private static final int LEAST_GATES = 500;

  private static final int LEAST_STATEMENTS = 6;

  /** A sample that is more than this part of its program saves too little. */
  private static final int MOST_PART = 4;

  /** From so many gates on, a program is sampled even if its layers are wider than a stretch. */
  private static final int LONG = 100_000;

  /** None for a short program. Otherwise it has at least that share of the gates. */
  static Optional<ProgramSample> of(Program program, double share) {
    Sampler sampler = new Sampler(program.qubits(), share);
    List<Statement> body = program.body();
    Optional<List<Statement>> stretches = sampler.stretches(body);
    List<Statement> kept = stretches.orElseGet(() -> sampler.withinLoops(body));
    double ratio = sampler.gates(body) / sampler.gates(kept);
    return ratio >= MOST_PART / 2.0
        ? Optional.of(
            new ProgramSample(
                new Program(
                    program.qubits(),
                    program.registers(),
                    program.slots(),
                    program.outputs(),
                    kept,
                    program.notes(),
                    Optional.empty()),
                stretches.isPresent() ? ratio : 1))
        : Optional.empty();
  }

  /** The gates that must be compiled. */
  static double gates(Program program) {
    return new Sampler(0, 0).gates(program.body());
  }

  private static final class Sampler {
    private final IdentityHashMap<Subroutine, Double> sizes = new IdentityHashMap<>();
    private final int qubits;
    private final double share;

    Sampler(int qubits, double share) {
      this.qubits = qubits;
      this.share = share;
    }

    /** What must be compiled: a loop's body counts once, and a subroutine's at each call. */
    double gates(List<Statement> statements) {
      double sum = 0;
      for (Statement statement : statements) {
        sum += gates(statement);
      }
      return sum;
    }

    private double gates(Statement statement) {
      if (statement instanceof Statement.Call call) {
        Double size = sizes.get(call.subroutine());
        if (size == null) {
          size = Math.max(1, gates(call.subroutine().body()));
          sizes.put(call.subroutine(), size);
        }
        return size;
      } else if (statement instanceof Statement.Repeat loop) {
        return gates(loop.body());
      } else if (statement instanceof Statement.While loop) {
        return gates(loop.body());
      }
      return statement instanceof Statement.Branch branch
          ? 1 + gates(branch.then()) + gates(branch.otherwise())
          : 1;
    }

    /** None where the statements are few, or where one of them may outweigh the rest. */
    Optional<List<Statement>> stretches(List<Statement> body) {
      double all = gates(body);
      // A stretch must hold whole layers.
      double wanted =
          Math.max(
              Math.max(LEAST_GATES, share * all / STRETCHES),
              Math.min(qubits, all / (2 * MOST_PART * STRETCHES)));
      int length = (int) Math.max(LEAST_STATEMENTS, Math.ceil(wanted / all * body.size()));
      if ((wanted < qubits && all < LONG)
          || body.size() < (long) MOST_PART * STRETCHES * length
          || body.stream()
              .anyMatch(
                  statement ->
                      loops(statement) || gates(statement) > all / (MOST_PART * STRETCHES))) {
        return Optional.empty();
      }
      List<Statement> sample = new ArrayList<>();
      for (int i = 0; i < STRETCHES; i++) {
        int first = (int) ((2L * i + 1) * body.size() / (2 * STRETCHES));
        sample.addAll(body.subList(first, first + length));
      }
      return Optional.of(sample);
    }

    private final IdentityHashMap<Subroutine, Boolean> looping = new IdentityHashMap<>();

    private boolean loops(Statement statement) {
      if (statement instanceof Statement.Call call) {
        Boolean known = looping.get(call.subroutine());
        if (known == null) {
          known = call.subroutine().body().stream().anyMatch(this::loops);
          looping.put(call.subroutine(), known);
        }
        return known;
      }
      return statement instanceof Statement.Repeat || statement instanceof Statement.While;
    }

    /** Each long body of a counted loop gives way to its sample, with so many more passes. */
    List<Statement> withinLoops(List<Statement> body) {
      return body.stream()
          .map(
              statement -> statement instanceof Statement.Repeat loop ? shortened(loop) : statement)
          .toList();
    }

    private Statement shortened(Statement.Repeat loop) {
      List<Statement> kept = stretches(loop.body()).orElse(null);
      if (kept == null) {
        return new Statement.Repeat(loop.passes(), withinLoops(loop.body()), loop.site());
      }
      BigDecimal passes =
          new BigDecimal(loop.passes())
              .multiply(BigDecimal.valueOf(gates(loop.body()) / gates(kept)));
      return new Statement.Repeat(passes.toBigInteger(), kept, loop.site());
    }
  }
}
