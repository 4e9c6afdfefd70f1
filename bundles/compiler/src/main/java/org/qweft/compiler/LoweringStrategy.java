package org.qweft.compiler;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;

/** A strategy that gives each qubit one cell, and lowers the program in one style. */
abstract class LoweringStrategy implements Strategy {
  /** The limit is on growth, so a long flat program may have as many steps as its gates take. */
  private static final long STEPS_PER_STATEMENT = 64;

  private final Rotations rotations = new Rotations();
  private final String name;
  private final Style style;

  LoweringStrategy(String name, Style style) {
    this.name = name;
    this.style = style;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Program.MAX_STEPS, Rotations.METHOD);
  }

  @Override
  public Schedule compile(Program program, Target target, Settings settings) {
    return lower(program, target, settings, null);
  }

  @Override
  public Schedule stream(Program program, Target target, Settings settings, Sink sink) {
    return lower(program, target, settings, sink);
  }

  private Schedule lower(Program program, Target target, Settings settings, @Nullable Sink sink) {
    long maxSteps = settings.get(Program.MAX_STEPS) + STEPS_PER_STATEMENT * program.body().size();
    boolean synthesises = !settings.get(Rotations.METHOD).equals("count");
    return new Lowering(
            program,
            target,
            style,
            new StepWriter(target.side(), program.slots(), maxSteps, sink),
            synthesises ? angle -> rotations.gates(angle, target.rotationAccuracy()) : null)
        .schedule();
  }
}
