package org.qweft.compiler.magic;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
  private static final String TABLE = "table";

  /**
   * The first release's default, which its saved files name. Its errors came from a Clifford
   * stand-in.
   */
  private static final String FIRST_DEFAULT =
      "1e-3 3e-6 454 7067;1e-3 2.1e-9 463 57067;5e-4 4.3e-11 463 18963";

  /**
   * The small and the large circuit of Gidney, Shutty and Jones (arXiv:2409.17595), by rising p.
   * docs/patches.md gives each figure's source.
   */
  private static final List<List<Recipe>> CIRCUITS =
      List.of(
          List.of(
              new Recipe(1.25e-4, 5.0e-9, 454, 7214),
              new Recipe(2.5e-4, 5.6e-8, 454, 7579),
              new Recipe(5e-4, 4.3e-7, 454, 8594),
              new Recipe(1e-3, 3.9e-6, 454, 11849),
              new Recipe(1.3e-3, 9.0e-6, 454, 15352)),
          List.of(new Recipe(5e-4, 2.8e-10, 463, 18963), new Recipe(1e-3, 3.3e-9, 463, 57067)));

  /** Each circuit is a list of its figures. */
  private static final Property<List<List<Recipe>>> RECIPES =
      new Property<>(
          "qweft.cultivation.recipes",
          TABLE,
          "",
          "table for the published figures, interpolated in p; or for each way to cultivate: the largest p, the error, the qubits and the qubit-rounds",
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
        .flatMap(circuit -> at(circuit, errorRate).stream())
        .map(
            recipe ->
                new Cultivated(
                    recipe.error(),
                    (long) recipe.qubits(),
                    recipe.qubitRounds() / recipe.qubits(),
                    settings.get(DISTANCE)))
        .toList();
  }

  /**
   * A power law between two figures. Below the lowest p that figure holds, and above the highest
   * none.
   */
  private static Optional<Recipe> at(List<Recipe> circuit, double p) {
    for (int i = 0; i < circuit.size(); i++) {
      Recipe above = circuit.get(i);
      if (p == above.errorRate() || (i == 0 && p < above.errorRate())) {
        return Optional.of(above);
      } else if (p < above.errorRate()) {
        Recipe below = circuit.get(i - 1);
        double part =
            Math.log(p / below.errorRate()) / Math.log(above.errorRate() / below.errorRate());
        return Optional.of(
            new Recipe(
                p,
                below.error() * Math.pow(above.error() / below.error(), part),
                above.qubits(),
                below.qubitRounds() * Math.pow(above.qubitRounds() / below.qubitRounds(), part)));
      }
    }
    return Optional.empty();
  }

  private static List<List<Recipe>> parse(String text) {
    if (text.equals(TABLE) || text.replaceAll("\\s*;\\s*", ";").equals(FIRST_DEFAULT)) {
      return CIRCUITS;
    }
    Property<Double> number = Property.positive("", "", "", "");
    return Arrays.stream(text.split(";", -1))
        .map(
            recipe -> {
              String[] words = recipe.strip().split("\\s+", -1);
              if (words.length != 4) {
                throw new IllegalArgumentException(
                    "table, or groups of four numbers, with ; between the groups");
              }
              double[] values = Arrays.stream(words).mapToDouble(number.parser()::apply).toArray();
              return List.of(new Recipe(values[0], values[1], values[2], values[3]));
            })
        .toList();
  }
}
