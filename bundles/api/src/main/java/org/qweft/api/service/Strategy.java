package org.qweft.api.service;

import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/** Compiles a program for one grid side. */
public interface Strategy extends Service {
  /**
   * What to compile for.
   *
   * @param rotationAccuracy the error allowed to one arbitrary rotation
   * @param tPerRotation the T gates that this accuracy takes
   * @param wholeBlocks whether a wide layer may take a block full of magic states, which needs
   *     factories of its own
   */
  record Target(int side, double rotationAccuracy, int tPerRotation, boolean wholeBlocks) {}

  Schedule compile(Program program, Target target, Settings settings);

  /**
   * Hears a schedule as it is written. Blocks and routines come in order, and before any step that
   * names them.
   */
  interface Sink {
    void block(Role role);

    void routine(List<Step> steps);

    void step(Step step);

    /** Hears a finished schedule. */
    default void all(Schedule schedule) {
      schedule.blocks().forEach(this::block);
      schedule.routines().forEach(this::routine);
      schedule.steps().forEach(this::step);
    }
  }

  /**
   * Hands what {@link #compile} would give to the sink, and returns it without its top-level steps.
   * A strategy that need not hold them saves their memory.
   */
  default Schedule stream(Program program, Target target, Settings settings, Sink sink) {
    Schedule schedule = compile(program, target, settings);
    sink.all(schedule);
    return schedule.withSteps(List.of());
  }
}
