package org.qweft.estimator;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.code.Code;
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
  public double threshold(Settings settings) {
    return settings.get(THRESHOLD);
  }

  @Override
  public double failurePerRound(Code code, double errorRate, Settings settings) {
    return Math.min(
        1,
        settings.get(PREFACTOR)
            * Math.pow(
                errorRate / threshold(settings),
                settings.get(SCALE) * Math.pow((double) code.n(), settings.get(POWER))));
  }

  @Override
  public String basis() {
    return "Extrapolation: logical error rates come from a fit to other, random HGP codes (Xu et al.).";
  }
}
