package org.qweft.estimator.service;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.qweft.api.Memo;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.program.Program;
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
  /** From this many statements on, holding every compilation's steps would take too much memory. */
  private static final int STREAMED = 5000;

  private record Counts(int loopPasses) {}

  private final Program program;
  private final double gates;
  private final Optional<Sample> sample;
  private final Memo<Record, Object> kept = new Memo<>(4096);
  private final Compilations compilations = new Compilations();

  ProgramForm(Program program) {
    this.program = program;
    gates = Sampler.gates(program);
    sample = Sampler.of(program);
  }

  @Override
  public Program program() {
    return program;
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
  public List<String> notes() {
    return program.notes();
  }

  @Override
  public Optional<Compilation> compile(Plan plan, Optional<Sample> part) {
    return compilations.of(plan, part);
  }
}
