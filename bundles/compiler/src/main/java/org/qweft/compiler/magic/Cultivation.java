package org.qweft.compiler.magic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;

/**
 * T states that are cultivated in surface-code patches, and distilled further where they must be.
 */
@Component
public final class Cultivation implements StateProducer {
  /** Gidney, Shutty and Jones, arXiv:2409.17595, second-hand. */
  private static final String TABLE = "table";

  /**
   * The small and the large circuit of Gidney, Shutty and Jones (arXiv:2409.17595), by rising p.
   * docs/patches.md gives each figure's source.
   */
  private static final List<List<Figures>> CIRCUITS =
      List.of(
          List.of(
              new Figures(1.25e-4, 5.0e-9, 454, 7214),
              new Figures(2.5e-4, 5.6e-8, 454, 7579),
              new Figures(5e-4, 4.3e-7, 454, 8594),
              new Figures(1e-3, 3.9e-6, 454, 11849),
              new Figures(1.3e-3, 9.0e-6, 454, 15352),
              new Figures(2.38e-3, 9.3e-5, 454, 50703),
              new Figures(2.83e-3, 2.6e-4, 454, 88344),
              new Figures(3.36e-3, 4.6e-4, 454, 361408),
              new Figures(4e-3, 8.6e-4, 454, 3899900)),
          List.of(
              new Figures(5e-4, 2.8e-10, 463, 18963),
              new Figures(1e-3, 3.3e-9, 463, 57067),
              new Figures(1.3e-3, 1.4e-8, 463, 156601)));

  /** Each circuit is a list of its figures. */
  private static final Property<List<List<Figures>>> RECIPES =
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

  private record Figures(double errorRate, double error, double qubits, double qubitRounds) {}

  private final StateProducer distillation = new org.qweft.compiler.magic.Distillation();

  @Override
  public String name() {
    return "cultivation";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(RECIPES, DISTANCE);
  }

  @Override
  public List<Recipe> recipes(
      MagicState output, Sector where, double errorRate, Settings settings) {
    List<Recipe> recipes =
        new ArrayList<>(distillation.recipes(output, where, errorRate, settings));
    if (output == output.input()) {
      cultivated(errorRate, settings).forEach(way -> recipes.add(new Model("cultivate", way)));
    }
    return recipes;
  }

  /** The ways to cultivate at this physical error rate. */
  static List<MagicStateSource.Cultivated> cultivated(double errorRate, Settings settings) {
    return settings.get(RECIPES).stream()
        .flatMap(circuit -> at(circuit, errorRate).stream())
        .map(
            recipe ->
                new MagicStateSource.Cultivated(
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
  private static Optional<Figures> at(List<Figures> circuit, double p) {
    for (int i = 0; i < circuit.size(); i++) {
      Figures above = circuit.get(i);
      if (p == above.errorRate() || (i == 0 && p < above.errorRate())) {
        return Optional.of(above);
      } else if (p < above.errorRate()) {
        Figures below = circuit.get(i - 1);
        double part =
            Math.log(p / below.errorRate()) / Math.log(above.errorRate() / below.errorRate());
        return Optional.of(
            new Figures(
                p,
                below.error() * Math.pow(above.error() / below.error(), part),
                above.qubits(),
                below.qubitRounds() * Math.pow(above.qubitRounds() / below.qubitRounds(), part)));
      }
    }
    return Optional.empty();
  }

  private static List<List<Figures>> parse(String text) {
    if (text.equals(TABLE)) {
      return CIRCUITS;
    }

    return Arrays.stream(text.split(";", -1))
        .map(
            recipe -> {
              String[] words = recipe.strip().split("\\s+", -1);
              if (words.length != 4) {
                throw new IllegalArgumentException(
                    "table, or groups of four numbers, with ; between the groups");
              }
              double[] values = Arrays.stream(words).mapToDouble(Quantities::number).toArray();
              if (!Arrays.stream(values).allMatch(value -> value > 0)) {
                throw new IllegalArgumentException("a number above 0");
              }
              return List.of(new Figures(values[0], values[1], values[2], values[3]));
            })
        .toList();
  }
}
