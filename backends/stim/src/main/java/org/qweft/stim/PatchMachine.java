package org.qweft.stim;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;

/** Single patches, as a physical circuit. */
final class PatchMachine implements PhysicalMachine {
  private final PatchCircuits patches;

  PatchMachine(Circuit circuit, int d) {
    patches = new PatchCircuits(circuit, d);
  }

  @Override
  public void execute(Step step, Controller controller) {
    if (!controller.on(step.guard())) {
      return;
    }
    List<Integer> on = step.blocks();
    switch (step.kind()) {
      case PREPARE -> patches.prepare(on.get(0), ((Step.Prepare) step).basis());
      case MEASURE -> {
        Step.Measure measure = (Step.Measure) step;
        Parity bit = patches.measure(measure.block(), measure.basis());
        IntStream.range(0, measure.cells().size())
            .forEach(i -> controller.store(measure.firstOutcome() + i, bit));
      }
      case CNOT -> patches.cnot(on.get(0), on.get(1));
      case QUARTER_TURN -> patches.quarterTurn(on.get(0), ((Step.QuarterTurn) step).basis());
      case H_SWAP -> patches.hadamard(on.get(0));
      case ROUND -> IntStream.range(0, ((Step.Round) step).count()).forEach(i -> patches.round());
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        patches.correct(frame.block(), frame.basis(), controller.parity(frame.condition()));
      }
      case GPPM,
          CZ_S,
          TRANSLATE,
          SWITCH,
          INJECT,
          ROTATE,
          SUPPLY,
          ASSIGN,
          BRANCH,
          REPEAT,
          WHILE,
          CALL ->
          throw new IllegalArgumentException(
              "patches have no Clifford circuit for " + step.kind().jsonName());
    }
  }

  @Override
  public void finish() {}
}
