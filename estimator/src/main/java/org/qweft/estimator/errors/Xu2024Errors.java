package org.qweft.estimator.errors;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;

/** The fit of Xu et al. (arXiv:2308.08648): a (p/t)^(b n^c) for each round. */
@Component
public final class Xu2024Errors implements ErrorModel {
  private static final String FORMULA =
      " in P = A (p/p_th)^(b n^c), a block's failure probability per round";
  private static final Property<Double> PREFACTOR =
      Property.positive("qweft.xu2024.prefactor", "0.07", "", "prefactor A" + FORMULA);
  private static final Property<Double> THRESHOLD =
      Property.positive("qweft.xu2024.threshold", "0.006", "", "threshold p_th" + FORMULA);
  private static final Property<Double> SCALE =
      Property.positive("qweft.xu2024.scale", "0.47", "", "factor b" + FORMULA);
  private static final Property<Double> POWER =
      Property.positive("qweft.xu2024.power", "0.27", "", "exponent c" + FORMULA);

  @Override
  public String name() {
    return "xu2024";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(PREFACTOR, THRESHOLD, SCALE, POWER);
  }

  @Override
  public Rates rates(Settings settings) {
    double prefactor = settings.get(PREFACTOR);
    double threshold = settings.get(THRESHOLD);
    double scale = settings.get(SCALE);
    double power = settings.get(POWER);
    return new Formula(
        threshold,
        (code, p) ->
            prefactor * Math.pow(p / threshold, scale * Math.pow((double) code.n(), power)),
        "Extrapolation: logical error rates come from a fit to other, random HGP codes (Xu et al.).",
        false);
  }
}
