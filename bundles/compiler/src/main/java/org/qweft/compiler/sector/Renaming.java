package org.qweft.compiler.sector;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Step;

/** Moves a step to other blocks. */
final class Renaming {
  private Renaming() {}

  /** Bodies are left as they are. */
  static Step of(Step step, IntUnaryOperator to) {
    List<Integer> blocks = step.blocks().stream().map(to::applyAsInt).toList();
    Site site = step.site();
    return switch (step.kind()) {
      case GPPM -> {
        Step.Gppm s = (Step.Gppm) step;
        yield new Step.Gppm(
            s.basis(),
            blocks,
            s.rows(),
            s.columns(),
            s.firstOutcome(),
            s.guard(),
            s.selectors(),
            site);
      }
      case FRAME -> {
        Step.Frame s = (Step.Frame) step;
        yield new Step.Frame(to.applyAsInt(s.block()), s.cell(), s.basis(), s.condition(), site);
      }
      case PREPARE -> new Step.Prepare(blocks.get(0), ((Step.Prepare) step).basis(), site);
      case MEASURE -> {
        Step.Measure s = (Step.Measure) step;
        yield new Step.Measure(blocks.get(0), s.basis(), s.cells(), s.firstOutcome(), site);
      }
      case CNOT -> new Step.Cnot(blocks.get(0), blocks.get(1), step.guard(), site);
      case QUARTER_TURN ->
          new Step.QuarterTurn(
              blocks.get(0), ((Step.QuarterTurn) step).basis(), step.guard(), site);
      case H_SWAP -> new Step.HSwap(blocks.get(0), site);
      case CZ_S -> new Step.CzS(blocks.get(0), site);
      case TRANSLATE -> {
        Step.Translate s = (Step.Translate) step;
        yield new Step.Translate(blocks.get(0), s.rows(), s.columns(), s.guard(), site);
      }
      case ROTATE -> {
        Step.Rotate s = (Step.Rotate) step;
        yield new Step.Rotate(blocks.get(0), s.cell(), s.basis(), s.angle(), s.guard(), site);
      }
      case INJECT -> new Step.Inject(blocks.get(0), site);
      case SWITCH -> new Step.Switch(blocks.get(0), blocks.get(1), site);
      case SUPPLY ->
          new Step.Supply(((Step.Supply) step).state(), blocks, ((Step.Supply) step).axes(), site);
      case TRANSFER ->
          new Step.Transfer(
              ((Step.Transfer) step).mode(),
              blocks.get(0),
              ((Step.Transfer) step).column(),
              blocks.subList(1, blocks.size()),
              site);
      case CONSUME -> {
        Step.Consume s = (Step.Consume) step;
        yield new Step.Consume(
            s.state(),
            s.parts().stream()
                .map(
                    part ->
                        new Step.Consume.Part(
                            to.applyAsInt(part.block()), part.basis(), part.cells()))
                .toList(),
            s.guard(),
            site);
      }
      case ROUND, ASSIGN, BRANCH, REPEAT, WHILE, CALL -> step;
    };
  }
}
