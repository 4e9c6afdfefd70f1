package org.qweft.compiler.magic;

import java.util.Arrays;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.service.MagicStateSource;

/**
 * T states that are cultivated in surface-code patches, and distilled further where they must be.
 */
@Component(service = MagicStateSource.class)
public final class Cultivation extends Distillation {
  /** Gidney, Shutty and Jones, arXiv:2409.17595, second-hand. */
  private static final Property<List<Recipe>> RECIPES =
      new Property<>(
          "qweft.cultivation.recipes",
          "1e-3 3e-6 454 7067; 1e-3 2.1e-9 463 57067; 5e-4 4.3e-11 463 18963",
          "",
          "for each way to cultivate: the largest p, the error, the qubits and the qubit-rounds",
          Cultivation::parse);

  private static final Property<Integer> DISTANCE =
      Property.count(
          "qweft.cultivation.distance",
          "15",
          3,
          "the distance of the patch that a cultivated state ends in");

  private record Recipe(double errorRate, double error, double qubits, double qubitRounds) {}

  @Override
  public String name() {
    return "cultivation";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(RECIPES, DISTANCE);
  }

  @Override
  public List<Cultivated> cultivated(double errorRate, Settings settings) {
    return settings.get(RECIPES).stream()
        .filter(recipe -> errorRate <= recipe.errorRate())
        .map(
            recipe ->
                new Cultivated(
                    recipe.error(),
                    (long) recipe.qubits(),
                    recipe.qubitRounds() / recipe.qubits(),
                    settings.get(DISTANCE)))
        .toList();
  }

  private static List<Recipe> parse(String text) {
    Property<Double> number = Property.positive("", "", "", "");
    return Arrays.stream(text.split(";", -1))
        .map(
            recipe -> {
              String[] words = recipe.strip().split("\\s+", -1);
              if (words.length != 4) {
                throw new IllegalArgumentException(
                    "groups of four numbers, with ; between the groups");
              }
              double[] values = Arrays.stream(words).mapToDouble(number.parser()::apply).toArray();
              return new Recipe(values[0], values[1], values[2], values[3]);
            })
        .toList();
  }
}
