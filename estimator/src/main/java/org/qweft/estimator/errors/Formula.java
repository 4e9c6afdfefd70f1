package org.qweft.estimator.errors;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.Code;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.stores.StoreCode;

/** An error model that is a formula, with the one sentence that says where it comes from. */
record Formula(
    double anyThreshold,
    ToDoubleBiFunction<BlockCode, Double> failure,
    String source,
    boolean forAnyFamily)
    implements ErrorModel.Rates {
  @Override
  public Optional<ErrorModel.Store> store(StoreCode code) {
    return forAnyFamily
        ? Optional.of(
            new ErrorModel.Store(
                errorRate -> Math.min(1, failure.applyAsDouble(code, errorRate)),
                errorRate -> List.of(source)))
        : Optional.empty();
  }

  @Override
  public double failurePerRound(Code code, double errorRate) {
    return Math.min(1, failure.applyAsDouble(code, errorRate));
  }

  @Override
  public List<String> basis(Code code, double errorRate) {
    return List.of(source);
  }

  @Override
  public double threshold(Code code) {
    return anyThreshold;
  }
}
