package org.qweft.estimator.errors;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;

/** The error model a k (p/t)^ceil(d/2) for each round. */
@Component
public final class FormulaErrors implements ErrorModel {
  private static final Property<Double> PREFACTOR =
      Property.positive(
          "qweft.formula.prefactor",
          "0.03",
          "",
          "prefactor A in P = A k (p/p_th)^ceil(d/2), a block's failure probability per round");
  private static final Property<Double> THRESHOLD =
      Property.positive(
          "qweft.formula.threshold",
          "0.006",
          "",
          "threshold p_th in P = A k (p/p_th)^ceil(d/2), a block's failure probability per round");

  @Override
  public String name() {
    return "formula";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(PREFACTOR, THRESHOLD);
  }

  @Override
  public Rates rates(Settings settings) {
    double prefactor = settings.get(PREFACTOR);
    double threshold = settings.get(THRESHOLD);
    return new Formula(
        threshold,
        (code, p) -> prefactor * code.k() * Math.pow(p / threshold, Math.ceil(code.d() / 2.0)),
        "Model: logical error rates come from a formula that is not calibrated by simulation.",
        true);
  }
}
