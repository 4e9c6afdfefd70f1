package org.qweft.estimator.sample;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.internal.calls.Usage;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.machine.Sample;

/**
 * Samples a program whose gates lie in subroutines and loops. The stretches are cut from its run at
 * even distances, so each part is in the sample as much as it runs.
 *
 * <p>Distances are counted in {@linkplain RunLengths#ofWork work}. An innermost subroutine is taken
 * whole, because a part of it would show neither its parallel gates nor which qubits must be near.
 */
final class RunSampler {
  private static final int STRETCHES = 10;

  /** A stretch has as much work as the program has qubits, but within these bounds. */
  private static final int LEAST_WORK = 600;

  private static final int MOST_WORK = 2000;

  /** A longer subroutine is cut like any other stretch. */
  private static final int MOST_WHOLE_GATES = 60_000;

  /** Offsets in steps of this fall in step with no loop. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final RunLengths lengths = new RunLengths();
  private final RunLengths works = RunLengths.ofWork();
  private final Set<Subroutine> innermost = new HashSet<>();
  private final List<Statement> source = new ArrayList<>();
  private final BitSet kept = new BitSet();

  /** For the stretch in hand: the work still to be passed over, and that taken so far. */
  private double skipping;

  private double taken;
  private double keptWork;
  private final double margin;
  private final double length;

  private RunSampler(Program program, int margin) {
    this.margin = margin;
    Statements.subroutines(program.body()).stream()
        .filter(
            own ->
                isLong(own)
                    && lengths.of(own) <= MOST_WHOLE_GATES
                    && Statements.subroutines(own.body()).stream().noneMatch(this::isLong))
        .forEach(innermost::add);
    length = Math.max(LEAST_WORK, Math.min(MOST_WORK, program.qubits()));
  }

  private boolean isLong(Subroutine subroutine) {
    return subroutine.known().isEmpty() && lengths.of(subroutine) > RunLengths.SHORT;
  }

  /** Each stretch has {@code margin} work on either side, which only decides what a cache holds. */
  static Sample of(Program program, int margin) {
    RunSampler sampler = new RunSampler(program, margin);
    sampler.placeQubits(program.body());
    double all = sampler.works.of(program.body());
    double part = all / STRETCHES;
    for (int i = 0; i < STRETCHES; i++) {
      double start = i * part + (i + 1) * GOLDEN % 1 * Math.max(0, part - sampler.length);
      sampler.skipping = Math.max(0, start - margin);
      sampler.taken = Math.max(0, margin - start);
      sampler.walk(program.body(), qubit -> qubit);
    }
    return new Sample(
        program.withBody(sampler.source), sampler.kept, all / Math.max(1, sampler.keptWork));
  }

  /** A memory places the qubits in the order of their first use. */
  private void placeQubits(List<Statement> body) {
    new Usage()
        .of(body)
        .keySet()
        .forEach(qubit -> source.add(new Statement.Phase(qubit, Expr.real(0), Site.NONE)));
  }

  private boolean isDone() {
    return taken >= 2 * margin + length;
  }

  private void walk(List<Statement> body, IntUnaryOperator to) {
    for (int i = 0; i < body.size() && !isDone(); i++) {
      Statement statement = body.get(i);
      double work = works.of(statement);
      if (skipping >= work) {
        skipping -= work;
      } else if (lengths.of(statement) <= RunLengths.SHORT
          || (statement instanceof Statement.Call call
              && (call.subroutine().known().isPresent()
                  || innermost.contains(call.subroutine())))) {
        take(Statements.on(statement, to), work);
      } else if (statement instanceof Statement.Call call) {
        walk(call.subroutine().body(), Statements.mapped(call.qubits(), to)::get);
      } else if (statement instanceof Statement.Repeat loop) {
        double pass = work / loop.passes().doubleValue();
        double left = Math.max(1, loop.passes().doubleValue() - Math.floor(skipping / pass));
        skipping %= pass;
        for (long done = 0; done < left && !isDone() && !loop.body().isEmpty(); done++) {
          walk(loop.body(), to);
        }
      } else {
        Statements.bodies(statement).forEach(inner -> walk(inner, to));
      }
    }
  }

  /** A long statement that reaches into the stretch is kept whole. */
  private void take(Statement statement, double work) {
    taken -= skipping;
    skipping = 0;
    if (taken + work > margin && taken < margin + length) {
      kept.set(source.size());
      keptWork += work;
    }
    source.add(statement);
    taken += work;
  }
}
