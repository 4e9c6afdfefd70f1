package org.qweft.stim;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;

/** Unrolls a schedule, and sends its steps through the physical gadgets. */
final class PhysicalRun {
  private static final int MAX_STEPS = 1_000_000;

  private final PhysicalMachine.Controller controller;
  private final Schedule schedule;
  private final PhysicalMachine machine;
  private Site site = Site.NONE;
  private int steps;

  PhysicalRun(Schedule schedule, PhysicalMachine machine, PhysicalMachine.Controller controller) {
    this.schedule = schedule;
    this.machine = machine;
    this.controller = controller;
  }

  /** The first step that makes or uses a magic state, and passes the test. */
  static Optional<Step> firstMagic(Schedule schedule, Predicate<Step> test) {
    return Stream.concat(Stream.of(schedule.steps()), schedule.routines().stream())
        .flatMap(PhysicalRun::all)
        .filter(step -> step.kind().has(InstructionKind.Trait.MAGIC) && test.test(step))
        .findFirst();
  }

  private static Stream<Step> all(List<Step> body) {
    return body.stream()
        .flatMap(
            step ->
                Stream.concat(Stream.of(step), step.bodies().stream().flatMap(PhysicalRun::all)));
  }

  /** Tells the listener which part of the top-level steps is done. */
  void run(DoubleConsumer progress) {
    try {
      for (int i = 0; i < schedule.steps().size(); i++) {
        run(schedule.steps().subList(i, i + 1));
        // The call has counted itself as a step too.
        steps--;
        progress.accept((i + 1.0) / schedule.steps().size());
      }
      machine.finish();
    } catch (ArithmeticException | IllegalArgumentException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  private void run(List<Step> body) {
    steps += 1 + body.size();
    if (steps > MAX_STEPS) {
      throw refuse(
          "the program unrolls to more than "
              + MAX_STEPS
              + " steps, which is too many for a physical circuit");
    }
    for (Step step : body) {
      site = step.site();
      Cancellation.check();
      execute(step);
    }
  }

  private void execute(Step step) {
    switch (step.kind()) {
      case PREPARE,
          MEASURE,
          GPPM,
          CNOT,
          H_SWAP,
          CZ_S,
          TRANSLATE,
          SWITCH,
          QUARTER_TURN,
          ROUND,
          TRANSFER,
          INJECT,
          ROTATE,
          SUPPLY,
          CONSUME,
          FRAME ->
          controller.execute(step);
      case ASSIGN -> controller.assign(((Step.Assign) step).slot(), ((Step.Assign) step).value());
      case BRANCH ->
          run(step.bodies().get(controller.holds(((Step.Branch) step).condition()) ? 0 : 1));
      case REPEAT -> {
        for (long pass = 0; pass < ((Step.Repeat) step).passes().doubleValue(); pass++) {
          run(step.bodies().get(0));
        }
      }
      case WHILE -> {
        while (controller.holds(((Step.While) step).condition())) {
          run(step.bodies().get(0));
        }
      }
      case CALL -> run(schedule.routines().get(((Step.Call) step).routine()));
    }
  }

  private LimitException refuse(String cause) {
    return new LimitException(site.line(), cause);
  }
}
