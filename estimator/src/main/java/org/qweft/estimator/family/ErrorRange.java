package org.qweft.estimator.family;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.qweft.api.Parallel;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.stores.StoreCode;
import org.qweft.estimator.goal.Options;

/** Says how much an estimate depends on its error model. */
public final class ErrorRange {
  private ErrorRange() {}

  /**
   * None unless the model is a fit.
   *
   * @param needed seeks the chosen schedule's design again under other error rates
   * @param error of the chosen design under them
   */
  public static Optional<Uncertainty> of(
      Models models,
      BlockCosts block,
      Function<Models, Optional<Estimate.Point>> needed,
      ToDoubleFunction<Models> error) {
    return models
        .errors()
        .fit()
        .map(
            fit -> {
              Settings settings = models.goal().settings();
              List<ErrorModel> others =
                  models.services().all(ErrorModel.class).stream()
                      .filter(model -> !model.name().equals(settings.get(Options.ERROR_MODEL)))
                      .filter(model -> Families.knows(model.rates(settings), block.code()))
                      .toList();
              List<Models> all =
                  Stream.concat(
                          Stream.of(fit.best(), fit.worst()),
                          others.stream().map(model -> model.rates(settings)))
                      .map(models::under)
                      .toList();
              List<Optional<Estimate.Point>> designs = Parallel.map(all, needed);
              Map<String, Optional<Estimate.Point>> byModel = new TreeMap<>();
              for (int i = 0; i < others.size(); i++) {
                byModel.put(others.get(i).name(), designs.get(2 + i));
              }
              Optional<ErrorModel.Store> own =
                  block.code() instanceof StoreCode store
                      ? models.errors().store(store)
                      : Optional.empty();
              return new Uncertainty(
                  own.isPresent() ? block.code().d() : fit.largestDistance(),
                  own.map(ErrorModel.Store::lowestErrorRate).orElse(fit.lowestErrorRate()),
                  own.map(ErrorModel.Store::highestErrorRate).orElse(fit.highestErrorRate()),
                  block.errorRate(),
                  designs.get(0),
                  designs.get(1),
                  Optional.of(
                      new Uncertainty.Errors(
                          error.applyAsDouble(all.get(0)), error.applyAsDouble(all.get(1)))),
                  Collections.unmodifiableMap(byModel));
            });
  }
}
