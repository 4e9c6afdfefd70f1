package org.qweft.estimator;

import org.qweft.api.code.Code;
import org.qweft.api.estimate.Factory;
import org.qweft.api.service.MagicStateSource;

/** One copy of a factory stage with all that feeds it, priced. */
record FactoryCost(
    String name,
    MagicStateSource.Stage stage,
    Machinery machinery,
    long qubits,
    double period,
    double firstBatch,
    double error) {
  FactoryCost(MagicStateSource.Stage stage, Machinery machinery, Timeline timeline, double error) {
    this(
        stage.name(),
        stage,
        machinery,
        machinery.qubits(),
        timeline.period(),
        machinery.startUp() + timeline.latency(),
        error);
  }

  Code code() {
    return machinery.work().code;
  }

  Factory describe(int copies) {
    return new Factory(
        name,
        stage.state(),
        copies,
        machinery.design(),
        stage.schedule(),
        stage.outputBlocks(),
        qubits,
        period,
        error);
  }
}
