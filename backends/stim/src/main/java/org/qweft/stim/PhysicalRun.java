package org.qweft.stim;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.estimate.Design;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;

/** Sends a Clifford schedule through the physical gadgets. */
final class PhysicalRun implements PhysicalMachine.Controller {
  private static final String NOT_CLIFFORD =
      "Stim runs only Clifford programs, and this line needs magic states";
  private static final int MAX_STEPS = 1_000_000;

  final ParityLogic logic = new ParityLogic();
  private final Schedule schedule;
  private final PhysicalMachine machine;
  private Site site = Site.NONE;
  private int steps;

  PhysicalRun(Schedule schedule, Design design, Circuit circuit) {
    this.schedule = schedule;
    machine =
        schedule.architecture().computesOnPatches()
            ? new PatchMachine(schedule, design, circuit)
            : new BlockMachine(schedule, design, circuit);
  }

  /** Refuses a schedule with anything but Clifford gates, before any work is done. */
  static void requireClifford(List<Step> body) {
    for (Step step : body) {
      if (step.kind().has(InstructionKind.Trait.MAGIC)) {
        throw new LimitException(step.site().line(), NOT_CLIFFORD);
      }
      step.bodies().forEach(PhysicalRun::requireClifford);
    }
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
          FRAME ->
          machine.execute(step, this);
      case INJECT, ROTATE, SUPPLY, CONSUME -> throw refuse(NOT_CLIFFORD);
      case ASSIGN -> logic.assign(((Step.Assign) step).slot(), ((Step.Assign) step).value());
      case BRANCH -> run(step.bodies().get(known(((Step.Branch) step).condition()) ? 0 : 1));
      case REPEAT -> {
        for (long pass = 0; pass < ((Step.Repeat) step).passes().doubleValue(); pass++) {
          run(step.bodies().get(0));
        }
      }
      case WHILE -> {
        while (known(((Step.While) step).condition())) {
          run(step.bodies().get(0));
        }
      }
      case CALL -> run(schedule.routines().get(((Step.Call) step).routine()));
    }
  }

  @Override
  public void store(int slot, Parity bit) {
    logic.store(slot, bit);
  }

  @Override
  public boolean on(int guard) {
    return guard == Step.ALWAYS || known(new Expr.Slot(guard));
  }

  private boolean known(Expr condition) {
    Parity bit = parity(condition);
    if (!bit.isConstant()) {
      throw refuse("in Stim only a Pauli gate can depend on a measurement");
    }
    return bit.flipped();
  }

  @Override
  public Parity parity(Expr condition) {
    Parity bit = logic.test(condition);
    if (bit == null) {
      throw refuse("in Stim a condition must be a parity of measured bits");
    }
    return bit;
  }

  private LimitException refuse(String cause) {
    return new LimitException(site.line(), cause);
  }
}
