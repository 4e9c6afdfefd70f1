package org.qweft.estimator.service;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.qweft.api.Memo;
import org.qweft.api.estimate.CallCost;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
import org.qweft.api.program.Subroutine;
import org.qweft.estimator.calls.CallCosts;
import org.qweft.estimator.counts.LogicalCounter;
import org.qweft.estimator.sample.Sampler;
import org.qweft.estimator.search.Input;
import org.qweft.machine.Compilation;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;

/** One form of a program, with all that has been computed of it for any request. */
final class ProgramForm implements Form, Input {
  /** A huge program has more qubits, gates in its text, and gates in its run than these. */
  private static final int MANY_QUBITS = 500;

  private static final double MANY_GATES = 1e5;
  private static final double LONG_RUN = 1e7;

  /** From this many statements on, holding every compilation's steps would take too much memory. */
  private static final int STREAMED = 5000;

  private record Counts(int loopPasses) {}

  private record Stated() {}

  private final Program program;
  private final Program written;
  private final double gates;
  private final boolean isHuge;
  private final Optional<Sample> sample;
  private final Memo<Record, Object> kept = new Memo<>(4096);
  private final Compilations compilations = new Compilations();

  ProgramForm(Program program, Program written) {
    this.written = written;
    this.program = program;
    gates = Sampler.gates(program);
    isHuge =
        program.qubits() > MANY_QUBITS
            && gates > MANY_GATES
            && new RunLengths().of(program.body()) > LONG_RUN;
    sample = Sampler.of(program);
  }

  @Override
  public Program program() {
    return program;
  }

  @Override
  public boolean isHuge() {
    return isHuge;
  }

  @Override
  public double gates() {
    return gates;
  }

  @Override
  public LogicalCounts counts(Goal goal) {
    return program
        .statedCounts()
        .orElseGet(
            () ->
                kept(
                    new Counts(goal.loopPasses()),
                    LogicalCounts.class,
                    () -> LogicalCounter.count(program, goal.loopPasses())));
  }

  @Override
  public Optional<Sample> sample(Goal goal) {
    return sample.filter(any -> goal.samples());
  }

  @Override
  public boolean isLong() {
    return sample.isPresent() || program.body().size() >= STREAMED;
  }

  @Override
  public <T> T kept(Record key, Class<T> type, Supplier<T> compute) {
    return type.cast(kept.get(key, any -> compute.get()));
  }

  @Override
  public List<Plan> plans(Machine machine, Context context) {
    return machine.plans(this, context);
  }

  @Override
  public double modelledShare(Context context) {
    if (written.statedCounts().isPresent()) {
      return 1;
    }
    return kept(
            new Stated(),
            Boolean.class,
            () -> Statements.subroutines(written.body()).stream().anyMatch(Subroutine::isStated))
        ? callCosts(context).modelledShare()
        : 0;
  }

  @Override
  public Optional<CallCost> calls(Context context, List<SiteCost> sites, double nanos) {
    return Optional.of(callCosts(context).tree(sites, nanos));
  }

  private CallCosts callCosts(Context context) {
    Goal goal = context.goal();
    return new CallCosts(
        written, goal.loopPasses(), context.budget().tPerRotation(goal.synthesis()));
  }

  @Override
  public List<String> notes() {
    return program.notes();
  }

  @Override
  public Optional<Compilation> compile(Plan plan, Optional<Sample> part) {
    return compilations.of(plan, part);
  }
}
