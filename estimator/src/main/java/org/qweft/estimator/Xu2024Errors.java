package org.qweft.estimator;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.ErrorModel;

/** The fit of Xu et al. (arXiv:2308.08648): a (p/t)^(b n^c) for each round. */
@Component
public final class Xu2024Errors implements ErrorModel {
  private static final Property<Double> PREFACTOR =
      Property.positive(
          "qweft.xu2024.prefactor",
          "0.07",
          "",
          "a block fails a round with a (p/t)^(b n^c): this is a");
  private static final Property<Double> THRESHOLD =
      Property.positive("qweft.xu2024.threshold", "0.006", "", "this is t");
  private static final Property<Double> SCALE =
      Property.positive("qweft.xu2024.scale", "0.47", "", "this is b");
  private static final Property<Double> POWER =
      Property.positive("qweft.xu2024.power", "0.27", "", "and this is c");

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
        "Extrapolation: logical error rates come from a fit to other, random HGP codes (Xu et al.).");
  }
}
