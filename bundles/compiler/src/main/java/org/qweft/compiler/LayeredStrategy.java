package org.qweft.compiler;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;

/** Gives each qubit one cell, sorts the gates into layers, and lets a layer's gates share GPPMs. */
@Component
public final class LayeredStrategy implements Strategy {
  private final Rotations rotations = new Rotations();

  @Override
  public String name() {
    return "layered";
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
            angle ->
                synthesises ? rotations.gates(angle, target.rotationAccuracy()) : Optional.empty(),
            settings.get(Program.MAX_STEPS))
        .schedule();
  }
}
