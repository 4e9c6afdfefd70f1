package org.qweft.estimator.errors;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.qweft.api.code.Code;
import org.qweft.api.service.ErrorModel;

/** An error model that is a formula, with the one sentence that says where it comes from. */
record Formula(double threshold, ToDoubleBiFunction<Code, Double> failure, String source)
    implements ErrorModel.Rates {
  @Override
  public double failurePerRound(Code code, double errorRate) {
    return Math.min(1, failure.applyAsDouble(code, errorRate));
  }

  @Override
  public List<String> basis(Code code, double errorRate) {
    return List.of(source);
  }
}
