package org.qweft.compiler.strategy;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.layout.Linker;
import org.qweft.compiler.lower.GateRecorder;
import org.qweft.compiler.lower.LayerWriter;
import org.qweft.compiler.lower.Lowering;
import org.qweft.compiler.lower.Rotations;
import org.qweft.compiler.routine.RoutineWriter;

/** A strategy that gives each qubit one cell, and lowers the program by one method. */
abstract class LoweringStrategy implements Strategy {

  private static final Property<String> RANKING =
      Property.choice(
          "qweft.ranking",
          List.of("count", "cost"),
          "how the compiler picks among constructions: count for the fewest GPPMs and preparations, cost for the fewest atom-seconds");

  private final Rotations rotations = new Rotations();
  private final String name;
  private final Method method;

  LoweringStrategy(String name, Method method) {
    this.name = name;
    this.method = method;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Program.MAX_STEPS, Rotations.METHOD, RANKING);
  }

  @Override
  public Schedule compile(Program program, Target target, Settings settings) {
    return lower(method, program, target, settings, null);
  }

  @Override
  public Schedule stream(Program program, Target target, Settings settings, Sink sink) {
    return DeferredSteps.throughout(
            lower(method, program, target, settings, sink),
            () -> compile(program, target, settings))
        .withSteps(List.of());
  }

  /** Only the default strategy offers itself, and only where the user wants real costs. */
  @Override
  public List<Variant> variants(Target target, Settings settings) {
    return method.equals(Method.LAYERED) && settings.get(RANKING).equals("cost")
        ? List.of(
            (program, costs) -> lower(method.rankedBy(costs), program, target, settings, null))
        : List.of();
  }

  @Override
  public Program placed(Program program, Target target, Settings settings) {
    GateRecorder recorder = new GateRecorder(target.side(), program.slots(), false);
    Method plain = method.without(Method.Pass.ROUTINES);
    Schedule outline =
        new Lowering(Linker.link(program), target, plain, recorder, recorder.out, recorder, null)
            .schedule();
    return recorder.program(program, outline, recorder::start);
  }

  private Schedule lower(
      Method used, Program written, Target target, Settings settings, @Nullable Sink sink) {
    Program program = Linker.link(written);

    StepWriter out =
        new StepWriter(target.side(), program.slots(), Lowering.maxSteps(program, settings), sink);
    return new Lowering(
            program,
            target,
            used,
            RoutineWriter::write,
            out,
            new LayerWriter(out, used, target),
            rotations.synthesiser(settings, target.rotationAccuracy()))
        .schedule();
  }
}
