package org.qweft.estimator.pricing;

import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Factory;
import org.qweft.api.service.MagicStateSource;
import org.qweft.estimator.timing.Timeline;

/** One copy of a factory stage with all that feeds it, priced. */
public record FactoryCost(
    String name,
    MagicStateSource.Stage stage,
    SizedDesign design,
    long qubits,
    double period,
    double firstBatch,
    double error) {
  public FactoryCost(
      MagicStateSource.Stage stage, SizedDesign design, Timeline timeline, double error) {
    this(
        stage.name(),
        stage,
        design,
        design.qubits(),
        timeline.period(),
        design.startUp() + timeline.latency(),
        error);
  }

  /** The code that it delivers in. */
  public BlockCosts block() {
    return design.work().processor();
  }

  Factory describe(int copies) {
    return new Factory(
        name,
        stage.state(),
        copies,
        design.describe(),
        stage.schedule(),
        stage.outputBlocks(),
        qubits,
        period,
        error);
  }
}
