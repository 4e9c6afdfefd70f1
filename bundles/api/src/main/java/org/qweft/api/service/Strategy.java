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
   * @param port whether magic states come from patches, by {@link Step.Consume}. A wide layer then
   *     takes a column of them at a time.
   * @param cyclic whether the blocks can be translated, so that this may be done just to save GPPMs
   */
  record Target(
      int side,
      double rotationAccuracy,
      int tPerRotation,
      boolean wholeBlocks,
      boolean port,
      boolean cyclic) {}

  Schedule compile(Program program, Target target, Settings settings);

  /**
   * The gates that the gadgets of {@link #compile} receive, for {@code qweft verify}. Each of the
   * program's qubits starts on the qubit with its number, and measurements keep their slots. A
   * strategy that does not say is taken to get the gates as they are written.
   */
  default Program placed(Program program, Target target, Settings settings) {
    return program;
  }

  /** The prices by which a compiler ranks two constructions of the same gates. */
  interface Costs {
    /** Counts the steps that take d rounds. */
    Costs COUNT = step -> step instanceof Step.Gppm || step instanceof Step.Prepare ? 1 : 0;

    double of(Step step);
  }

  /** One way to compile, which the search prices against all others. */
  interface Variant {
    /** The search passes atom-seconds on a typical code of the target's grid as the costs. */
    Schedule compile(Program program, Costs costs);
  }

  /** What the strategy offers to the search. With none, it is used only where the user names it. */
  default List<Variant> variants(Target target, Settings settings) {
    return List.of();
  }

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
