package org.qweft.estimator.factory;

import java.util.ArrayList;
import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;

/** Shows a {@link MagicStateSource} as the producer of its stages. */
record SourceProducer(MagicStateSource source) implements StateProducer {
  @Override
  public String name() {
    return source.name();
  }

  @Override
  public List<Recipe> recipes(
      MagicState output, Sector where, double errorRate, Settings settings) {
    int side = where.grid().rows();
    List<Recipe> recipes = new ArrayList<>();
    if (output == output.input()) {
      recipes.add(new Injection(source.injection(output, side)));
      source
          .cultivated(errorRate, settings)
          .forEach(way -> recipes.add(new Model("cultivate", way)));
    }
    source.distillations(output, side).forEach(stage -> recipes.add(new Distillation(stage)));
    recipes.add(new CodeSwitch(source.codeSwitch(output, side)));
    return recipes;
  }
}
