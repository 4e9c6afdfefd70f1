package org.qweft.compiler;

import java.util.List;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;

/** A strategy that gives each qubit one cell, and lowers the program in one style. */
abstract class LoweringStrategy implements Strategy {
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
    boolean synthesises = !settings.get(Rotations.METHOD).equals("count");
    return new Lowering(
            program,
            target,
            style,
            new StepWriter(target.side(), program.slots(), settings.get(Program.MAX_STEPS)),
            synthesises ? angle -> rotations.gates(angle, target.rotationAccuracy()) : null)
        .schedule();
  }
}
