package org.qweft.compiler;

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
    if (step instanceof Step.Gppm s) {
      return new Step.Gppm(
          s.basis(),
          blocks,
          s.rows(),
          s.columns(),
          s.firstOutcome(),
          s.guard(),
          s.selectors(),
          site);
    } else if (step instanceof Step.Frame s) {
      return new Step.Frame(to.applyAsInt(s.block()), s.cell(), s.basis(), s.condition(), site);
    } else if (step instanceof Step.Prepare s) {
      return new Step.Prepare(blocks.get(0), s.basis(), site);
    } else if (step instanceof Step.Measure s) {
      return new Step.Measure(blocks.get(0), s.basis(), s.cells(), s.firstOutcome(), site);
    } else if (step instanceof Step.Cnot) {
      return new Step.Cnot(blocks.get(0), blocks.get(1), site);
    } else if (step instanceof Step.HSwap) {
      return new Step.HSwap(blocks.get(0), site);
    } else if (step instanceof Step.CzS) {
      return new Step.CzS(blocks.get(0), site);
    } else if (step instanceof Step.Translate s) {
      return new Step.Translate(blocks.get(0), s.rows(), s.columns(), s.guard(), site);
    } else if (step instanceof Step.Rotate s) {
      return new Step.Rotate(blocks.get(0), s.cell(), s.basis(), s.angle(), s.guard(), site);
    }
    return step instanceof Step.Supply s ? new Step.Supply(s.state(), blocks, site) : step;
  }
}
